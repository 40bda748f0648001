import { Button, Caption1, Spinner } from "@fluentui/react-components";
import { ArrowSyncRegular } from "@fluentui/react-icons";
import type { ReactNode } from "react";
import { counted } from "../../src/cells/cell";
import { listModels } from "../../src/workbook/results/models";
import { listReports } from "../../src/workbook/results/reports";
import type { Entry, Open } from "../catalogue";
import { useHost } from "../host";
import { Notice } from "../Notice";
import { useLayout } from "../styles";
import { useLook } from "../use-look";
import { ModelCard } from "./ModelCard";
import { Refused } from "./Places";
import { ReportCard } from "./ReportCard";
import { Section } from "./Section";
import { Some } from "./Some";

interface Props {
  entries: Entry[];
  visible: boolean;
  onOpen: Open;
}

/** The workbook's reports and models. */
export default function ResultsView({ entries, visible, onOpen }: Props): ReactNode {
  const { workbook, runtime } = useHost();
  const layout = useLayout();
  const listing = useLook(visible, (watch) => listReports(workbook, watch));
  const models = useLook(visible, (watch) => listModels(workbook, runtime, watch));
  const refresh = (): void => [listing, models].forEach(({ again }) => again());
  const { reports = [], unlisted = 0, refused = [] } = listing.value ?? {};
  const spinner = <Spinner size="extra-tiny" aria-label="Reading the workbook" />;
  const note = (text: string): ReactNode => <Caption1 className={layout.quiet}>{text}</Caption1>;
  const refreshButton = (
    <Button
      appearance="subtle"
      size="small"
      icon={listing.busy ? spinner : <ArrowSyncRegular />}
      onClick={refresh}
    >
      Refresh
    </Button>
  );

  return (
    <>
      <Section title="Reports" action={refreshButton}>
        {listing.error && <Notice intent="error">{listing.error}</Notice>}
        <Refused records={refused} />
        {listing.value &&
          reports.length === 0 &&
          note("None yet. Run a method, and choose “Write a report sheet”.")}
        <Some items={[...reports].sort((a, b) => Number(!a.place) - Number(!b.place))}>
          {(report) => (
            <ReportCard
              key={`${report.record.area.row} ${report.record.head}`}
              report={report}
              onChange={refresh}
              onReopen={(form) =>
                onOpen(
                  entries.find(({ method }) => method.name === report.method.name) as Entry,
                  form,
                )
              }
            />
          )}
        </Some>
        {unlisted > 0 && note(`Not listed: ${counted(unlisted, "older report")}.`)}
      </Section>
      <Section title="Models" action={models.busy && spinner}>
        {models.error && <Notice intent="error">{models.error}</Notice>}
        {models.value?.length === 0 &&
          note("None yet. Fits like SVM_FIT and DSFM_FIT put their model into cells.")}
        <Some items={models.value ?? []}>
          {(model, i) => <ModelCard key={i} {...{ model, reports, entries, onOpen }} />}
        </Some>
      </Section>
    </>
  );
}
