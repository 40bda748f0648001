import { Button, Caption1, Field, Subtitle2 } from "@fluentui/react-components";
import { useState, type ReactNode } from "react";
import { wrongInput, type Value } from "../../../src/cells/cell";
import { rateOptions } from "../../../src/methods/credit/firms-to-rate";
import type { Method } from "../../../src/methods/method";
import { loadMethod } from "../../../src/methods/registry";
import { addressOf } from "../../../src/workbook/address";
import { SheetBuilder } from "../../../src/workbook/sheet-builder";
import { readRequest } from "../../form";
import { useHost } from "../../host";
import { OptionField } from "../../OptionField";
import { runRequest, type Outcome } from "../../outcome";
import { RangeInput } from "../../RangeInput";
import { Results } from "../../Results";
import { selectedArea } from "../../selection";
import { useLayout } from "../../styles";
import { useWork } from "../../use-work";
import { WorkStatus } from "../../WorkStatus";

/** Rates the selection, with a model from the workbook or with the one just fitted. */
export function RateStep({ fitted }: { fitted: Value[][] | undefined }): ReactNode {
  const { workbook, runtime } = useHost();
  const layout = useLayout();
  const [model, setModel] = useState("");
  const [zeros, setZeros] = useState("");
  const run = useWork<{ method: Method; outcome: Outcome; model: string } | undefined>();

  // A formula can refer only to a model that lies in cells.
  const store = async (cells: Value[][]): Promise<string> => {
    const note = "Use it as the model of QF.SVM_RATE, or look into it with QF.MODEL.";
    const builder = await SheetBuilder.create(workbook, "Rating model", "Rating model", note);
    const area = await builder.table("model", cells);
    await builder.finish();
    return addressOf(area);
  };
  const rate = (): void =>
    run.start(async (watch) => {
      const selection = await selectedArea(workbook);
      if (!model.trim() && !fitted) {
        throw wrongInput(
          "model",
          "fit one above, or select the cells of a stored one and press its button.",
        );
      }
      const address = model.trim() || (await store(fitted ?? []));
      setModel(address);
      await workbook.show(selection);
      const method = await loadMethod("SVM_RATE");
      const form = { model: address, ratios: addressOf(selection), zeros };
      const outcome = await runRequest(
        runtime,
        method,
        await readRequest(workbook, method, form),
        watch,
      );
      return { method, outcome, model: address };
    });
  const pickModel = (): void =>
    run.start(async () => void setModel(addressOf(await selectedArea(workbook))));

  // Asked only once a zero has been refused.
  const asksZeros = zeros !== "" || (run.error ?? run.value?.outcome.warnings)?.includes("zeros=");

  return (
    <section className={layout.stack} aria-label="Rate firms">
      <Subtitle2 as="h2" className={layout.heading}>
        Rate firms
      </Subtitle2>
      <Field
        label="Model"
        hint={fitted && !model ? "The fitted model will be stored on a new sheet." : undefined}
      >
        <RangeInput
          label="the model"
          value={model}
          placeholder={fitted ? "The one just fitted" : "The cells of a stored model"}
          onChange={setModel}
          onPick={pickModel}
        />
      </Field>
      <Caption1 className={layout.quiet}>
        Select the firms in the sheet, with their headers.
      </Caption1>
      {asksZeros && (
        <OptionField name="zeros" option={rateOptions.zeros} value={zeros} onChange={setZeros} />
      )}
      <Button disabledFocusable={run.busy} onClick={rate}>
        Rate these firms
      </Button>
      <WorkStatus work={run} />
      {run.value && (
        <Results
          title="Ratings"
          method={run.value.method}
          outcome={run.value.outcome}
          outdated={run.value.model !== model}
        />
      )}
    </section>
  );
}
