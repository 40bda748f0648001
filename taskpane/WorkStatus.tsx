import { Button, Field, ProgressBar } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { Notice } from "./Notice";
import { reveal } from "./scroll";
import { useLayout } from "./styles";
import type { Work } from "./use-work";

/** The progress of some work, with Cancel, or why it failed. */
export function WorkStatus({ work }: { work: Omit<Work<unknown>, "start"> }): ReactNode {
  const layout = useLayout();
  const { busy, progress, error, reset } = work;
  const label = progress
    ? `${progress.stage}, ${Math.round(100 * progress.fraction)}%`
    : "Calculating";
  return (
    <>
      {busy && (
        <div className={layout.row} ref={reveal}>
          <Field label={label} size="small" style={{ flex: 1 }}>
            <ProgressBar thickness="large" value={progress?.fraction} />
          </Field>
          <Button onClick={reset}>Cancel</Button>
        </div>
      )}
      {error && <Notice intent="error">{error}</Notice>}
    </>
  );
}
