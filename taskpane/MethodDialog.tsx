import { Body1, Button, Divider } from "@fluentui/react-components";
import { PlayRegular } from "@fluentui/react-icons";
import { type ReactNode } from "react";
import type { Entry } from "./catalogue";
import { optionFields, type Form } from "./form";
import { FormFields } from "./FormFields";
import { useHost } from "./host";
import { SaveMethod } from "./mine/SaveMethod";
import { runRequest } from "./outcome";
import { Results } from "./Results";
import { useLayout } from "./styles";
import { useDialog } from "./use-dialog";
import { WorkStatus } from "./WorkStatus";

export function MethodDialog({ entry, preset }: { entry: Entry; preset?: Form }): ReactNode {
  const { method, signature } = entry;
  const { runtime } = useHost();
  const layout = useLayout();
  const { fields, run, outdated, calculate, tryExample } = useDialog(
    method,
    (request, watch) => runRequest(runtime, method, request, watch),
    { preset },
  );
  const example = (): void => tryExample(optionFields(method, method.example.options ?? ""));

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
          if (!run.busy) calculate();
        }}
      >
        <FormFields entry={entry} {...fields} />
        <div className={layout.buttons}>
          <Button
            appearance="primary"
            type="submit"
            icon={<PlayRegular />}
            disabledFocusable={run.busy}
          >
            Run
          </Button>
          <Button onClick={example} disabledFocusable={run.busy}>
            Try an example
          </Button>
        </div>
      </form>
      <SaveMethod method={method} form={fields.form} />
      <WorkStatus work={run} />
      {run.value && (
        <>
          <Divider />
          <Results method={method} outcome={run.value} outdated={outdated} />
        </>
      )}
    </>
  );
}
