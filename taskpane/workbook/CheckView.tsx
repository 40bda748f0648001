import { Button, Caption1, Divider, Text, tokens } from "@fluentui/react-components";
import {
  BeakerRegular,
  CheckmarkCircleFilled,
  DismissCircleFilled,
  WarningFilled,
  WrenchRegular,
} from "@fluentui/react-icons";
import type { ReactNode } from "react";
import { counted } from "../../src/cells/cell";
import { checkExcel, checkText, type CheckReport } from "../../src/workbook/check/check";
import type { Finding } from "../../src/workbook/check/probes";
import { repair, type Repaired } from "../../src/workbook/repair";
import type { Entry } from "../catalogue";
import { CopyText } from "../CopyText";
import { useHost } from "../host";
import { Notice } from "../Notice";
import { useLayout } from "../styles";
import { useWork } from "../use-work";
import { WorkStatus } from "../WorkStatus";
import { Places } from "./Places";
import { Section } from "./Section";
import { Some } from "./Some";

const MARKS = {
  good: <CheckmarkCircleFilled aria-label="Good" color={tokens.colorStatusSuccessForeground1} />,
  quirk: <WarningFilled aria-label="Take care" color={tokens.colorStatusWarningForeground1} />,
  bad: <DismissCircleFilled aria-label="Failed" color={tokens.colorStatusDangerForeground1} />,
};

function Line({ subject, found, rating }: Finding): ReactNode {
  const layout = useLayout();
  return (
    <div className={layout.row} style={{ alignItems: "start" }}>
      <span style={{ fontSize: 16, lineHeight: 0, marginTop: 2 }}>{MARKS[rating]}</span>
      <div>
        <Text block>{subject}</Text>
        <Caption1 block className={layout.quiet}>
          {found}
        </Caption1>
      </div>
    </div>
  );
}

function RepairNotice({ formulas, repaired, left }: Repaired): ReactNode {
  const done = repaired > 0 ? `Repaired ${counted(repaired, "formula")}.` : "";
  if (left.length > 0) {
    return (
      <Notice intent="warning">
        {done} {counted(left.length, "formula")} could not be repaired:
        <Places items={left} />
      </Notice>
    );
  }
  return (
    <Notice intent="success">
      {done || `Nothing needs repair, among ${counted(formulas, "QF formula")}.`}
    </Notice>
  );
}

function Findings({ report }: { report: CheckReport }): ReactNode {
  const { examples, findings } = report;
  const faults = examples.flatMap(({ name, fault }): Finding[] =>
    fault ? [{ subject: `QF.${name}`, found: fault, rating: "bad" }] : [],
  );
  const all = counted(examples.length, "example");
  return (
    <>
      <Notice intent={faults.length > 0 ? "error" : "success"}>
        {faults.length > 0
          ? `${faults.length} of ${all} went wrong as formulas.`
          : `All ${all} give the same results as formulas as in the pane.`}
      </Notice>
      <Some items={[...findings, ...faults]}>
        {(finding) => <Line key={finding.subject} {...finding} />}
      </Some>
      <CopyText label="Report of the check" text={checkText(report, navigator.userAgent)} />
    </>
  );
}

export default function CheckView({ entries }: { entries: Entry[] }): ReactNode {
  const { workbook, runtime } = useHost();
  const mending = useWork<Repaired>();
  const checking = useWork<CheckReport>();
  const methods = entries.map(({ method }) => method);
  return (
    <>
      <Section
        title="Repair formulas"
        about="Excel sometimes leaves a QF formula as #NAME?, or with _xldudf_ before its name. Repair enters those again."
      >
        <Button
          icon={<WrenchRegular />}
          disabledFocusable={mending.busy}
          onClick={() => mending.start((watch) => repair(workbook, watch))}
        >
          Repair
        </Button>
        <WorkStatus work={mending} />
        {mending.value && <RepairNotice {...mending.value} />}
      </Section>
      <Divider />
      <Section
        title="Check this Excel"
        about="Enters every method’s example as a formula on a scratch sheet, compares the results, and removes the sheet. Your own cells are not touched."
      >
        <Button
          icon={<BeakerRegular />}
          disabledFocusable={checking.busy}
          onClick={() => checking.start((watch) => checkExcel(workbook, runtime, methods, watch))}
        >
          Run the check
        </Button>
        <WorkStatus work={checking} />
        {checking.value && <Findings report={checking.value} />}
      </Section>
    </>
  );
}
