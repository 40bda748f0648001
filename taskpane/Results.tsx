import { Caption1, Field, makeStyles, Select, Subtitle1, tokens } from "@fluentui/react-components";
import { useEffect, useState, type ReactNode } from "react";
import type { Value } from "../src/cells/cell";
import type { Method } from "../src/methods/method";
import { argumentValues, withOutput } from "../src/workbook/arguments";
import { formOf } from "./form";
import { formatValue } from "./format";
import { useHost } from "./host";
import { SaveMethod } from "./mine/SaveMethod";
import { Notice } from "./Notice";
import type { Outcome } from "./outcome";
import { Placement } from "./Placement";
import { PlotView } from "./PlotView";
import { ReportButton } from "./ReportButton";
import { ResultSection } from "./ResultSection";
import { ResultTable } from "./ResultTable";
import { useLayout } from "./styles";
import { useWork } from "./use-work";
import { WorkStatus } from "./WorkStatus";

const useStyles = makeStyles({
  figure: {
    alignSelf: "stretch",
    padding: "8px 10px",
    borderRadius: tokens.borderRadiusLarge,
    backgroundColor: tokens.colorNeutralBackground3,
  },
});

interface Props {
  method: Method;
  outcome: Outcome;
  outdated: boolean;
  /** Tells them from other results on the same page. */
  title?: string;
  /** A guide's own views, shown in place of the method's plots. */
  children?: ReactNode;
}

export function Results({
  method,
  outcome,
  outdated,
  title = "Results",
  children,
}: Props): ReactNode {
  const { runtime } = useHost();
  const layout = useLayout();
  const styles = useStyles();
  const [output, setOutput] = useState(method.plain);
  const { start, reset, ...other } = useWork<Value[][]>();
  const { args } = outcome.request;
  const options = withOutput(method, outcome.request.options, output);
  useEffect(() => {
    if (output === method.plain) reset();
    else start((watch) => runtime.cells(method.name, argumentValues(args, options), watch));
  }, [runtime, method, args, options, output, start, reset]);
  const choose = (name: string): void => {
    reset();
    setOutput(name);
  };
  const plots = children ? [] : outcome.plots;
  const values = output === method.plain ? outcome.plain : other.value;
  const names = (kind: string): ReactNode =>
    Object.keys(method.outputs)
      .filter((name) => method.outputs[name].kind === kind)
      .map((name) => <option key={name}>{name}</option>);

  return (
    <ResultSection {...{ title, outdated }}>
      {outcome.warnings && <Notice intent="warning">{outcome.warnings}</Notice>}
      {outcome.headline.length > 0 && (
        <div className={layout.grid}>
          {outcome.headline.map(({ label, value }) => (
            <div key={label} className={styles.figure}>
              <Caption1 block className={layout.quiet}>
                {label}
              </Caption1>
              <Subtitle1>{formatValue(value)}</Subtitle1>
            </div>
          ))}
        </div>
      )}
      {children}
      {plots.slice(0, 1).map((plot) => (
        <PlotView key={plot.title} plot={plot} />
      ))}
      {Object.keys(method.outputs).length > 1 && (
        <Field label="Output" hint={method.outputs[output].help}>
          <Select
            className={layout.control}
            value={output}
            onChange={(_, { value }) => choose(value)}
          >
            <optgroup label="Tables">{names("table")}</optgroup>
            <optgroup label="Values">{names("value")}</optgroup>
          </Select>
        </Field>
      )}
      <WorkStatus work={{ ...other, reset: () => choose(method.plain) }} />
      {values && <ResultTable key={output} name={output} values={values} />}
      <Placement name={method.name} args={args} options={options} values={values} />
      <ReportButton method={method} request={outcome.request} />
      {children && <SaveMethod method={method} form={formOf(method, outcome.request)} />}
      {plots.slice(1).map((plot) => (
        <PlotView key={plot.title} plot={plot} />
      ))}
    </ResultSection>
  );
}
