import { Body1, Button, Caption1, Divider } from "@fluentui/react-components";
import { DocumentDataRegular } from "@fluentui/react-icons";
import { useMemo, useState, type ReactNode } from "react";
import { counted } from "../../../src/cells/cell";
import type { Method } from "../../../src/methods/method";
import { useHost } from "../../host";
import { Notice } from "../../Notice";
import { PlotView } from "../../PlotView";
import { Results } from "../../Results";
import { ResultSection } from "../../ResultSection";
import { useLayout } from "../../styles";
import { useWork } from "../../use-work";
import { comparisonPlots, conclusion, type Comparison, type Tested } from "./comparison";
import { addComparisonSheet } from "./comparison-sheet";
import { ComparisonTable } from "./ComparisonTable";

/** A warning that all methods share is given once, without their names. */
function warningsOf(tested: Tested[]): string[] {
  const distinct = new Set(tested.flatMap(({ outcome }) => outcome.warnings ?? []));
  return Array.from(distinct, (warning) => {
    const whose = tested.filter(({ outcome }) => outcome.warnings === warning);
    return whose.length === tested.length
      ? warning
      : `${whose.map(({ label }) => label).join("; ")}: ${warning}`;
  });
}

interface Props {
  method: Method;
  comparison: Comparison;
  outdated: boolean;
}

export function ComparisonView({ method, comparison, outdated }: Props): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { tested, failed } = comparison;
  const [chosen, setChosen] = useState<Tested>();
  const sheet = useWork<string>();
  const plots = useMemo(() => comparisonPlots(tested), [tested]);
  const [{ tests, outcome }] = tested;
  const promised = Number((100 * (1 - Number(tests.level))).toPrecision(6));
  return (
    <>
      <ResultSection title="Comparison" outdated={outdated}>
        <Body1>{conclusion(tested)}</Body1>
        <div>
          <ComparisonTable tested={tested} onChoose={setChosen} />
          <Caption1 block className={layout.quiet} style={{ marginTop: 4 }}>
            Exceedances in {counted(outcome.plain.length - 1, "day")}, where {promised}% are
            promised. A p-value of Kupiec&apos;s or Christoffersen&apos;s test under 0.05 rejects a
            method. Choose one for its tables and formulas.
          </Caption1>
        </div>
        {failed.map(({ label, message }) => (
          <Notice key={label} intent="warning">
            “{label}” could not be tested. {message}
          </Notice>
        ))}
        {warningsOf(tested).map((warning) => (
          <Notice key={warning} intent="warning">
            {warning}
          </Notice>
        ))}
        {plots.map((plot) => (
          <PlotView key={plot.title} plot={plot} />
        ))}
        <Button
          icon={<DocumentDataRegular />}
          disabledFocusable={sheet.busy}
          onClick={() => sheet.start(() => addComparisonSheet(workbook, method, comparison))}
        >
          Write the comparison to a sheet
        </Button>
        {sheet.error && <Notice intent="error">{sheet.error}</Notice>}
        {sheet.value && <Notice intent="success">Wrote the sheet “{sheet.value}”.</Notice>}
      </ResultSection>
      {chosen && (
        <>
          <Divider />
          <Results key={chosen.label} method={method} outcome={chosen.outcome} outdated={outdated}>
            <PlotView plot={{ ...chosen.outcome.plots[0], title: chosen.label }} />
          </Results>
        </>
      )}
    </>
  );
}
