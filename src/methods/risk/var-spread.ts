import { counted, notAvailable, shown, wrongInput, type CellError } from "../../cells/cell";
import type { Entry } from "../../cells/result";
import { scenarioContributions } from "../../models/risk/historical";
import { sampleRisk, tailSize, type Risk } from "../../models/risk/measures";
import {
  ascendingLosses,
  RISK_FACTORS,
  SpreadSimulation,
  type RiskFactor,
} from "../../models/risk/spread";
import { clamp } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { mean, sum } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { describeBonds, readBonds } from "./bond-input";
import { joinCurves, readCurve, type CurveHistory } from "./curve-input";
import { spreadExample } from "./spread-example";
import { backtestRows, checkWork, settingsFor, spreadOptions } from "./spread-study";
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

type Split = Record<RiskFactor, Risk[] | CellError>;

function partOfSplit(part: Split[RiskFactor], i: number): [valueAtRisk: Entry, shortfall: Entry] {
  return Array.isArray(part) ? [part[i].valueAtRisk, part[i].shortfall] : [part, part];
}

const curve = { read: readCurve, describe: ({ description }: CurveHistory) => description };

export const varSpread = defineMethod({
  name: "VAR_SPREAD",
  title: "Value at risk of bonds, with spread risk",
  group: "Measure market risk",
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
  options: spreadOptions,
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
