import { Button } from "@fluentui/react-components";
import { DocumentDataRegular } from "@fluentui/react-icons";
import type { ReactNode } from "react";
import type { Method } from "../src/methods/method";
import type { Request } from "../src/workbook/arguments";
import { addReportSheet } from "../src/workbook/report-sheet";
import { useHost } from "./host";
import { Notice } from "./Notice";
import { paint } from "./plots/paint";
import { useWork } from "./use-work";
import { WorkStatus } from "./WorkStatus";

export function ReportButton({ method, request }: { method: Method; request: Request }): ReactNode {
  const { workbook, runtime } = useHost();
  const work = useWork<string>();
  const write = (): void =>
    work.start((watch) => addReportSheet({ workbook, runtime, paint }, method, request, watch));
  return (
    <>
      <Button icon={<DocumentDataRegular />} disabledFocusable={work.busy} onClick={write}>
        Write a report sheet
      </Button>
      <WorkStatus work={work} />
      {work.value && <Notice intent="success">Wrote the sheet “{work.value}”.</Notice>}
    </>
  );
}
