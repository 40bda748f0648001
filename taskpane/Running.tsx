import { Button, Field, ProgressBar } from "@fluentui/react-components";
import type { ReactNode } from "react";
import type { Progress } from "../src/runtime/task";
import { reveal } from "./Notice";
import { useLayout } from "./styles";

export function Running({
  progress,
  onCancel,
}: {
  progress?: Progress;
  onCancel: () => void;
}): ReactNode {
  const layout = useLayout();
  return (
    <div className={layout.row} ref={reveal}>
      <Field
        label={
          progress ? `${progress.stage}, ${Math.round(100 * progress.fraction)}%` : "Calculating"
        }
        size="small"
        style={{ flex: 1 }}
      >
        <ProgressBar thickness="large" value={progress?.fraction} />
      </Field>
      <Button onClick={onCancel}>Cancel</Button>
    </div>
  );
}
