import { partOf, type Job } from "../../numerics/job";
import { scoreUnits, type OrReason } from "./assess";
import { SAME_SCORE, type Model, type Sample } from "./technology";

export interface Scale {
  efficiency: number;
  kind: "constant" | "increasing" | "decreasing";
  constant: number;
  variable: number;
}

/** Scale efficiency, and the kind of returns by the test of Färe, Grosskopf and Lovell (1985). */
export function scaleOfUnits(sample: Sample, model: Model, job: Job): OrReason<Scale>[] {
  const [constants, variables, decreasings] = (["constant", "variable", "decreasing"] as const).map(
    (returns, i) => scoreUnits(sample, { ...model, returns }, partOf(job, i / 3, (i + 1) / 3)),
  );
  return constants.map((constant, unit) => {
    const [variable, decreasing] = [variables[unit], decreasings[unit]];
    if (typeof constant === "string") return constant;
    if (typeof variable === "string") return variable;
    if (typeof decreasing === "string") return decreasing;
    if (constant >= variable * (1 - SAME_SCORE))
      return { efficiency: 1, kind: "constant", constant, variable };
    // The score under decreasing returns is always one of the other two.
    const kind = variable - decreasing < decreasing - constant ? "decreasing" : "increasing";
    return { efficiency: constant / variable, kind, constant, variable };
  });
}
