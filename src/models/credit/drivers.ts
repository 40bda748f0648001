import { mean } from "../../numerics/statistics";
import { byClass, firmAt, flagsAt, thinned, type Firms } from "./firms";
import { accuracyRatio } from "./power";
import { encodeFirm, type Preparation } from "./preparation";
import type { Machine } from "./svm/machine";
import { Scorer } from "./svm/scorer";

/** All that turns a firm's ratios into a score. */
export interface Scoring {
  preparation: Preparation;
  machine: Machine;
}

export function scoreFunction({ preparation, machine }: Scoring): (firm: Float64Array) => number {
  const scorer = new Scorer(machine);
  return (firm) => scorer.score(encodeFirm(preparation, firm));
}

export interface Explained {
  score: number;
  /** For each ratio, how far the score lies above what it would be with that ratio typical. */
  effects: Float64Array;
}

export function explainer({ preparation, machine }: Scoring): (firm: Float64Array) => Explained {
  const scorer = new Scorer(machine);
  return (firm) => {
    const score = scorer.score(encodeFirm(preparation, firm));
    const effects = preparation.typical.map((typical, j) =>
      firm[j] === typical
        ? 0
        : score - scorer.variant(encodeFirm(preparation, firm.with(j, typical))),
    );
    return { score, effects };
  };
}

export interface Importance {
  /** The fall of the accuracy ratio when the ratio is held at its typical value. */
  accuracyLoss: number;
  /** The mean size of its effect on a score. */
  meanEffect: number;
}

/** Measured on at most `most` held-out firms of each class. */
export function importanceOf(
  scoring: Scoring,
  firms: Firms,
  heldOut: number[],
  most: number,
): Importance[] {
  const rows = byClass(firms.defaulted, heldOut).flatMap((members) => thinned(members, most));
  const flags = flagsAt(firms.defaulted, rows);
  const explain = explainer(scoring);
  const explained = rows.map((row) => explain(firmAt(firms.ratios, row)));
  const powerOf = (scoreOf: (firm: Explained) => number): number =>
    accuracyRatio(Float64Array.from(explained, scoreOf), flags);
  const full = powerOf(({ score }) => score);
  return firms.ratios.map((_, j) => ({
    accuracyLoss: full - powerOf(({ score, effects }) => score - effects[j]),
    meanEffect: mean(explained.map(({ effects }) => Math.abs(effects[j]))),
  }));
}
