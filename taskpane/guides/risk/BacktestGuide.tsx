import { Body1, Button, Caption1, Divider } from "@fluentui/react-components";
import { PlayRegular } from "@fluentui/react-icons";
import { useEffect, useMemo, useState, type ReactNode } from "react";
import { addressOf } from "../../../src/workbook/address";
import { trimmed } from "../../../src/workbook/arguments";
import { addExampleSheet } from "../../../src/workbook/example-sheet";
import type { Entry } from "../../catalogue";
import { readRequest, type Form } from "../../form";
import { FormFields } from "../../FormFields";
import { useHost } from "../../host";
import { Notice } from "../../Notice";
import { Running } from "../../Running";
import { useLayout } from "../../styles";
import { useWork } from "../../use-work";
import { CandidateList, type Offered } from "./CandidateList";
import { commonPart, startingCandidates } from "./candidates";
import { compare, type Comparison } from "./comparison";
import { ComparisonView } from "./ComparisonView";

export default function BacktestGuide({ entry }: { entry: Entry }): ReactNode {
  const { method } = entry;
  const { workbook, runtime } = useHost();
  const layout = useLayout();
  const common = useMemo(() => commonPart(method), [method]);
  const [form, setForm] = useState<Form>({});
  const [offered, setOffered] = useState<Offered[]>(() => startingCandidates(method));
  const [runs, setRuns] = useState(0);
  const run = useWork<Comparison & { form: Form; offered: Offered[] }>();
  const ticked = offered.filter((candidate) => candidate.ticked);

  useEffect(() => {
    const takeSelection = async (): Promise<void> => {
      const area = await trimmed(workbook, await workbook.selection());
      if (area.rows * area.columns > 1) setForm((typed) => ({ prices: addressOf(area), ...typed }));
    };
    takeSelection().catch(() => undefined);
  }, [workbook]);

  const calculate = (prepare: () => Promise<Form>): void => {
    setRuns(runs + 1);
    run.start(async (watch) => {
      const filled = await prepare();
      const request = await readRequest(workbook, common, filled);
      return { ...(await compare(runtime, method, request, ticked, watch)), form: filled, offered };
    });
  };
  const addExample = async (): Promise<Form> => {
    const filled = await addExampleSheet(workbook, runtime, method);
    setForm(filled);
    return filled;
  };
  const blocked = run.busy || ticked.length === 0;

  return (
    <>
      <Body1 as="p" className={layout.heading}>
        Tests several methods on the same portfolio and days, and shows which of them hold.
      </Body1>
      <FormFields
        entry={{ ...entry, method: common }}
        form={form}
        revision={runs}
        onChange={(name, value) => setForm((typed) => ({ ...typed, [name]: value }))}
      />
      <CandidateList method={method} offered={offered} onChange={setOffered} />
      <div className={layout.buttons}>
        <Button
          appearance="primary"
          icon={<PlayRegular />}
          disabledFocusable={blocked}
          onClick={() => calculate(() => Promise.resolve(form))}
        >
          Run
        </Button>
        <Button disabledFocusable={blocked} onClick={() => calculate(addExample)}>
          Try an example
        </Button>
      </div>
      {ticked.length === 0 && <Caption1>Tick at least one method.</Caption1>}
      {run.busy && <Running progress={run.progress} onCancel={run.reset} />}
      {run.error && <Notice intent="error">{run.error}</Notice>}
      {run.value && (
        <>
          <Divider />
          <ComparisonView
            method={method}
            comparison={run.value}
            outdated={run.value.form !== form || run.value.offered !== offered}
          />
        </>
      )}
    </>
  );
}
