import { Caption1, MessageBarTitle } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { counted, listed, shown, type Cell } from "../../src/cells/cell";
import { QF_VERSION } from "../../src/workbook/records/report-record";
import type { Verdict } from "../../src/workbook/results/verify";
import { formatValue } from "../format";
import { Notice } from "../Notice";

/** Seven digits show any difference that is more than rounding. */
function figure(cell: Cell | undefined): string {
  if (cell === undefined) return "nothing";
  return typeof cell === "number" ? formatValue(cell, 7) : shown(cell);
}

function finding({ agreement, compared, gap, differing }: Verdict, version: string): string {
  const all = `All ${counted(compared, "value")} agree with a fresh calculation`;
  return {
    identical: `${all}, to 15 digits.`,
    rounding: `${all} within rounding: the largest relative gap is ${gap.toExponential(0)}.`,
    "monte carlo": `${all} within Monte Carlo error. QF ${version} drew other random numbers than QF ${QF_VERSION} does.`,
    none: `${differing.toLocaleString("en-US")} of ${counted(compared, "value")} ${differing === 1 ? "differs" : "differ"} from a fresh calculation.`,
  }[agreement];
}

interface Props {
  verdict: Verdict;
  at: Date;
  /** Of the QF that wrote the report. */
  version: string;
}

export function VerdictNotice({ verdict, at, version }: Props): ReactNode {
  const { agreement, differences, edited, deleted, changed } = verdict;
  const fails = agreement === "none";
  const doubts = [
    changed.length > 0 && `The cells of ${listed(changed)} have changed since.`,
    edited.length > 0 && `Edited since QF wrote it: ${listed(edited)}.`,
    deleted.length > 0 && `Deleted, and so not compared: ${listed(deleted)}.`,
    fails &&
      version !== QF_VERSION &&
      `It was written by QF ${version}, and this is ${QF_VERSION}.`,
  ].filter(Boolean);
  return (
    <Notice intent={fails ? "error" : doubts.length > 0 ? "warning" : "success"}>
      <MessageBarTitle>
        {fails ? "Not verified." : doubts.length > 0 ? "Verified in part." : "Verified."}
      </MessageBarTitle>
      {[finding(verdict, version), ...doubts].join(" ")}
      {differences.map(({ output, figure: name, stored, fresh }) => (
        <Caption1 key={`${output} ${name}`} block style={{ marginTop: 6 }}>
          <b>
            {output}, {name.slice(0, 80)}
          </b>
          <br />
          {figure(stored)} in the sheet, {figure(fresh)} now
        </Caption1>
      ))}
      <Caption1 block style={{ marginTop: 6 }}>
        As of {at.toLocaleTimeString(undefined, { timeStyle: "short" })}
      </Caption1>
    </Notice>
  );
}
