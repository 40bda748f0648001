import { counted, wrongInput } from "../../cells/cell";
import { levelOption } from "../../cells/market-options";
import { choiceOption, numberOption, viewOption, type Settings } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { COMPOUNDINGS, paymentsOf, type Bond } from "../../models/risk/bonds";
import { sampleRisk } from "../../models/risk/measures";
import {
  ascendingLosses,
  extraRows,
  RISK_FACTORS,
  SpreadSimulation,
  type SpreadSettings,
} from "../../models/risk/spread";
import type { Job } from "../../numerics/job";
import { sum } from "../../numerics/statistics";
import { bondOptions } from "./bond-input";
import { curveOptions, type JoinedCurves } from "./curve-input";
import { horizonOption, lambdaOption, meanOption, scenariosNeeded } from "./var-options";

// The settings of VAR_SPREAD, and its backtest.

const USUAL_WINDOW = 250;
/** Payments times scenarios times days. */
const MOST_VALUATIONS = 2e9;

export const spreadOptions = {
  level: levelOption,
  risk_factor: choiceOption(RISK_FACTORS, {
    help: "What moves: the whole yield, the benchmark, the spread, or both of these. conservative adds the losses from both in order of size.",
    default: "yield",
  }),
  changes: choiceOption(["relative", "absolute"], {
    help: "How past changes carry over to today. Relative ones need positive levels, well away from zero.",
    default: "relative",
  }),
  volatility: choiceOption(["constant", "ewma"], {
    help: "With ewma, each past change is rescaled from the volatility of its day to the latest.",
    default: "constant",
  }),
  lambda: lambdaOption,
  mean: {
    ...meanOption,
    help: "With zero, each maturity's mean change is taken off its scenarios.",
  },
  horizon: horizonOption("How many rows ahead. The scenarios are overlapping runs of that length."),
  window: numberOption({
    help: "The number of scenarios, which are the latest changes.",
    otherwise: `${USUAL_WINDOW}, or all if there are fewer`,
    whole: true,
    min: 20,
  }),
  compounding: choiceOption(COMPOUNDINGS, { help: "Of the yields.", default: "continuous" }),
  rows_per_year: viewOption(
    numberOption({
      help: "Lets the bonds age in the backtest: this many rows earlier, they had a year more to run.",
      otherwise: "maturities stay as they are",
      min: 1,
    }),
  ),
  ...curveOptions,
  ...bondOptions,
};

export function settingsFor(rows: number, given: Settings<typeof spreadOptions>): SpreadSettings {
  const { horizon, compounding, level } = given;
  const lambda = given.volatility === "ewma" ? given.lambda : undefined;
  const extra = extraRows({ horizon, lambda });
  const least = Math.max(20, scenariosNeeded(level, 1));
  const window = given.window ?? Math.max(least, Math.min(USUAL_WINDOW, rows - extra));
  if (window < least) {
    throw wrongInput(
      "window",
      `the level ${Math.max(...level)} lies beyond the worst of ${window} scenarios. Use at least ${least}.`,
    );
  }
  if (window + extra > rows) {
    throw wrongInput(
      given.window ? "window" : "yields",
      `the two curves share ${counted(rows, "complete row")}, but ${counted(window, "scenario")} need ${window + extra}.`,
    );
  }
  const relative = given.changes === "relative";
  return { window, horizon, lambda, compounding, relative, zeroMean: given.mean === "zero" };
}

export function checkWork(bonds: Bond[], scenarios: number, yearsAgo = 0): void {
  const work = scenarios * sum(bonds.map((bond) => paymentsOf(bond, yearsAgo).length));
  if (work <= MOST_VALUATIONS) return;
  throw wrongInput(
    "bonds",
    `their payments would be valued ${counted(work, "time")}, but the limit is ${counted(MOST_VALUATIONS, "time")}. Use fewer rows or bonds.`,
  );
}

interface Study {
  curves: JoinedCurves;
  bonds: Bond[];
  used: SpreadSettings;
}

/** Forecasts do not overlap, and the last ends with the data. */
export function backtestRows(
  { curves, bonds, used }: Study,
  job: Job,
  { risk_factor, level: [level], rows_per_year = Infinity }: Settings<typeof spreadOptions>,
): Entry[][] {
  const last = curves.keys.length - 1;
  const count = Math.floor((last + 1 - used.window - extraRows(used)) / used.horizon);
  if (count < 1)
    throw wrongInput(
      "output",
      "a backtest needs rows after the first window. Use a shorter window.",
    );
  checkWork(bonds, count * used.window, last / rows_per_year);
  const simulation = new SpreadSimulation(curves, used);
  return Array.from({ length: count }, (_, k) => {
    if (k % 20 === 0) job.progress(k / count, "Backtesting");
    const row = last - (count - k) * used.horizon;
    const day = { bonds, row, yearsAgo: (last - row) / rows_per_year };
    const { valueAtRisk } = sampleRisk(
      ascendingLosses(simulation.scenarios(day, risk_factor)),
      level,
    );
    const loss = simulation.realisedLoss(day, risk_factor);
    return [curves.keys[row + used.horizon], -loss, valueAtRisk, Number(loss > valueAtRisk)];
  });
}
