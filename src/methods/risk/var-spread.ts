import { counted, notAvailable, shown, wrongInput, type CellError } from "../../cells/cell";
import { levelOption } from "../../cells/market-options";
import { choiceOption, numberOption, viewOption, type Settings } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { COMPOUNDINGS, paymentsOf, type Bond } from "../../models/risk/bonds";
import { scenarioContributions } from "../../models/risk/historical";
import { sampleRisk, tailSize, type Risk } from "../../models/risk/measures";
import {
  ascendingLosses,
  extraRows,
  RISK_FACTORS,
  SpreadSimulation,
  type RiskFactor,
  type SpreadSettings,
} from "../../models/risk/spread";
import { clamp } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import type { Job } from "../../numerics/job";
import { mean, sum } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { bondOptions, describeBonds, readBonds } from "./bond-input";
import {
  curveOptions,
  joinCurves,
  readCurve,
  type CurveHistory,
  type JoinedCurves,
} from "./curve-input";
import { spreadExample } from "./spread-example";
import { horizonOption, lambdaOption, meanOption, scenariosNeeded } from "./var-options";
import {
  CONTRIBUTIONS,
  distributionTable,
  lossBars,
  lossPlot,
  percent,
  RISK_HEADLINE,
  riskTable,
  riskValues,
} from "./var-outputs";

const USUAL_WINDOW = 250;
/** Payments times scenarios times days. */
const MOST_VALUATIONS = 2e9;

const options = {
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

function settingsFor(rows: number, given: Settings<typeof options>): SpreadSettings {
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

function checkWork(bonds: Bond[], scenarios: number, yearsAgo = 0): void {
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
function backtestRows(
  { curves, bonds, used }: Study,
  job: Job,
  { risk_factor, level: [level], rows_per_year = Infinity }: Settings<typeof options>,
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

type Split = Record<RiskFactor, Risk[] | CellError>;

function partOfSplit(part: Split[RiskFactor], i: number): [valueAtRisk: Entry, shortfall: Entry] {
  return Array.isArray(part) ? [part[i].valueAtRisk, part[i].shortfall] : [part, part];
}

const curve = { read: readCurve, describe: ({ description }: CurveHistory) => description };

export const varSpread = defineMethod({
  name: "VAR_SPREAD",
  title: "Value at risk of bonds, with spread risk",
  group: "Market risk",
  keywords:
    "var expected shortfall es bond credit spread yield curve historical simulation interest rate",
  details: [
    'Applies past changes of the yield curve to the latest one, and revalues every payment of the bonds at linearly interpolated zero yields. "output=split" shows the risk from the benchmark and from the spread, alone and together.',
    'Of N scenarios, the value at risk is the loss of rank ⌊N(1 − level)⌋ + 1 from the top. "mean=zero" is the mean-adjusted variant and "volatility=ewma" the volatility-updated one. Both measures are positive for a loss, in the units of the face amounts.',
    "The curves are matched by date. A bond's maturity is in years from the latest date, its face is negative for a short position, and its coupon is a yearly rate, paid once a year unless frequency says otherwise. Without headers, the columns are maturity, face, coupon and frequency.",
    '"output=backtest" repeats the forecast on each earlier row, beside the profit that followed. VAR_TEST tests those two columns.',
  ],
  literature: [
    "Frisch and Knöchlein (2002), Quantification of Spread Risk by Means of Historical Simulation, in Applied Quantitative Finance.",
  ],
  options,
  inputs: { yields: curve, benchmark: curve, bonds: { read: readBonds, describe: describeBonds } },
  arguments: ["yields", "benchmark", "bonds", "level"],
  maxCells: 1_000_000,

  compute({ yields, benchmark, bonds }, settings) {
    const curves = joinCurves(yields, benchmark);
    const used = settingsFor(curves.keys.length, settings);
    checkWork(bonds, 7 * used.window);
    const simulation = new SpreadSimulation(curves, used);
    const day = { bonds, row: curves.keys.length - 1, yearsAgo: 0 };
    const risksOf = (ascending: Float64Array): Risk[] =>
      settings.level.map((level) => sampleRisk(ascending, level));
    const sets = simulation.scenarios(day, settings.risk_factor);
    const losses = ascendingLosses(sets);
    if (losses[0] === losses[losses.length - 1])
      throw wrongInput(
        "yields",
        "every scenario has the same loss, so there is no risk to measure.",
      );
    const risks = risksOf(losses);
    const parts = settings.level.map((level) =>
      sets
        .map((set) => scenarioContributions(set, sampleRisk(ascendingLosses([set]), level)))
        .reduce((all, more) => all.map((part, j) => part + more[j])),
    );
    // A spread that touches zero must not take the other answers with it.
    const attempt = (factor: RiskFactor): Split[RiskFactor] => {
      try {
        return risksOf(ascendingLosses(simulation.scenarios(day, factor)));
      } catch (error) {
        if (error instanceof NoAnswer) return notAvailable(error.message);
        throw error;
      }
    };
    const split = Object.fromEntries(
      RISK_FACTORS.map((factor) => [factor, attempt(factor)]),
    ) as Split;
    const bars = lossBars(losses, risks, clamp(Math.round(1.5 * Math.sqrt(losses.length)), 10, 80));
    return {
      curves,
      bonds,
      used,
      losses,
      risks,
      parts,
      split,
      bars,
      values: simulation.values(day),
    };
  },

  plain: "var",
  headline: {
    ...RISK_HEADLINE,
    benchmark_var: "From the benchmark",
    spread_var: "From the spread",
  },
  values: {
    ...riskValues,
    benchmark_var: {
      help: "The value at risk if only the benchmark moves.",
      value: ({ split, risks }) => risks.map((_, i) => partOfSplit(split.benchmark, i)[0]),
    },
    spread_var: {
      help: "The value at risk if only the spread moves.",
      value: ({ split, risks }) => risks.map((_, i) => partOfSplit(split.spread, i)[0]),
    },
    mean_loss: { help: "The mean loss of all scenarios.", value: ({ losses }) => mean(losses) },
    portfolio_value: {
      help: "The present value of the bonds, with accrued interest.",
      value: ({ values }) => sum(values),
    },
    date: {
      help: "The latest row that both curves share.",
      value: ({ curves }) => curves.keys.at(-1),
    },
    window: { help: "The number of scenarios.", value: ({ used }) => used.window },
    observations: {
      help: "The rows that both curves share.",
      value: ({ curves }) => curves.keys.length,
    },
    skipped: {
      help: "The rows of yields left out for a gap in either curve.",
      value: ({ curves }) => curves.skipped,
    },
  },
  tables: {
    risk: riskTable,
    split: {
      help: "Both measures under each choice of risk factor.",
      columns: ["risk_factor", "var", "es", "level"],
      rows: ({ split, risks }) =>
        risks.flatMap(({ level }, i) =>
          RISK_FACTORS.map((factor) => [factor, ...partOfSplit(split[factor], i), level]),
        ),
    },
    contributions: {
      ...CONTRIBUTIONS,
      rows: ({ bonds, values, risks, parts }) =>
        risks.flatMap(({ shortfall, level }, i) =>
          bonds.map(({ name }, j) => [
            name,
            parts[i][j],
            parts[i][j] / shortfall,
            values[j],
            level,
          ]),
        ),
    },
    distribution: distributionTable,
    backtest: {
      help: "At the first level, each past forecast beside the profit that the simulated factors then brought.",
      columns: ["date", "pnl", "var", "exceeded"],
      rows: backtestRows,
    },
  },
  warnings({ curves, bonds, losses, risks, split }) {
    const beyond = tailSize(losses.length, Math.max(...risks.map(({ level }) => level))) - 1;
    const longest = Math.max(...curves.maturities);
    const [full, both] = [split.yield, split.simultaneous].map((part) =>
      Number(partOfSplit(part, 0)[1]),
    );
    const notes: [boolean, string][] = [
      [
        curves.endsEarly,
        "The benchmark ends before the yields, so the result is for its last date.",
      ],
      [
        bonds.some(({ maturity }) => maturity > longest),
        `The curve ends at ${shown(longest)} years, and later payments are given its last yield.`,
      ],
      [
        both > 2 * full,
        'Benchmark and spread together give over twice the risk of the yield, as happens to relative changes near zero. Try "changes=absolute".',
      ],
      [
        beyond < 5,
        `The tail holds only ${counted(beyond, "scenario")}, so both measures are rough.`,
      ],
    ];
    return notes.filter(([applies]) => applies).map(([, note]) => note);
  },
  plots: (fit) => [
    {
      title: `Value at risk at ${percent(fit.risks[0].level)}, by risk factor`,
      x: { title: "risk factor" },
      y: { title: "value at risk" },
      traces: [
        {
          name: "value at risk",
          style: "bars",
          tone: "first",
          x: [...RISK_FACTORS],
          y: RISK_FACTORS.map((factor) => Number(partOfSplit(fit.split[factor], 0)[0])),
        },
      ],
    },
    lossPlot("Losses in the past's scenarios", fit),
  ],

  report: { tables: ["split", "contributions"] },
  example: spreadExample,
});
