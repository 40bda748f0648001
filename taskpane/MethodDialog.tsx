import { Body1, Button, Divider } from "@fluentui/react-components";
import { PlayRegular } from "@fluentui/react-icons";
import { useEffect, useState, type ReactNode } from "react";
import { addressOf } from "../src/workbook/address";
import { trimmed } from "../src/workbook/arguments";
import { addExampleSheet } from "../src/workbook/example-sheet";
import type { Entry } from "./catalogue";
import { optionFields, readRequest, type Form } from "./form";
import { FormFields } from "./FormFields";
import { useHost } from "./host";
import { SaveMethod } from "./mine/SaveMethod";
import { Notice } from "./Notice";
import { runRequest, type Outcome } from "./outcome";
import { Results } from "./Results";
import { Running } from "./Running";
import { useLayout } from "./styles";
import { useWork } from "./use-work";

export function MethodDialog({ entry, preset = {} }: { entry: Entry; preset?: Form }): ReactNode {
  const { method, signature } = entry;
  const { workbook, runtime } = useHost();
  const layout = useLayout();
  const [form, setForm] = useState(preset);
  const [runs, setRuns] = useState(0);
  const run = useWork<Outcome & { form: Form }>();

  useEffect(() => {
    const [first] = method.parameters;
    if (first.kind !== "data") return;
    const takeSelection = async (): Promise<void> => {
      const area = await trimmed(workbook, await workbook.selection());
      if (area.rows * area.columns > 1)
        setForm((typed) => ({ [first.name]: addressOf(area), ...typed }));
    };
    // Only a convenience: the field's own button reports why a selection cannot be read.
    takeSelection().catch(() => undefined);
  }, [method, workbook]);

  const calculate = (prepare: () => Promise<Form>): void => {
    setRuns(runs + 1);
    run.start(async (watch) => {
      const filled = await prepare();
      const request = await readRequest(workbook, method, filled);
      return { ...(await runRequest(runtime, method, request, watch)), form: filled };
    });
  };
  const addExample = async (): Promise<Form> => {
    const filled = {
      ...optionFields(method, method.example.options ?? ""),
      ...(await addExampleSheet(workbook, runtime, method)),
    };
    setForm(filled);
    return filled;
  };

  return (
    <>
      <Body1 as="p" className={layout.heading}>
        {signature.description}
      </Body1>
      <form
        className={layout.stack}
        noValidate
        onSubmit={(event) => {
          event.preventDefault();
          if (!run.busy) calculate(() => Promise.resolve(form));
        }}
      >
        <FormFields
          entry={entry}
          form={form}
          revision={runs}
          onChange={(name, value) => setForm((typed) => ({ ...typed, [name]: value }))}
        />
        <div className={layout.buttons}>
          <Button
            appearance="primary"
            type="submit"
            icon={<PlayRegular />}
            disabledFocusable={run.busy}
          >
            Run
          </Button>
          <Button onClick={() => calculate(addExample)} disabledFocusable={run.busy}>
            Try an example
          </Button>
        </div>
      </form>
      <SaveMethod method={method} form={form} />
      {run.busy && <Running progress={run.progress} onCancel={run.reset} />}
      {run.error && <Notice intent="error">{run.error}</Notice>}
      {run.value && (
        <>
          <Divider />
          <Results method={method} outcome={run.value} outdated={run.value.form !== form} />
        </>
      )}
    </>
  );
}
