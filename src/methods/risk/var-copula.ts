import { counted, wrongInput } from "../../cells/cell";
import { levelOption, seedOption } from "../../cells/market-options";
import { choiceOption, numberOption, type Settings } from "../../cells/option";
import type { Rotation } from "../../models/copulas/archimedean";
import { MARGIN_KINDS } from "../../models/distributions/margin";
import { fitCopulaModel } from "../../models/risk/copula-model";
import { tailRisk } from "../../models/risk/measures";
import { defaultBound, shortfallContributions, simulateLosses } from "../../models/risk/simulation";
import { partOf } from "../../numerics/job";
import { mean } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { checkCopula, copulaOptions } from "./copula-options";
import { copulaTables, copulaValues, copulaWarnings } from "./copula-outputs";
import {
  assemblePortfolio,
  MOST_ASSETS,
  portfolioInputs,
  portfolioOptions,
  portfolioValues,
} from "./portfolio";
import { checkDraws, drawsOption, horizonOption, lambdaOption, meanOption } from "./var-options";
import {
  contributionRows,
  CONTRIBUTIONS,
  distributionTable,
  lossBars,
  lossPlot,
  portfolioExample,
  RISK_HEADLINE,
  riskValues,
  simulatedRiskTable,
  simulationErrorValues,
} from "./var-outputs";

/** Draws times assets times horizon. */
const MOST_RETURNS = 3e9;

const options = {
  level: levelOption,
  ...copulaOptions,
  margins: choiceOption(MARGIN_KINDS, {
    help: "The law of each asset's log return.",
    default: "t",
  }),
  volatility: choiceOption(["constant", "ewma"], {
    help: "With ewma, margins are fitted to returns over their forecast volatility, and scaled by the latest forecast.",
    default: "constant",
  }),
  lambda: lambdaOption,
  mean: meanOption,
  horizon: horizonOption("How many rows ahead, simulated step by step."),
  draws: drawsOption,
  seed: seedOption,
  return_bound: numberOption({
    help: "Each step's simulated log return is cut at plus and minus this.",
    otherwise: "1, or twice the largest log return seen if that is more",
    above: 0,
    max: 10,
  }),
  ...portfolioOptions,
};

function checkSimulation(
  { level, draws, horizon }: Settings<typeof options>,
  assets: number,
): void {
  checkDraws(draws, level);
  if (draws * assets * horizon > MOST_RETURNS) {
    throw wrongInput(
      "draws",
      `draws × assets × horizon is ${counted(draws * assets * horizon, "return")}, but the limit is ${counted(MOST_RETURNS, "return")}. Use fewer draws.`,
    );
  }
}

export const varCopula = defineMethod({
  name: "VAR_COPULA",
  title: "Value at risk with a copula",
  group: "Market risk",
  keywords:
    "var expected shortfall es cvar portfolio monte carlo loss dependence ewma contributions",
  details: [
    `Fits a law to each asset's log returns and then a copula to their dependence, both by maximum likelihood. It simulates the returns, revalues each position in full, and reads the risk off the losses. Up to ${MOST_ASSETS} assets.`,
    "Value at risk and expected shortfall are positive for a loss, in the units of the positions. The summary gives their Monte Carlo errors, which fall with the root of the draws; they do not cover the error of the fit.",
    "Under t or stable log returns a short position's expected shortfall is infinite. So each step's log return is cut at return_bound, and the summary shows the bound and how often it acted.",
    "Labelled positions are matched to the headers of the prices, and an asset without one is left out. Positions without labels follow the order of the columns.",
  ],
  literature: [
    "Giacomini and Härdle (2005), Value-at-Risk Calculations with Time Varying Copulae.",
    "Rank and Siegl (2002), Applications of Copulas for the Calculation of Value-at-Risk, in Applied Quantitative Finance.",
  ],
  options,
  inputs: portfolioInputs,
  arguments: ["prices", "positions", "level"],
  maxCells: 2_200_000,

  compute({ prices, positions }, settings, job) {
    const { portfolio, logReturns } = assemblePortfolio(prices, positions, settings);
    checkSimulation(settings, portfolio.names.length);
    checkCopula(settings, portfolio.names.length);
    const { copula, margins, horizon, draws, seed } = settings;
    const model = fitCopulaModel(
      logReturns,
      portfolio.names,
      {
        copula,
        margins,
        rotation: Number(settings.rotation) as Rotation,
        lambda: settings.volatility === "ewma" ? settings.lambda : undefined,
        zeroMean: settings.mean === "zero",
      },
      partOf(job, 0, 0.4),
    );
    const bound = settings.return_bound ?? defaultBound(logReturns);
    const simulation = { model, positions: portfolio.positions, horizon, draws, seed, bound };
    const { ascending, cutShare } = simulateLosses(simulation, partOf(job, 0.4, 1));
    const risks = settings.level.map((level) => tailRisk(ascending, level));
    const bars = lossBars(ascending, risks);
    return { portfolio, model, simulation, risks, bars, cutShare, meanLoss: mean(ascending) };
  },

  plain: "var",
  headline: RISK_HEADLINE,
  values: {
    ...riskValues,
    ...simulationErrorValues,
    mean_loss: { help: "The mean of all simulated losses.", value: ({ meanLoss }) => meanLoss },
    ...portfolioValues,
    ...copulaValues,
    return_bound: {
      help: "The bound on each step's log return.",
      value: ({ simulation }) => simulation.bound,
    },
    cut_share: {
      help: "The share of simulated returns that met the bound.",
      value: ({ cutShare }) => cutShare,
    },
  },
  tables: {
    risk: simulatedRiskTable,
    contributions: {
      ...CONTRIBUTIONS,
      rows: (fit, job) =>
        contributionRows(fit, shortfallContributions(fit.simulation, fit.risks, job)),
    },
    ...copulaTables,
    distribution: distributionTable,
  },
  warnings(fit) {
    const matters =
      fit.cutShare * fit.portfolio.names.length * fit.simulation.horizon >
      0.01 * (1 - fit.risks[0].level);
    const cut =
      "Many scenarios met return_bound, so the expected shortfall of short positions depends on it.";
    const short = fit.portfolio.positions.some((position) => position < 0);
    return [...fit.portfolio.warnings, ...copulaWarnings(fit), ...(matters && short ? [cut] : [])];
  },
  plots: (fit) => [lossPlot("Simulated losses", fit)],

  report: { tables: ["risk", "contributions", "margin_fits", "correlation"] },
  example: portfolioExample(),
});
