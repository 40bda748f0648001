import { Body1, Button, Caption1, Divider } from "@fluentui/react-components";
import { PlayRegular } from "@fluentui/react-icons";
import { useMemo, useState, type ReactNode } from "react";
import type { Entry } from "../../catalogue";
import { FormFields } from "../../FormFields";
import { useHost } from "../../host";
import { useLayout } from "../../styles";
import { useDialog } from "../../use-dialog";
import { WorkStatus } from "../../WorkStatus";
import { CandidateList, type Offered } from "./CandidateList";
import { commonPart, startingCandidates } from "./candidates";
import { compare } from "./comparison";
import { ComparisonView } from "./ComparisonView";

export default function BacktestGuide({ entry }: { entry: Entry }): ReactNode {
  const { method } = entry;
  const { runtime } = useHost();
  const layout = useLayout();
  const common = useMemo(() => commonPart(method), [method]);
  const [offered, setOffered] = useState<Offered[]>(() => startingCandidates(method));
  const ticked = offered.filter((candidate) => candidate.ticked);
  const { fields, run, outdated, calculate, tryExample } = useDialog(
    common,
    async (request, watch) => ({
      ...(await compare(runtime, method, request, ticked, watch)),
      offered,
    }),
    { exampleOf: method },
  );
  const blocked = run.busy || ticked.length === 0;

  return (
    <>
      <Body1 as="p" className={layout.heading}>
        Tests several methods on the same portfolio and days, and shows which of them hold.
      </Body1>
      <FormFields entry={{ ...entry, method: common }} {...fields} />
      <CandidateList method={method} offered={offered} onChange={setOffered} />
      <div className={layout.buttons}>
        <Button
          appearance="primary"
          icon={<PlayRegular />}
          disabledFocusable={blocked}
          onClick={calculate}
        >
          Run
        </Button>
        <Button disabledFocusable={blocked} onClick={() => tryExample()}>
          Try an example
        </Button>
      </div>
      {ticked.length === 0 && <Caption1>Tick at least one method.</Caption1>}
      <WorkStatus work={run} />
      {run.value && (
        <>
          <Divider />
          <ComparisonView
            method={method}
            comparison={run.value}
            outdated={outdated || run.value.offered !== offered}
          />
        </>
      )}
    </>
  );
}
