import { Button } from "@fluentui/react-components";
import { type ReactNode } from "react";
import { counted } from "../../src/cells/cell";
import { type Frozen } from "../../src/workbook/frozen/freeze";
import { type Thawed } from "../../src/workbook/frozen/thaw";
import { Notice } from "../Notice";
import { Places } from "./Places";

export function FrozenNotice({
  outcome,
  onRest,
}: {
  outcome: Frozen;
  onRest?: () => void;
}): ReactNode {
  const { frozen, rewritten, obstacles, held } = outcome;
  if (held.length > 0)
    return (
      <Notice intent="warning">
        Before anything is frozen, decide on what was left half done.
      </Notice>
    );
  const done = frozen > 0 ? `Froze ${counted(frozen, "formula")}. ` : "";
  const ranges =
    rewritten > 0
      ? `${counted(rewritten, "other formula")} now ${rewritten === 1 ? "names" : "name"} a range in place of #. `
      : "";
  if (obstacles.length === 0) {
    return frozen > 0 ? (
      <Notice intent="success">{`${done}${ranges}Save the workbook, and send it.`}</Notice>
    ) : (
      <Notice intent="info">
        There is no QF formula to freeze. The workbook can be read without QF.
      </Notice>
    );
  }
  const rest = onRest && (
    <Button size="small" onClick={onRest}>
      Freeze the others
    </Button>
  );
  return (
    <Notice intent="warning" actions={rest}>
      {done || "Nothing has been frozen. "}
      {ranges}
      {counted(obstacles.length, "formula")} would still need QF:
      <Places items={obstacles} />
    </Notice>
  );
}

export function ThawedNotice({ outcome: { thawed, held } }: { outcome: Thawed }): ReactNode {
  const done = thawed > 0 ? `Thawed ${counted(thawed, "formula")}.` : "";
  if (held.length === 0)
    return <Notice intent="success">{done || "Nothing is frozen any more."}</Notice>;
  return (
    <Notice intent="warning">{`${done} QF has left ${counted(held.length, "formula")} frozen:`}</Notice>
  );
}
