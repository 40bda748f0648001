import { Body1, Button, Divider, Subtitle2 } from "@fluentui/react-components";
import { PlayRegular } from "@fluentui/react-icons";
import { useState, type ComponentProps, type ReactNode } from "react";
import { exampleQuotes } from "../../../src/methods/surfaces/example-quotes";
import type { Entry } from "../../catalogue";
import { offeredOptions, optionsText, type Form } from "../../form";
import { useHost } from "../../host";
import { OptionFold, OptionGrid } from "../../OptionGrid";
import { runRequest, type Outcome } from "../../outcome";
import { Results } from "../../Results";
import { useLayout } from "../../styles";
import { useWork } from "../../use-work";
import { WorkStatus } from "../../WorkStatus";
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

export default function SurfaceGuide({ entry: { method } }: { entry: Entry }): ReactNode {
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
  const fields = (names: string[]): ComponentProps<typeof OptionGrid> => ({
    options: names
      .filter((name) => offered.includes(name))
      .map((name) => [name, method.options[name]]),
    form,
    onChange: change,
  });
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
          <OptionFold title="Rate, units and formats" {...fields(READING)} />
          {step("3. See what is used")}
          {error ? (
            <Body1 className={layout.quiet}>The quotes cannot be read yet; see above.</Body1>
          ) : (
            <QuoteCounts preview={preview} busy={busy} />
          )}
          <OptionFold title="Filters" {...fields(FILTERS)} />
          {step("4. Fit")}
          <OptionGrid {...fields(["factors", "method"])} />
          <OptionFold title="Smoothing" {...fields(SMOOTHING)} />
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
      <WorkStatus work={run} />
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
