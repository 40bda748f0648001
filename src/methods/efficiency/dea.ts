import { counted } from "../../cells/cell";
import { crossEfficiencies } from "../../models/efficiency/cross";
import { NoAnswer } from "../../numerics/failure";
import { defineMethod } from "../define";
import { EXAMPLE_NOTE, exampleTable, sidesOf } from "./example";
import {
  checkRadial,
  DATA_DETAILS,
  HULL_HEADLINE,
  HULL_REPORT,
  hullOptions,
  hullPlots,
  scaleTable,
  scoreHull,
} from "./hull";
import { scoredTables, scoredValues, scoreWarnings, weightsTable } from "./scored";
import { sideInputs } from "./sides";
import { MOST_CELLS, MOST_VARIABLES, sampleOf } from "./study";
import { unitRows } from "./unit-rows";

/** Every unit appraises every other. */
const MOST_CROSS_UNITS = 50_000;

export const dea = defineMethod({
  name: "DEA",
  title: "Data envelopment analysis",
  group: "Compare efficiency",
  keywords:
    "dea efficiency frontier benchmark peers targets slacks ccr bcc sbm super cross scale branches productivity",
  details: [
    `Compares each unit with the best weighted mixes of all the units. A score of 0.8 means that a mix makes the same outputs with 80% of every input; under output orientation, that the unit makes 80% of what a mix makes from its inputs. Only super-efficiency passes 1. Up to ${MOST_VARIABLES} inputs and outputs.`,
    ...DATA_DETAILS,
    "Scores are unique, but peers, slacks, targets and weights need not be: ties in the data can leave several equally good answers, and an efficient unit nearly always has many sets of weights. QF gives one of them. The second stage takes the largest sum of slacks, each as a share of its column's largest value.",
  ],
  literature: [
    "Härdle and Jeong (2005), Nonparametric Productivity Analysis, in Statistical Tools for Finance and Insurance.",
    "Charnes, Cooper and Rhodes (1978), Measuring the Efficiency of Decision Making Units.",
    "Andersen and Petersen (1993), A Procedure for Ranking Efficient Units in Data Envelopment Analysis.",
    "Cooper, Park and Pastor (1999), RAM: A Range Adjusted Measure of Inefficiency.",
    "Tone (2001), A Slacks-Based Measure of Efficiency in Data Envelopment Analysis.",
  ],
  options: hullOptions,
  inputs: sideInputs,
  arguments: ["inputs", "outputs"],
  maxCells: MOST_CELLS,
  compute: (data, settings, job) => scoreHull("convex", data, settings, job),

  plain: "efficiency",
  headline: HULL_HEADLINE,
  values: scoredValues,
  tables: {
    ...scoredTables,
    weights: weightsTable,
    scale: scaleTable,
    cross: {
      help: "Each unit's mean score under the weights of every unit. Where a unit has a choice of weights, it takes those kindest to the mean unit.",
      columns: ["unit", "cross_efficiency"],
      rows(fit, job) {
        checkRadial(fit, "cross");
        if (fit.scores.length > MOST_CROSS_UNITS)
          throw new NoAnswer(`output: "cross" takes at most ${counted(MOST_CROSS_UNITS, "unit")}.`);
        const scores = crossEfficiencies(sampleOf(fit.study), fit.model, job);
        return unitRows(fit.study, scores, 1, (score) => [score]);
      },
    },
  },
  warnings: scoreWarnings,
  plots: hullPlots,
  report: HULL_REPORT,
  example: { note: EXAMPLE_NOTE, arguments: () => sidesOf(exampleTable()) },
});
