import { Body1, Button, Divider, Subtitle2 } from "@fluentui/react-components";
import { PlayRegular } from "@fluentui/react-icons";
import { useState, type ReactNode } from "react";
import { exampleQuotes } from "../../../src/methods/surfaces/example-quotes";
import type { Entry } from "../../catalogue";
import { Fold } from "../../Fold";
import { offeredOptions, optionsText, type Form } from "../../form";
import { useHost } from "../../host";
import { Notice } from "../../Notice";
import { OptionField } from "../../OptionField";
import { runRequest, type Outcome } from "../../outcome";
import { Results } from "../../Results";
import { Running } from "../../Running";
import { useLayout } from "../../styles";
import { useWork } from "../../use-work";
import { TableStep, type Source } from "../TableStep";
import { QuoteColumns } from "./QuoteColumns";
import { QuoteCounts } from "./QuoteCounts";
import { SurfaceViews } from "./SurfaceViews";
import { usePreview } from "./use-preview";

const READING = ["rate", "dividend", "units", "dates", "decimal"];
const FILTERS = ["moneyness", "maturity", "volatility"].flatMap((name) => [
  `min_${name}`,
  `max_${name}`,
]);
const SMOOTHING = ["bandwidth", "grid", "knots", "starts", "shrinkage"];

function only(form: Form, keep: (name: string) => boolean): Form {
  return Object.fromEntries(Object.entries(form).filter(([name]) => keep(name)));
}

export function SurfaceGuide({ entry: { method } }: { entry: Entry }): ReactNode {
  const { runtime } = useHost();
  const layout = useLayout();
  const [source, setSource] = useState<Source>();
  const [form, setForm] = useState<Form>({});
  const run = useWork<Outcome & { form: Form; source: Source }>();
  const ofQuotes = only(form, (name) => name !== "method" && !SMOOTHING.includes(name));
  const { preview, error, busy } = usePreview(method, source, optionsText(method, ofQuotes));

  const change = (name: string, value: string): void =>
    setForm((typed) => ({ ...typed, [name]: value }));
  const changeSource = (next: Source | undefined): void => {
    setSource(next);
    // Another table has other columns.
    setForm((typed) => only(typed, (name) => !name.endsWith("_column")));
  };
  const fit = (quotes: Source): void => {
    const typed = form.factors?.trim();
    const factors = typed
      ? { value: Number.isFinite(Number(typed)) ? Number(typed) : typed }
      : undefined;
    const request = { args: [quotes, factors], options: optionsText(method, form) };
    run.start(async (watch) => ({
      ...(await runRequest(runtime, method, request, watch)),
      form,
      source: quotes,
    }));
  };

  const offered = ["factors", ...offeredOptions(method, form).map(([name]) => name)];
  const fields = (names: string[]): ReactNode => (
    <div className={layout.grid}>
      {names
        .filter((name) => offered.includes(name))
        .map((name) => (
          <OptionField
            key={name}
            name={name}
            option={method.options[name]}
            value={form[name] ?? ""}
            onChange={(value) => change(name, value)}
          />
        ))}
    </div>
  );
  const fold = (title: string, names: string[]): ReactNode => {
    const changed = names.filter((name) => form[name] && offered.includes(name)).length;
    return (
      <Fold title={title} note={changed ? `${changed} set` : undefined}>
        {fields(names)}
      </Fold>
    );
  };
  const step = (title: string): ReactNode => (
    <Subtitle2 as="h2" className={layout.heading}>
      {title}
    </Subtitle2>
  );

  return (
    <>
      <Body1 as="p" className={layout.heading}>
        From months of option quotes, find the few factors that move the volatility surface.
      </Body1>
      {step("1. Select the quotes")}
      <TableStep
        method={method}
        label="Quotes"
        hint="One row per quote, with headers: date, moneyness, maturity and iv, or strikes and prices."
        example={exampleQuotes}
        onChange={changeSource}
      />
      {source && (
        <>
          {step("2. Confirm the columns")}
          <QuoteColumns
            survey={source.survey}
            found={preview?.roles}
            error={error}
            form={form}
            onChange={change}
          />
          {fold("Rate, units and formats", READING)}
          {step("3. See what is used")}
          {error ? (
            <Body1 className={layout.quiet}>The quotes cannot be read yet; see above.</Body1>
          ) : (
            <QuoteCounts preview={preview} busy={busy} />
          )}
          {fold("Filters", FILTERS)}
          {step("4. Fit")}
          {fields(["factors", "method"])}
          {fold("Smoothing", SMOOTHING)}
          <Button
            appearance="primary"
            icon={<PlayRegular />}
            disabledFocusable={run.busy}
            onClick={() => fit(source)}
          >
            Fit
          </Button>
        </>
      )}
      {run.busy && <Running progress={run.progress} onCancel={run.reset} />}
      {run.error && <Notice intent="error">{run.error}</Notice>}
      {run.value && (
        <>
          <Divider />
          <Results
            method={method}
            outcome={run.value}
            outdated={run.value.form !== form || run.value.source !== source}
          >
            <SurfaceViews method={method} outcome={run.value} />
          </Results>
        </>
      )}
    </>
  );
}
