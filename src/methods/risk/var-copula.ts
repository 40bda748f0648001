import { levelOption } from "../../cells/market-options";
import { tailRisk } from "../../models/risk/measures";
import { shortfallContributions, simulateLosses } from "../../models/risk/simulation";
import { NoAnswer } from "../../numerics/failure";
import { partOf } from "../../numerics/job";
import { mean } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { copulaTables, copulaValues, copulaWarnings } from "./copula-outputs";
import { copulaModel, planSimulation } from "./copula-simulation";
import {
  assemblePortfolio,
  MOST_ASSETS,
  portfolioInputs,
  portfolioOptions,
  portfolioValues,
} from "./portfolio";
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

export const varCopula = defineMethod({
  name: "VAR_COPULA",
  title: "Value at risk with a copula",
  group: "Measure market risk",
  keywords:
    "var expected shortfall es cvar portfolio monte carlo loss dependence ewma garch adaptive contributions",
  details: [
    `Fits a law to each asset's log returns and then a copula to their dependence, both by maximum likelihood. It simulates the returns, revalues each position in full, and reads the risk off the losses. Up to ${MOST_ASSETS} assets.`,
    "Value at risk and expected shortfall are positive for a loss, in the units of the positions. The summary gives their Monte Carlo errors, which fall with the root of the draws; they do not cover the error of the fit.",
    "With a volatility model the margins and the copula are fitted to the returns over their forecast volatility. EWMA and GARCH(1,1) go on along each simulated path, while the adaptive volatility stays at its latest value.",
    "Under t or stable log returns a short position's expected shortfall is infinite. So each step's log return is cut at return_bound, and the summary shows the bound and how often it acted.",
    "Labelled positions are matched to the headers of the prices, and an asset without one is left out. Positions without labels follow the order of the columns.",
  ],
  literature: [
    "Giacomini and Härdle (2005), Value-at-Risk Calculations with Time Varying Copulae.",
    "Rank and Siegl (2002), Applications of Copulas for the Calculation of Value-at-Risk, in Applied Quantitative Finance.",
  ],
  options: { level: levelOption, ...copulaModel.options, ...portfolioOptions },
  inputs: portfolioInputs,
  arguments: ["prices", "positions", "level"],
  maxCells: 2_200_000,

  compute({ prices, positions }, settings, job) {
    const { portfolio, day } = assemblePortfolio(prices, positions, settings);
    const simulation = planSimulation(day, settings, partOf(job, 0, 0.4));
    const { model } = simulation;
    const { losses, cutShare } = simulateLosses(simulation, partOf(job, 0.4, 1));
    const ascending = losses.sort();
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
    volatility_fits: {
      help: "Each asset's volatility forecast for the next row, and the weights by which its variance moves on: omega + alpha × shock² + beta × variance.",
      columns: ["asset", "volatility", "omega", "alpha", "beta"],
      rows({ portfolio, model }, _, { volatility }) {
        if (volatility === "constant")
          throw new NoAnswer('output: the volatility is constant. Use "output=margin_fits".');
        return model.assets.map(({ variance, omega, alpha, beta }, j) => [
          portfolio.names[j],
          Math.sqrt(variance),
          omega,
          alpha,
          beta,
        ]);
      },
    },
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

  report: { tables: ["risk", "contributions", "margin_fits", "volatility_fits", "correlation"] },
  example: portfolioExample(),
});
