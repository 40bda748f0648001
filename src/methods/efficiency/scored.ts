import { counted, notAvailable } from "../../cells/cell";
import type { Entry } from "../../cells/result";
import { projectUnits, weighUnits, type OrReason } from "../../models/efficiency/assess";
import type { Model, Projection } from "../../models/efficiency/technology";
import { NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import { mean, sorted } from "../../numerics/statistics";
import type { TableOutput, ValueOutput } from "../define";
import { sampleOf, type Study } from "./study";
import { byRow, studyValues, unitRows } from "./unit-rows";

// The outputs that DEA, FDH and DEA_SCORE share.

export interface Scored {
  study: Study;
  model: Model;
  scores: OrReason<number>[];
  /** The units that make the frontier, if they are not those of the study. */
  reference?: Study;
}

/** Solving again is quicker than sending every unit's solution between threads with each output. */
function projections({ study, model, reference }: Scored, job: Job): OrReason<Projection>[] {
  const others = reference && sampleOf(study).points;
  return projectUnits(sampleOf(reference ?? study), model, job, others);
}

function variableTable(help: string, pick: (of: Projection) => Float64Array): TableOutput<Scored> {
  return {
    help,
    columns: ["unit"],
    header: ({ study }) => ["unit", ...study.names],
    rows: (fit, job) =>
      unitRows(fit.study, projections(fit, job), fit.study.names.length, (of) => [...pick(of)]),
  };
}

/** The rows of the data from the best score down, with ties sharing the better rank. */
export function ranking({ study, scores }: Scored): { rank: number; row: number; score: number }[] {
  const scored = scores
    .flatMap((score, unit) => (typeof score === "number" ? [{ row: study.rows[unit], score }] : []))
    .sort((a, b) => b.score - a.score);
  let rank = 1;
  return scored.map((entry, i) => {
    if (scored[rank - 1].score - entry.score > 1e-12 * Math.abs(entry.score)) rank = i + 1;
    return { rank, ...entry };
  });
}

export const scoredTables: Record<string, TableOutput<Scored>> = {
  efficiency: {
    help: "Each unit's score. 1 is on the frontier.",
    columns: ["unit", "efficiency"],
    rows: ({ study, scores }) => unitRows(study, scores, 1, (score) => [score]),
  },
  ranking: {
    help: "The units that have a score, best first. unit_number counts the rows of data.",
    columns: ["rank", "unit", "efficiency", "unit_number"],
    rows: (fit) =>
      ranking(fit).map(({ rank, row, score }) => [rank, fit.study.labels[row], score, row + 1]),
  },
  targets: variableTable(
    "The efficient inputs and outputs for each unit: the radial step, and then the slacks.",
    ({ target }) => target,
  ),
  slacks: variableTable(
    "What can still be saved or added after any radial step, from the second stage.",
    ({ slacks }) => slacks,
  ),
  peers: {
    help: "Whom each unit should copy, heaviest first: the weighted peers add up to its target. Other sets of peers may do equally well.",
    columns: ["unit", "peer", "weight", "unit_number", "peer_number"],
    rows(fit, job) {
      const { labels, rows } = fit.reference ?? fit.study;
      return byRow(fit.study, projections(fit, job)).flatMap((result, row): Entry[][] => {
        const unit = fit.study.labels[row];
        if (typeof result !== "string" && result.peers.length > 0) {
          return result.peers
            .toSorted((a, b) => b.weight - a.weight)
            .map(({ unit: peer, weight }) => [
              unit,
              labels[rows[peer]],
              weight,
              row + 1,
              rows[peer] + 1,
            ]);
        }
        const none = notAvailable(
          typeof result === "string"
            ? result
            : "This unit has no peer: its target is to do nothing.",
        );
        return [[unit, none, none, row + 1, none]];
      });
    },
  },
  data: {
    help: "The inputs and outputs as they were read.",
    columns: ["unit"],
    header: ({ study }) => ["unit", ...study.names],
    rows: ({ study }) =>
      unitRows(study, sampleOf(study).points, study.names.length, (point) => [...point]),
  },
};

export const weightsTable: TableOutput<Scored> = {
  help: "The multipliers, under which no unit's weighted outputs plus the intercept exceed its weighted inputs. They are seldom unique for an efficient unit.",
  columns: ["unit"],
  header: ({ study }) => ["unit", ...study.names, "intercept"],
  rows({ study, model, reference }, job) {
    if (model.hull === "free")
      throw new NoAnswer('output: the free disposal hull has no weights. Use "hull=convex".');
    const others = reference && sampleOf(study).points;
    const faces = weighUnits(sampleOf(reference ?? study), model, job, others);
    return unitRows(study, faces, study.names.length + 1, (face) =>
      face ? [...face.weights, face.intercept] : [],
    );
  },
};

export function numbersAmong(scores: OrReason<number>[]): Float64Array {
  return sorted(scores.filter((score) => typeof score === "number"));
}

export const scoredValues: Record<string, ValueOutput<Scored>> = {
  efficient: {
    help: "How many units score 1 or more. A radial score of 1 can still leave slacks.",
    value: ({ scores }) => numbersAmong(scores).filter((score) => score >= 1).length,
  },
  mean_efficiency: {
    help: "The mean of the scores.",
    value: ({ scores }) => mean(numbersAmong(scores)),
  },
  lowest_efficiency: { help: "The lowest score.", value: ({ scores }) => numbersAmong(scores)[0] },
  unscored: {
    help: "How many units have all their values but no score, as when a programme is infeasible.",
    value: ({ scores }) => scores.length - numbersAmong(scores).length,
  },
  ...studyValues,
  orientation: { help: "The orientation that was used.", value: ({ model }) => model.orientation },
};

export function scoreWarnings({ study, scores, reference }: Scored): string[] {
  const numbers = numbersAmong(scores);
  const { rows, names, inputs } = reference ?? study;
  const advised = Math.max(3 * names.length, inputs * (names.length - inputs));
  return [
    ...study.warnings,
    ...(reference?.warnings.map((warning) => `Reference units: ${warning}`) ?? []),
    numbers.length < scores.length &&
      `No score for ${counted(scores.length - numbers.length, "unit")}; each cell gives the reason.`,
    numbers[0] === 0 &&
      "A score of 0 means that the unit's outputs can be had with no input. Check the zeros.",
    numbers[0] < 0 &&
      'A score is negative, since a slack exceeds the range of its column. "returns=variable" rules that out.',
    rows.length < advised &&
      `With under ${advised} units for ${names.length} inputs and outputs, many will look efficient.`,
  ].filter((text) => typeof text === "string");
}
