import { Field, Select, Tab, TabList } from "@fluentui/react-components";
import { useEffect, useState, type ReactNode } from "react";
import type { Value } from "../../../src/cells/cell";
import { writeOptions } from "../../../src/cells/option-text";
import type { Method } from "../../../src/methods/method";
import { joinOptions } from "../../form";
import { useHost } from "../../host";
import { Notice } from "../../Notice";
import { plotsOf, tableOf, type Outcome } from "../../outcome";
import { PlotView } from "../../PlotView";
import { ResultTable } from "../../ResultTable";
import { useLayout } from "../../styles";
import { useWork } from "../../use-work";

/** In the order of the fit's plots, each with the table that goes with it. */
const VIEWS = [
  { title: "Power", table: "validation" },
  { title: "Calibration", table: "calibration" },
  { title: "Grades", table: "grades" },
  { title: "Map", table: "importance" },
];
const MAP = 3;

export type Axes = [x: string, y: string];

export function withAxes(options: string, axes: Axes | undefined): string {
  const chosen =
    axes &&
    writeOptions([
      ["map_x", axes[0]],
      ["map_y", axes[1]],
    ]);
  return joinOptions(options, chosen);
}

interface Props {
  method: Method;
  outcome: Outcome;
  axes: Axes | undefined;
  onAxes: (axes: Axes) => void;
}

export function RatingViews({ method, outcome, axes, onAxes }: Props): ReactNode {
  const { runtime } = useHost();
  const layout = useLayout();
  const [view, setView] = useState(0);
  const { start: loadTable, ...table } = useWork<Value[][]>();
  // The last map stays on show while the next is drawn.
  const [map, setMap] = useState(outcome.plots.at(MAP));
  const { start: loadMap, error: mapError } = useWork<void>();
  const { args, options } = outcome.request;
  useEffect(() => {
    loadTable((watch) => tableOf(runtime, method, { args, options }, VIEWS[view].table, watch));
  }, [runtime, method, args, options, view, loadTable]);
  useEffect(() => {
    const given = { args, options: withAxes(options, axes) };
    loadMap(async (watch) => {
      const plots = await plotsOf(runtime, method, given, watch);
      if (!watch.signal?.aborted) setMap(plots.at(MAP));
    });
  }, [runtime, method, args, options, axes, loadMap]);

  const shown = axes ?? (map && [map.x.title, map.y.title]);
  // A ratio has an accuracy of its own if it is a number and varies.
  const numeric = table.value?.slice(1).filter((row) => typeof row[3] === "number");
  const axisField = (label: string, side: 0 | 1, current: Axes): ReactNode => (
    <Field label={label}>
      <Select
        className={layout.control}
        value={current[side]}
        onChange={(_, { value }) =>
          onAxes(
            value === current[1 - side]
              ? [current[1], current[0]]
              : (current.with(side, value) as Axes),
          )
        }
      >
        {(numeric?.map(([name]) => name as string) ?? [current[side]]).map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </Select>
    </Field>
  );
  const plot = view === MAP ? map : outcome.plots[view];
  const error = table.error ?? (view === MAP ? mapError : undefined);
  return (
    <>
      <TabList
        size="small"
        selectedValue={view}
        onTabSelect={(_, { value }) => setView(Number(value))}
      >
        {VIEWS.map(({ title }, i) => (
          <Tab key={title} value={i}>
            {title}
          </Tab>
        ))}
      </TabList>
      {view === MAP && shown && (
        <div className={layout.grid}>
          {axisField("Across", 0, shown)}
          {axisField("Up", 1, shown)}
        </div>
      )}
      {plot ? (
        <PlotView key={view} plot={plot} />
      ) : (
        <Notice intent="info">The map needs two ratios that are numbers.</Notice>
      )}
      {error && <Notice intent="error">{error}</Notice>}
      {table.value && <ResultTable name={VIEWS[view].table} values={table.value} />}
    </>
  );
}
