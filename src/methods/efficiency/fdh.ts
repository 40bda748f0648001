import { defineMethod } from "../define";
import { EXAMPLE_NOTE, exampleTable, sidesOf } from "./example";
import {
  DATA_DETAILS,
  HULL_HEADLINE,
  HULL_REPORT,
  hullOptions,
  hullPlots,
  scaleTable,
  scoreHull,
} from "./hull";
import { scoredTables, scoredValues, scoreWarnings } from "./scored";
import { sideInputs } from "./sides";
import { MOST_CELLS, MOST_VARIABLES } from "./study";

export const fdh = defineMethod({
  name: "FDH",
  title: "Free disposal hull",
  group: "Compare efficiency",
  keywords: "fdh efficiency frontier benchmark dominance peers targets nonconvex",
  details: [
    `Compares each unit with single real units, never with a mix, so its scores are at least those of DEA. Under other returns than variable the one peer may be scaled. Up to ${MOST_VARIABLES} inputs and outputs.`,
    ...DATA_DETAILS,
    "Several peers may give the same score. QF takes the one that leaves the largest sum of slacks, each as a share of its column's largest value. The hull is not convex, so it has no weights and no cross-efficiency.",
  ],
  literature: [
    "Härdle and Jeong (2005), Nonparametric Productivity Analysis, in Statistical Tools for Finance and Insurance.",
    "Deprins, Simar and Tulkens (1984), Measuring Labor Inefficiency in Post Offices.",
    "Kerstens and Vanden Eeckaut (1999), Estimating Returns to Scale Using Non-Parametric Deterministic Technologies.",
  ],
  options: hullOptions,
  inputs: sideInputs,
  arguments: ["inputs", "outputs"],
  maxCells: MOST_CELLS,
  compute: (data, settings, job) => scoreHull("free", data, settings, job),

  plain: "efficiency",
  headline: HULL_HEADLINE,
  values: scoredValues,
  tables: { ...scoredTables, scale: scaleTable },
  warnings: scoreWarnings,
  plots: hullPlots,
  report: HULL_REPORT,
  example: { note: EXAMPLE_NOTE, arguments: () => sidesOf(exampleTable()) },
});
