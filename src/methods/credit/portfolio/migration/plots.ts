import { wrongInput } from "../../../../cells/cell";
import { dateReadings } from "../../../../cells/date-text";
import { unknownWord } from "../../../../cells/option";
import { matrixPower, transitionMatrix } from "../../../../models/credit/portfolio/migration-chain";
import { pooledRates } from "../../../../models/credit/portfolio/migration-rates";
import { clamp } from "../../../../numerics/elementary";
import { sum } from "../../../../numerics/statistics";
import { asCategory } from "../category";
import type { Plot, Trace } from "../../../plot";
import { ratingKey } from "./scale";
import { SHORTEST_CURVE, type MigrationFit } from "./tables";

const MOST_LINES = 8;

const drawn = (traces: Trace[]): Trace[] =>
  traces.filter(({ y }) => Array.from(y).some(Number.isFinite));

function curvePlot({ data, curves = [] }: MigrationFit): Plot {
  const x = [0, ...curves.map((_, t) => t + 1)];
  const every = Math.ceil(data.from.length / MOST_LINES);
  const traces = data.from
    .map((name, j): Trace => ({ name, style: "line", x, y: [0, ...curves.map((row) => row[j])] }))
    .filter((_, j) => (data.from.length - 1 - j) % every === 0);
  return {
    title: "Chance of default so far",
    x: { title: "periods" },
    y: { title: "probability" },
    traces,
  };
}

/** The chapter's Figure 4.1, for one move. */
function stabilityPlot({ data, rates, correlation }: MigrationFit, j: number, k: number): Plot {
  const own = data.counts.map((counts) => pooledRates([counts[j]], correlation)[k]);
  const dates = data.periods.every((name) => /^\d{4}-\d\d-\d\d$/.test(name));
  const x = dates ? data.periods.map((name) => dateReadings(name)?.day_first ?? NaN) : data.periods;
  const band = (name: string, sign: number): Trace => ({
    ...{ name, style: "dashed", tone: "quiet", x },
    y: own.map(({ rate, error }) => clamp(rate + 2 * sign * error, 0, 1)),
  });
  return {
    title: `From ${data.from[j]} to ${data.to[k]}, by period`,
    x: { title: "period", dates },
    y: { title: "probability" },
    traces: drawn([
      { name: "rate", style: "points", tone: "first", x, y: own.map(({ rate }) => rate) },
      { name: "pooled", style: "line", tone: "second", x, y: own.map(() => rates[j][k].rate) },
      band("+2 errors", 1),
      band("−2 errors", -1),
    ]),
  };
}

/** One panel of the chapter's Figure 4.2. */
function driftPlot({ data, rates, periods }: MigrationFit, j: number): Plot {
  const matrix = transitionMatrix(rates.map((row) => row.map(({ count }) => count)));
  const x = Array.from({ length: Math.max(periods, SHORTEST_CURVE) + 1 }, (_, t) => t);
  const rows = x.map((t) =>
    t ? matrixPower(matrix, t)[j] : data.to.map((_, k) => Number(k === j)),
  );
  const every = Math.ceil(data.to.length / MOST_LINES);
  const traces = data.to
    .slice(0, -1)
    .map((name, k): Trace => ({
      name,
      style: "line",
      x,
      y: rows.map((row) => sum(row.slice(0, k + 1))),
    }))
    .filter((_, k) => (data.to.length - 2 - k) % every === 0);
  return {
    title: `Where ${data.from[j]} goes`,
    x: { title: "periods" },
    y: { title: "this rating or better", range: [0, 1.02] },
    traces,
  };
}

function defaultPlot({ data, rates }: MigrationFit): Plot {
  const y = rates.map((row) => row[row.length - 1].rate);
  return {
    ...{ title: "Default within one period", x: { title: "rating" }, y: { title: "probability" } },
    traces: [{ name: "rate", style: "bars", x: data.from.map(asCategory), y }],
  };
}

/** The move to plot: that which was asked for, or else to the worst rating from the one that goes there most. */
function moveOf({ data, rates }: MigrationFit, move: string[] | undefined): number[] {
  const last = data.to.length - 1;
  if (!move) {
    const counts = rates.map((row, j) =>
      row[last].obligors === 0 ? -1 : j === last && data.isChain ? 0 : row[last].count,
    );
    return [counts.indexOf(Math.max(...counts)), last];
  }
  if (move.length > 2)
    throw wrongInput("plot_move", "give the rating at the start, and perhaps that at the end.");
  return [data.from, data.to].map((names, end) => {
    if (end === move.length) return last;
    const place = names.findIndex((name) => ratingKey(name) === ratingKey(move[end]));
    if (place < 0) throw unknownWord("plot_move", move[end], names);
    return place;
  });
}

export function migrationPlots(fit: MigrationFit, move: string[] | undefined): Plot[] {
  const { isChain, hasDefault, periods } = fit.data;
  const [j, k] = moveOf(fit, move);
  return [
    hasDefault && (isChain ? curvePlot(fit) : defaultPlot(fit)),
    periods.length > 1 && stabilityPlot(fit, j, k),
    isChain && driftPlot(fit, j),
  ].filter((plot) => plot !== false);
}
