import { useEffect } from "react";
import type { Method, Preview } from "../../../src/methods/method";
import { useHost } from "../../host";
import { afterPause } from "../../pause";
import type { Source } from "../TableStep";
import { useLatest } from "./use-latest";

/** How the quotes are read under the given options. The last preview stays while the next is made. */
export function usePreview(
  method: Method,
  source: Source | undefined,
  options: string,
): { preview?: Preview; error?: string; busy: boolean } {
  const { runtime } = useHost();
  const { start, value, error, busy } = useLatest<{ source: Source; preview?: Preview }>();
  useEffect(() => {
    if (!source) return undefined;
    return afterPause(() =>
      start(async (watch) => ({
        source,
        preview: await runtime.preview(method.name, "quotes", source.value, options, watch),
      })),
    );
  }, [runtime, method, source, options, start]);
  return { preview: value?.source === source ? value?.preview : undefined, error, busy };
}
