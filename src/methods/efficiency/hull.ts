import { scoreUnits } from "../../models/efficiency/assess";
import { scaleOfUnits } from "../../models/efficiency/scale";
import type { Model } from "../../models/efficiency/technology";
import type { Settings } from "../../cells/option";
import { NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import type { TableOutput } from "../define";
import type { Plot } from "../plot";
import { frontierOption, frontierPlot, rankingPlot } from "./frontier";
import { modelOf, modelOptions } from "./model-options";
import type { Scored } from "./scored";
import { sideOptions, type Side } from "./sides";
import { readStudy, sampleOf, unitWithoutInput } from "./study";
import { unitRows } from "./unit-rows";

// What DEA and FDH share.

export const hullOptions = { ...modelOptions, frontier_columns: frontierOption, ...sideOptions };

type HullSettings = Settings<typeof hullOptions>;

export function scoreHull(
  hull: Model["hull"],
  { inputs, outputs }: { inputs: Side; outputs: Side },
  settings: HullSettings,
  job: Job,
): Scored {
  const model = modelOf(hull, settings);
  const study = readStudy(inputs, outputs, model, settings);
  return { study, model, scores: scoreUnits(sampleOf(study), model, job) };
}

/** Scale and cross-efficiency compare radial scores, also on other units' terms. */
export function checkRadial({ study, model }: Scored, output: string): void {
  if (model.measure !== "radial") throw new NoAnswer(`output: "${output}" needs "model=radial".`);
  if (study.values.some((value) => value < 0))
    throw new NoAnswer(`output: "${output}" has no meaning for data with negative values.`);
}

export const scaleTable: TableOutput<Scored> = {
  help: "The score under constant returns over that under variable returns, and the kind of returns where the unit meets the frontier: increasing means that it is too small.",
  columns: ["unit", "scale_efficiency", "returns", "constant_efficiency", "variable_efficiency"],
  rows(fit, job) {
    checkRadial(fit, "scale");
    if (unitWithoutInput(fit.study) >= 0)
      throw new NoAnswer('output: "scale" has no meaning while a unit uses no input at all.');
    return unitRows(fit.study, scaleOfUnits(sampleOf(fit.study), fit.model, job), 4, (scale) => [
      scale.efficiency,
      scale.kind,
      scale.constant,
      scale.variable,
    ]);
  },
};

export function hullPlots(fit: Scored, settings: HullSettings): Plot[] {
  return [frontierPlot(fit, settings.frontier_columns), rankingPlot(fit)];
}

export const HULL_HEADLINE = { efficient: "Efficient units", mean_efficiency: "Mean efficiency" };

export const HULL_REPORT = { tables: ["ranking", "targets", "slacks", "peers", "scale"] };

export const DATA_DETAILS = [
  'Give a row for each unit, and a column for each input or output. One table can be both arguments, with "input_columns=staff rent; output_columns=loans".',
  "Scores do not depend on the units of a column, nor on the order of the rows. A unit with a missing value is left out, and its row shows #N/A. Negative values need variable returns, and must lie on the side that the orientation leaves alone; model=additive takes them on both sides.",
];
