import { useEffect, useEffectEvent, useState } from "react";
import type { Watch } from "../src/runtime/task";
import { useWork, type WorkState } from "./use-work";

interface Look<T> extends WorkState<T> {
  again: () => void;
}

/** A look at the workbook, taken again whenever its view comes to be shown. */
export function useLook<T>(visible: boolean, look: (watch: Watch) => Promise<T>): Look<T> {
  const { start, busy, progress, value, error } = useWork<T>({ keepOutcome: true });
  const [looks, setLooks] = useState(0);
  const begin = useEffectEvent(() => start(look));
  useEffect(() => {
    if (visible) begin();
  }, [visible, looks]);
  return { busy, progress, value, error, again: () => setLooks((count) => count + 1) };
}
