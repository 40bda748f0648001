import { Field, Select } from "@fluentui/react-components";
import { useEffect, useMemo, useState, type ReactNode } from "react";
import { textOf } from "../../../src/cells/cell";
import type { Method } from "../../../src/methods/method";
import type { Plot, Trace } from "../../../src/methods/plot";
import { useHost } from "../../host";
import { Notice } from "../../Notice";
import { plotsOf } from "../../outcome";
import { PlotView } from "../../PlotView";
import { Results } from "../../Results";
import { useLayout } from "../../styles";
import { useWork } from "../../use-work";
import type { Findings } from "./findings";
import { Ranking } from "./Ranking";
import { UnitCard } from "./UnitCard";

interface Props {
  method: Method;
  findings: Findings;
  outdated: boolean;
}

/** The rows behind the points of the frontier's first two traces. */
function plottedRows({ scores }: Findings): number[][] {
  return [false, true].map((efficient) =>
    scores.flatMap(([, score], row) =>
      typeof score === "number" && score >= 1 === efficient ? [row] : [],
    ),
  );
}

function withUnitMarked(plot: Plot, rows: number[][], row: number, name: string): Plot {
  const trace = rows.findIndex((list) => list.includes(row));
  if (trace < 0) return plot;
  const { x, y } = plot.traces[trace];
  const point = rows[trace].indexOf(row);
  const mark: Trace = {
    ...{ name: "chosen", style: "points", tone: "alert", labels: [name] },
    x: [Number(x[point])],
    y: [y[point]],
  };
  return { ...plot, traces: [...plot.traces, mark] };
}

/** The ranking, the frontier of a pair of variables, and the unit that is picked in either. */
export function Explorer({ method, findings, outdated }: Props): ReactNode {
  const { runtime } = useHost();
  const layout = useLayout();
  const { outcome, names, inputs, scores } = findings;
  const [row, setRow] = useState<number>();
  const [[across, up], setPair] = useState<number[]>([0, inputs]);
  const [frontier, setFrontier] = useState(outcome.plots[0]);
  const { start, error } = useWork<void>();

  // The pair goes into the request, so that the report shows the same frontier.
  const request = useMemo(() => {
    if (across === 0 && up === inputs) return outcome.request;
    const key = (k: number): string => (k < inputs ? `input_${k + 1}` : `output_${k - inputs + 1}`);
    const options = `${outcome.request.options}; frontier_columns=${key(across)} ${key(up)}`;
    return { ...outcome.request, options };
  }, [outcome, inputs, across, up]);
  useEffect(
    () =>
      start(async (watch) => {
        const [plot] = await plotsOf(runtime, method, request, watch);
        if (!watch.signal?.aborted) setFrontier(plot);
      }),
    [runtime, method, request, start],
  );
  const rows = useMemo(() => plottedRows(findings), [findings]);
  const plot = useMemo(
    () =>
      row === undefined ? frontier : withUnitMarked(frontier, rows, row, textOf(scores[row][0])),
    [frontier, rows, row, scores],
  );

  const choose = (x: number, y: number): void => {
    const pair = x === y ? [up, across] : [x, y];
    // As in the plot, an input is never above an output.
    setPair(pair[0] >= inputs && pair[1] < inputs ? pair.reverse() : pair);
  };
  const axis = (label: string, value: number, onChange: (k: number) => void): ReactNode => (
    <Field label={label} size="small">
      <Select
        className={layout.control}
        value={value}
        onChange={(_, data) => onChange(Number(data.value))}
      >
        {names.map((name, k) => (
          <option key={k} value={k}>
            {name}
          </option>
        ))}
      </Select>
    </Field>
  );
  return (
    <Results method={method} outcome={{ ...outcome, request }} outdated={outdated}>
      <Ranking findings={findings} chosen={row} onChoose={setRow} />
      {row !== undefined && <UnitCard findings={findings} row={row} onChoose={setRow} />}
      <PlotView plot={plot} onPick={(trace, point) => setRow(rows[trace]?.[point] ?? row)} />
      {error && <Notice intent="error">{error}</Notice>}
      {names.length > 2 && (
        <div className={layout.grid}>
          {axis("Horizontal", across, (k) => choose(k, up))}
          {axis("Vertical", up, (k) => choose(across, k))}
        </div>
      )}
    </Results>
  );
}
