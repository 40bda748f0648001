import { counted, shown, textOf, wrongInput } from "../../cells/cell";
import { choiceOption } from "../../cells/option";
import type { Entry } from "../../cells/result";
import type { OrReason } from "../../models/efficiency/assess";
import { productivityChanges, ratioOf, type Change } from "../../models/efficiency/malmquist";
import { RETURNS, type Model } from "../../models/efficiency/technology";
import { NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import { mean, sorted } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { EXAMPLE_NOTE, examplePanel } from "./example";
import { radialModel, radialOptions, RETURNS_HELP } from "./model-options";
import { panelOptions, periodsInput, readPanel, type PanelStudy } from "./panel";
import { sideInputs } from "./sides";
import { MOST_CELLS, sampleOf } from "./study";
import { entryOf, studyValues } from "./unit-rows";

/** A row of the result. A gap leaves it without an earlier row, or without data in one of the two. */
interface Link {
  row: number;
  earlier?: number;
  from: number;
  to: number;
}

interface Fit extends PanelStudy {
  model: Model;
  links: Link[];
  changes: OrReason<Change>[];
}

function linksOf({ study, histories, periodOfRow }: PanelStudy, bridge: boolean): Link[] {
  const complete = new Set(study.rows);
  return histories.flatMap((history) => {
    const rows = bridge ? history.filter((row) => complete.has(row)) : history;
    return rows.slice(1).map((row, i): Link => {
      const [last, to] = [periodOfRow[rows[i]], periodOfRow[row]];
      return bridge || last === to - 1
        ? { row, earlier: rows[i], from: last, to }
        : { row, from: to - 1, to };
    });
  });
}

function changesOf(panel: PanelStudy, links: Link[], model: Model, job: Job): OrReason<Change>[] {
  const { study, periodOfRow, periods } = panel;
  const observations = new Map(Array.from(study.rows, (row, i) => [row, i]));
  const steps = links.map(({ row, earlier = -1 }) => ({
    from: observations.get(earlier) ?? -1,
    to: observations.get(row) ?? -1,
  }));
  const changes = productivityChanges(
    { ...sampleOf(study), periods: Array.from(study.rows, (row) => periodOfRow[row]) },
    steps.filter(({ from, to }) => from >= 0 && to >= 0),
    model,
    job,
  );
  let next = 0;
  return steps.map(({ from, to }, i) => {
    if (from >= 0 && to >= 0) return changes[next++];
    const period = shown(periods[to < 0 ? links[i].to : links[i].from]);
    return `This unit lacks data for ${period}. "gaps=bridge" compares across the gap.`;
  });
}

function linkRows(
  { study, periods, links, changes }: Fit,
  width: number,
  results: (change: Change, link: number) => OrReason<number>[],
): Entry[][] {
  return links.map(({ row, from, to }, i) => {
    const change = changes[i];
    const entries =
      typeof change === "string" ? Array<string>(width).fill(change) : results(change, i);
    return [study.labels[row], periods[from], periods[to], ...entries.map(entryOf)];
  });
}

/** Geometric means over the same rows, those with an index from one period to the next. */
function means({ links, changes }: Fit, to?: number): { count: number; parts: number[] } {
  const whole = changes.filter(
    (change, i): change is Change =>
      typeof change !== "string" &&
      typeof change.index === "number" &&
      links[i].from === links[i].to - 1 &&
      links[i].to === (to ?? links[i].to),
  );
  const parts = (["index", "catchUp", "frontierShift"] as const).map((part) =>
    Math.exp(mean(sorted(whole.map((change) => Math.log(Number(change[part])))))),
  );
  return { count: whole.length, parts };
}

const PARTS = ["malmquist", "catch_up", "frontier_shift"];

export const deaMalmquist = defineMethod({
  name: "DEA_MALMQUIST",
  title: "Malmquist productivity index",
  group: "Compare efficiency",
  keywords: "dea productivity growth panel catching up frontier shift technical change tfp",
  details: [
    "Measures each unit's change in productivity from one period to the next, as the product of catching up with the frontier and the shift of the frontier itself. Above 1 is an improvement, in either orientation.",
    'Give a row for each unit in each period, in any order, with the names of the units beside the inputs or beside the periods. Periods are numbers, dates, or text like "2024 Q1". Each period\'s frontier is made of all the units that have data in it.',
    "Returns are constant by default, since only then is the index a measure of productivity, and the same in both orientations. Under other returns a unit may be infeasible against the other period's frontier; it then keeps only its catch_up.",
  ],
  literature: [
    "Färe, Grosskopf, Norris and Zhang (1994), Productivity Growth, Technical Progress, and Efficiency Change in Industrialized Countries.",
  ],
  options: {
    ...radialOptions,
    returns: choiceOption(RETURNS, { help: RETURNS_HELP, default: "constant" }),
    gaps: choiceOption(["mark", "bridge"], {
      help: "Where a unit lacks the period before: show #N/A, or compare with the last period that it has.",
      default: "mark",
    }),
    ...panelOptions,
  },
  inputs: { ...sideInputs, periods: periodsInput },
  arguments: ["inputs", "outputs", "periods"],
  maxCells: MOST_CELLS,

  compute(data, settings, job): Fit {
    const model = radialModel(settings);
    const panel = readPanel(data, model, settings);
    const links = linksOf(panel, settings.gaps === "bridge");
    if (links.length === 0) {
      throw wrongInput(
        "periods",
        "no unit has data in two periods. Give a row for each unit in each period, under the same name.",
      );
    }
    return { ...panel, model, links, changes: changesOf(panel, links, model, job) };
  },

  plain: "changes",
  headline: { mean_malmquist: "Mean index", mean_frontier_shift: "Mean frontier shift" },
  values: {
    ...Object.fromEntries(
      PARTS.map((part, i) => [
        `mean_${part}`,
        {
          help: `The geometric mean of ${part}, over the indices from one period to the next.`,
          value: (fit: Fit) => means(fit).parts[i],
        },
      ]),
    ),
    unit_count: { help: "The number of units.", value: ({ histories }) => histories.length },
    period_count: { help: "The number of periods.", value: ({ periods }) => periods.length },
    ...studyValues,
  },
  tables: {
    changes: {
      help: "A row for each unit and each of its periods but the first. malmquist is catch_up times frontier_shift.",
      columns: ["unit", "from", "to", ...PARTS],
      rows: (fit) => linkRows(fit, 3, (of) => [of.index, of.catchUp, of.frontierShift]),
    },
    periods: {
      help: "Geometric means from each period to the next, over the units that have an index.",
      columns: ["from", "to", ...PARTS, "units"],
      rows: (fit) =>
        fit.periods.slice(1).map((period, i) => {
          const { count, parts } = means(fit, i + 1);
          return [fit.periods[i], period, ...parts, count];
        }),
    },
    scale: {
      help: "catch_up as the product of the change under variable returns and the change in scale efficiency.",
      columns: ["unit", "from", "to", "catch_up", "pure_change", "scale_change"],
      rows(fit, job) {
        if (fit.model.returns !== "constant")
          throw new NoAnswer('output: "scale" needs "returns=constant".');
        const variable = changesOf(fit, fit.links, { ...fit.model, returns: "variable" }, job);
        return linkRows(fit, 3, ({ catchUp }, i) => {
          const change = variable[i];
          const pure = typeof change === "string" ? change : change.catchUp;
          return [catchUp, pure, ratioOf([catchUp], [pure])];
        });
      },
    },
    scores: {
      help: "The four scores behind each index. from_on_to is the earlier data against the later frontier.",
      columns: ["unit", "from", "to", "from_on_from", "to_on_to", "from_on_to", "to_on_from"],
      rows: (fit) => linkRows(fit, 4, ({ own, crossed }) => [...own, ...crossed]),
    },
  },
  warnings({ study, changes }) {
    const lacking = changes.filter((of) => typeof of === "string" || typeof of.index === "string");
    const warning = `No index in ${counted(lacking.length, "row")}; each cell gives the reason.`;
    return [...study.warnings, ...(lacking.length ? [warning] : [])];
  },
  plots(fit) {
    const steps = fit.periods.slice(1).map((_, i) => means(fit, i + 1).parts);
    const traces = PARTS.map((name, part) => {
      let level = 1;
      const y = [1, ...steps.map((step) => (level *= step[part]))];
      return { name, style: "line" as const, x: fit.periods.map(textOf), y };
    });
    return [
      {
        title: "Mean change since the first period",
        x: { title: "period" },
        y: { title: "index" },
        traces,
      },
    ];
  },
  report: { tables: ["periods", "scale"] },
  example: { note: `${EXAMPLE_NOTE} They are followed for three years.`, arguments: examplePanel },
});
