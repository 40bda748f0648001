import { textOf, wrongInput } from "../../cells/cell";
import { columnListOption } from "../../cells/column-list";
import { findName } from "../../cells/names";
import { unknownWord, viewOption } from "../../cells/option";
import { mixOutline, productionOutline, type Vertex } from "../../models/efficiency/outline";
import type { Plot, Trace } from "../plot";
import { ranking, type Scored } from "./scored";
import { sampleOf, type Study } from "./study";

const MOST_BARS = 30;

export const frontierOption = viewOption({
  ...columnListOption(
    "The two variables of the frontier's plot. Two inputs are shown per unit of the first output, and two outputs per unit of the first input.",
    "the first input and the first output",
  ),
  takes: "two headers, or names like input_1 and output_2",
  reading: false,
});

function chosenPair({ names, inputs }: Study, given: string[] | undefined): number[] {
  if (!given) return [0, inputs];
  const aliases = names.map((_, k) => (k < inputs ? `input_${k + 1}` : `output_${k - inputs + 1}`));
  const known = [...aliases, ...names];
  const pair = given.map((word) => {
    const name = findName(word, known);
    if (name === undefined) throw unknownWord("frontier_columns", word, names);
    return known.indexOf(name) % names.length;
  });
  if (pair.length !== 2 || pair[0] === pair[1])
    throw wrongInput("frontier_columns", 'name two different variables, like "input_1 output_1".');
  // An input belongs on the horizontal axis.
  return pair[0] >= inputs && pair[1] < inputs ? pair.reverse() : pair;
}

/** Its first trace holds the units that score under 1 and its second the rest, both in row order. */
export function frontierPlot({ study, model, scores }: Scored, given: string[] | undefined): Plot {
  const { names, inputs, labels, rows } = study;
  const [a, b] = chosenPair(study, given);
  const ofInputs = b < inputs;
  const per = a < inputs === ofInputs ? (ofInputs ? inputs : 0) : undefined;
  const pairs = sampleOf(study).points.map((point): Vertex => {
    const divisor = per === undefined ? 1 : point[per] > 0 ? point[per] : NaN;
    return [point[a] / divisor, point[b] / divisor];
  });
  const drawable = pairs.filter(([x]) => !Number.isNaN(x));
  const outline =
    per === undefined ? productionOutline(pairs, model) : mixOutline(drawable, ofInputs, model);
  const isWhole =
    per === undefined ? names.length === 2 : names.length === 3 && model.returns === "constant";
  const points = (name: string, tone: Trace["tone"], efficient: boolean): Trace => {
    const units = scores.flatMap((score, unit) =>
      typeof score === "number" && score >= 1 === efficient ? [unit] : [],
    );
    return {
      ...{ name, tone, style: "points" },
      x: units.map((unit) => pairs[unit][0]),
      y: units.map((unit) => pairs[unit][1]),
      labels: units.map((unit) => textOf(labels[rows[unit]])),
    };
  };
  const title = (k: number): string =>
    per === undefined ? names[k] : `${names[k]} / ${names[per]}`;
  return {
    title: isWhole ? "Frontier" : "Frontier of this pair alone",
    x: { title: title(a) },
    y: { title: title(b) },
    traces: [
      points("others", "quiet", false),
      points("efficient", "first", true),
      {
        ...{ name: "frontier", style: "line", tone: "first" },
        x: outline.map(([x]) => x),
        y: outline.map(([, y]) => y),
      },
    ],
  };
}

export function rankingPlot(fit: Scored): Plot {
  const ranked = ranking(fit);
  const names = ranked.map(({ row }) => textOf(fit.study.labels[row]));
  // Bars of one name would be stacked.
  const bars = names.length <= MOST_BARS && new Set(names).size === names.length;
  return {
    title: "Scores, best first",
    x: { title: bars ? "unit" : "rank" },
    y: { title: "efficiency" },
    traces: [
      {
        name: "efficiency",
        style: bars ? "bars" : "line",
        x: bars ? names : ranked.map((_, i) => i + 1),
        y: ranked.map(({ score }) => score),
        labels: bars ? undefined : names,
      },
    ],
  };
}
