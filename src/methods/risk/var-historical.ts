import { counted, wrongInput } from "../../cells/cell";
import { levelOption } from "../../cells/market-options";
import { choiceOption, type Settings } from "../../cells/option";
import type { RiskDay } from "../../models/risk/day";
import {
  historicalScenarios,
  scenarioContributions,
  type Scenarios,
} from "../../models/risk/historical";
import { sampleRisk, tailSize, type Risk } from "../../models/risk/measures";
import { clamp } from "../../numerics/elementary";
import { mean, sorted } from "../../numerics/statistics";
import { defineMethod } from "../define";
import {
  assemblePortfolio,
  MOST_ASSETS,
  portfolioInputs,
  portfolioOptions,
  portfolioValues,
} from "./portfolio";
import { defineVarModel } from "./var-model";
import {
  horizonOption,
  lambdaOption,
  meanOption,
  scenariosNeeded,
  warmUpOption,
} from "./var-options";
import {
  contributionRows,
  CONTRIBUTIONS,
  distributionTable,
  lossBars,
  lossPlot,
  portfolioExample,
  RISK_HEADLINE,
  riskTable,
  riskValues,
} from "./var-outputs";

const options = {
  volatility: choiceOption(["constant", "ewma"], {
    help: "With ewma, each past change is rescaled from the volatility of its day to the latest.",
    default: "constant",
  }),
  lambda: lambdaOption,
  warm_up: warmUpOption(["ewma"]),
  mean: { ...meanOption, help: "With zero, each asset's mean change is taken off its scenarios." },
  horizon: horizonOption("How many rows ahead. The scenarios are all runs of that length."),
};

function simulate(
  day: RiskDay,
  settings: Settings<typeof options> & { level: number[] },
): { scenarios: Scenarios; ascending: Float64Array; risks: Risk[] } {
  const { level, horizon } = settings;
  const needed = scenariosNeeded(level, 1) + horizon - 1;
  if (day.window < needed) {
    throw wrongInput(
      "level",
      `${Math.max(...level)} lies beyond the worst scenario in ${counted(day.window, "return")}. Use at least ${counted(needed, "return")}, or a lower level.`,
    );
  }
  const scenarios = historicalScenarios(day, {
    horizon,
    lambda: settings.volatility === "ewma" ? settings.lambda : undefined,
    warmUp: settings.warm_up,
    zeroMean: settings.mean === "zero",
  });
  const ascending = sorted(scenarios.total);
  return { scenarios, ascending, risks: level.map((each) => sampleRisk(ascending, each)) };
}

export const historicalModel = defineVarModel({
  options,
  forecaster: (settings) => (day) => simulate(day, settings).risks,
});

export const varHistorical = defineMethod({
  name: "VAR_HISTORICAL",
  title: "Value at risk by historical simulation",
  group: "Measure market risk",
  keywords: "var expected shortfall es cvar portfolio histsim hull white volatility updating ewma",
  details: [
    `Applies each past day's relative price changes to today's positions, and reads the risk off those losses. No law is assumed. Up to ${MOST_ASSETS} assets.`,
    'Of N scenarios, the value at risk is the loss of rank ⌊N(1 − level)⌋ + 1 from the top, without interpolation: the third largest of 250 at 99%. "mean=zero" is the mean-adjusted variant and "volatility=ewma" the volatility-updated one; they can be combined.',
    "Value at risk and expected shortfall are positive for a loss, in the units of the positions. Labelled positions are matched to the headers of the prices.",
  ],
  literature: [
    "Frisch and Knöchlein (2002), Quantification of Spread Risk by Means of Historical Simulation, in Applied Quantitative Finance.",
  ],
  options: { level: levelOption, ...options, ...portfolioOptions },
  inputs: portfolioInputs,
  arguments: ["prices", "positions", "level"],
  maxCells: 2_200_000,

  compute({ prices, positions }, settings) {
    const { portfolio, day } = assemblePortfolio(prices, positions, settings);
    const { scenarios, ascending, risks } = simulate(day, settings);
    const bins = clamp(Math.round(1.5 * Math.sqrt(ascending.length)), 10, 80);
    return {
      portfolio,
      risks,
      losses: scenarios.total,
      horizon: settings.horizon,
      bars: lossBars(ascending, risks, bins),
      parts: risks.map((risk) => scenarioContributions(scenarios, risk)),
    };
  },

  plain: "var",
  headline: RISK_HEADLINE,
  values: {
    ...riskValues,
    mean_loss: { help: "The mean loss of all scenarios.", value: ({ losses }) => mean(losses) },
    scenarios: { help: "The number of scenarios.", value: ({ losses }) => losses.length },
    ...portfolioValues,
  },
  tables: {
    risk: riskTable,
    contributions: { ...CONTRIBUTIONS, rows: (fit) => contributionRows(fit, fit.parts) },
    losses: {
      help: "The loss in each scenario, oldest first.",
      columns: ["scenario", "loss"],
      rows: ({ losses }) => Array.from(losses, (loss, i) => [i + 1, loss]),
    },
    distribution: distributionTable,
  },
  warnings({ portfolio, losses, risks, horizon }) {
    const beyond = tailSize(losses.length, Math.max(...risks.map(({ level }) => level))) - 1;
    const few = `The tail holds only ${counted(beyond, "scenario")}, so both measures are rough.`;
    const overlap = "The scenarios overlap, so a few bad days make up the whole tail.";
    return [
      ...portfolio.warnings,
      ...(beyond < 5 ? [few] : horizon > 1 && beyond < 5 * horizon ? [overlap] : []),
    ];
  },
  plots: (fit) => [lossPlot("Losses in the past's scenarios", fit)],

  report: { tables: ["risk", "contributions"] },
  example: portfolioExample(),
});
