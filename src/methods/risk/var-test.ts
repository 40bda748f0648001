import { counted, shown, wrongInput, type Range } from "../../cells/cell";
import { levelOption } from "../../cells/market-options";
import { numbersOption } from "../../cells/option";
import {
  calibrate,
  impliedNormal,
  scenarioLaw,
  type ForecastLaw,
} from "../../models/risk/calibration";
import { sampleRisk } from "../../models/risk/measures";
import { normalQuantile } from "../../numerics/normal";
import { Random } from "../../numerics/random";
import { sorted } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { rounded, weekday } from "../example-data";
import { calibrationPlots } from "./calibration-plots";
import { forecastInputs, forecastOptions, pairForecasts, type Paired } from "./forecast-input";
import { scenariosNeeded } from "./var-options";
import {
  DAY_COLUMNS,
  dayRows,
  judge,
  periodOption,
  VERDICT_HEADLINE,
  verdictTables,
  verdictValues,
  verdictWarnings,
} from "./verdict";
import { verdictPlots } from "./verdict-plots";

const FEWEST_DAYS = 20;

interface Forecasts {
  /** One series for each level. */
  valuesAtRisk: Float64Array[];
  laws: ForecastLaw[];
  warnings: string[];
}

/** The days that have both a profit and a forecast. */
function testableDays({ days: { profits }, forecasts }: Paired): number[] {
  const days = Array.from(profits.keys()).filter(
    (t) => !Number.isNaN(profits[t]) && forecasts.some((column) => !Number.isNaN(column[t])),
  );
  if (days.length < FEWEST_DAYS) {
    throw wrongInput(
      "pnl",
      `found ${counted(days.length, "day")} with both a profit and a forecast, but the tests need ${FEWEST_DAYS}. Select the same days in both ranges.`,
    );
  }
  if (
    days.every((t) => profits[t] > 0) ||
    days.every((t) => profits[t] < 0) ||
    days.every((t) => profits[t] === profits[days[0]])
  ) {
    throw wrongInput(
      "pnl",
      "every number has the same sign, so these are not each day's profit or loss. Give the changes in value first, and the value at risk second.",
    );
  }
  return days;
}

function fromValuesAtRisk(paired: Paired, levels: number[]): Forecasts {
  if (levels.length > 1)
    throw wrongInput("level", `give the one level of these forecasts, not ${levels.length}.`);
  const days = testableDays(paired);
  const [given] = paired.forecasts;
  const negative = days.filter((t) => given[t] < 0).length;
  const turned = days.every((t) => given[t] <= 0);
  if (!turned && negative > days.length / 4) {
    throw wrongInput(
      "value_at_risk",
      `${negative} of ${counted(days.length, "value")} are negative and the others positive. Select the value at risk, as a positive number for a loss.`,
    );
  }
  const valuesAtRisk = turned ? given.map((limit) => -limit) : given;
  return {
    valuesAtRisk: [valuesAtRisk],
    laws: days.map((t) => impliedNormal(paired.days.profits[t], valuesAtRisk[t], levels[0])),
    warnings: turned
      ? ["The values at risk are negative, so they were read as quantiles of the profit."]
      : [],
  };
}

function fromScenarios(paired: Paired, levels: number[]): Forecasts {
  const { profits } = paired.days;
  const valuesAtRisk = levels.map(() => profits.map(() => NaN));
  const needed = scenariosNeeded(levels, 1);
  const laws = testableDays(paired).flatMap((t) => {
    const scenarios = sorted(
      paired.forecasts.map((column) => column[t]).filter((x) => !Number.isNaN(x)),
    );
    // A row of blanks may arrive as zeros.
    if (scenarios.every((profit) => profit === 0)) return [];
    if (scenarios.length < needed) {
      throw wrongInput(
        "value_at_risk",
        `a day has ${counted(scenarios.length, "scenario")}, but the level ${Math.max(...levels)} needs ${needed}. Give one row of scenarios for each day.`,
      );
    }
    const losses = scenarios.map((profit) => -profit).reverse();
    levels.forEach((level, i) => (valuesAtRisk[i][t] = sampleRisk(losses, level).valueAtRisk));
    return [scenarioLaw(profits[t], scenarios)];
  });
  return { valuesAtRisk, laws, warnings: [] };
}

/** Profits whose volatility drifts, and forecasts that follow it somewhat late. */
function exampleDays(): Range {
  const random = new Random(3);
  const deviation = (t: number): number => 10_000 * Math.exp(0.5 * Math.sin(t / 45));
  return Array.from({ length: 750 }, (_, t) => [
    weekday(t),
    rounded(deviation(t) * random.normal(), 0),
    rounded(normalQuantile(0.99) * deviation(t - 15), 0),
  ]);
}

export const varTest = defineMethod({
  name: "VAR_TEST",
  title: "Tests of value at risk forecasts",
  group: "Measure market risk",
  keywords:
    "var backtest validation kupiec christoffersen basel traffic light exceptions calibration brier score verification p-p q-q",
  details: [
    "Tests forecasts from any source against the profits that followed. Each value at risk stands beside the profit of the day that it was made for. Ranges that both have dates are matched by date, and others row by row. The table of VAR_BACKTEST can serve as both ranges.",
    "Kupiec's test asks whether exceedances are as frequent as promised, and Christoffersen's also whether they come in runs. The traffic light is the Basel Committee's, for the latest 250 days. None of these assumes a law for the profits.",
    "Kappa, the Brier and skill scores and the calibration plots need each day's whole law. From a value at risk it is taken to be normal around zero, so a right forecast of heavy tails shows a kappa under 1. With \"forecasts=scenarios\" it is the law of that day's scenarios.",
  ],
  literature: [
    "Härdle, Hlávka and Stahl (2006), On the Appropriateness of Inappropriate VaR Models.",
    "Frisch and Knöchlein (2002), Quantification of Spread Risk by Means of Historical Simulation, in Applied Quantitative Finance.",
  ],
  options: {
    level: levelOption,
    period: periodOption,
    cuts: {
      ...numbersOption({
        help: "The profits that part the events of the Brier score.",
        default: [],
        most: 20,
      }),
      otherwise: "±0.8 and ±1.25 standard deviations of pnl",
    },
    ...forecastOptions,
  },
  inputs: forecastInputs,
  arguments: ["pnl", "value_at_risk", "level"],
  maxCells: 2_200_000,

  compute(data, settings) {
    const paired = pairForecasts(data.pnl, data.value_at_risk, settings);
    const { days } = paired;
    const { valuesAtRisk, laws, warnings } =
      settings.forecasts === "var"
        ? fromValuesAtRisk(paired, settings.level)
        : fromScenarios(paired, settings.level);
    const spread = laws.filter(({ deviation }) => deviation > 0 && deviation < Infinity);
    if (spread.length === 0)
      throw wrongInput(
        "value_at_risk",
        "no forecast holds any risk. Check the range and the level.",
      );
    const cuts = settings.cuts.length ? Array.from(sorted([...new Set(settings.cuts)])) : undefined;
    return {
      days,
      warnings,
      sign: paired.sign,
      verdicts: settings.level.map((level, i) =>
        judge(days, valuesAtRisk[i], level, settings.period),
      ),
      calibration: calibrate(spread, cuts),
    };
  },

  plain: "summary",
  headline: VERDICT_HEADLINE,
  values: {
    ...verdictValues,
    kappa: {
      help: "The standard deviation of the profits over their forecast deviations. Above 1, the risk is understated.",
      value: ({ calibration }) => calibration.kappa,
    },
    brier_score: {
      help: "The squared error of the events' probabilities, summed over the events: from 0, the best, to 2.",
      value: ({ calibration }) => calibration.brier,
    },
    skill_score: {
      help: "The squared correlation of those probabilities with what happened.",
      value: ({ calibration }) => calibration.skill,
    },
    pp_deviation: {
      help: "The mean squared distance of the P-P plot from its diagonal.",
      value: ({ calibration }) => calibration.meanSquaredDeviation,
    },
    cuts: {
      help: "The profits that part the events, with spaces between them.",
      value: ({ calibration }) =>
        calibration.cuts.map((cut) => Number(cut.toPrecision(6))).join(" "),
    },
    sign: { help: "What a positive number in pnl was taken for.", value: ({ sign }) => sign },
    skipped: {
      help: "The days that lack a profit or a forecast.",
      value: ({ days, verdicts }) => days.labels.length - verdicts[0].days,
    },
  },
  tables: {
    backtest: {
      help: "Each day's profit, its value at risk at the first level, and 1 if the loss was larger; oldest first.",
      columns: DAY_COLUMNS,
      rows: (fit) => dayRows(fit, () => "This day lacks a profit or a forecast."),
    },
    ...verdictTables,
    calibration: {
      help: "The forecasts of all events by their probability, and the share of them that came true.",
      columns: ["lowest", "highest", "forecasts", "mean_probability", "frequency"],
      rows: ({ calibration }) =>
        calibration.bins
          .filter(({ forecasts }) => forecasts > 0)
          .map((bin) => [
            bin.from,
            bin.to,
            bin.forecasts,
            bin.meanProbability,
            bin.successes / bin.forecasts,
          ]),
    },
  },
  warnings(fit) {
    const { kappa } = fit.calibration;
    const skipped = fit.days.labels.length - fit.verdicts[0].days;
    const units = `The profits spread ${shown(Number(kappa.toPrecision(2)))} times as widely as forecast. Check that both ranges have the same units.`;
    return [
      ...fit.warnings,
      ...(kappa > 5 || kappa < 0.2 ? [units] : []),
      ...(skipped
        ? [`Left out for want of a profit or a forecast: ${counted(skipped, "day")}.`]
        : []),
      ...verdictWarnings(fit),
    ];
  },
  plots: (fit) => [...verdictPlots(fit), ...calibrationPlots(fit.calibration)],

  report: { tables: ["periods", "calibration", "backtest"] },
  example: {
    note: "Simulated daily profits, and the value at risk that was forecast for each.",
    arguments() {
      const days = exampleDays();
      return {
        pnl: [["date", "pnl"], ...days.map(([date, pnl]) => [date, pnl])],
        value_at_risk: [["date", "var"], ...days.map(([date, , limit]) => [date, limit])],
        level: 0.99,
      };
    },
  },
});
