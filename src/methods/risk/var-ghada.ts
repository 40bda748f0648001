import { levelOption } from "../../cells/market-options";
import type { GhLaw } from "../../models/distributions/hyperbolic/law";
import { factorRisks, fitGhada } from "../../models/risk/ghada";
import { defineMethod, type ValueOutput } from "../define";
import { GHADA_PAPER } from "../distributions/gh-parameters";
import { plotted } from "../series/return-series";
import {
  describeLoss,
  factorOptions,
  factorSettings,
  factorWarnings,
  lossValues,
  type FactorFit,
} from "./factor-model";
import {
  assemblePortfolio,
  MOST_ASSETS,
  portfolioInputs,
  portfolioOptions,
  portfolioValues,
} from "./portfolio";
import { defineVarModel } from "./var-model";
import {
  distributionTable,
  lossPlot,
  portfolioExample,
  RISK_HEADLINE,
  riskTable,
  riskValues,
} from "./var-outputs";

export const ghadaModel = defineVarModel({
  options: factorOptions,
  forecaster: (settings) => (day) =>
    factorRisks(fitGhada(day, factorSettings(day, settings)), settings.level),
});

function parameter(name: keyof GhLaw): ValueOutput<FactorFit> {
  return {
    help: "Of the law of the profit over its volatility, as in GH_FIT.",
    value: ({ model }) => model.factors[0].law[name],
  };
}

export const varGhada = defineMethod({
  name: "VAR_GHADA",
  title: "Value at risk with adaptive volatility (GHADA)",
  group: "Measure market risk",
  keywords: "var expected shortfall es cvar portfolio generalized hyperbolic nig locally constant",
  details: [
    `Takes the profit that today's positions would have made on each past day, divides it by its adaptive volatility (see VOL_ADAPTIVE), and fits a normal inverse Gaussian or hyperbolic law to what is left. The risk is that law's, scaled by the latest volatility. Up to ${MOST_ASSETS} assets.`,
    "Nothing is simulated, so there is no Monte Carlo error. The portfolio is treated as one series; for each asset's contribution use VAR_ICA.",
    "Value at risk and expected shortfall are positive for a loss, in the units of the positions. Labelled positions are matched to the headers of the prices.",
  ],
  literature: [GHADA_PAPER],
  options: { level: levelOption, ...factorOptions, ...portfolioOptions },
  inputs: portfolioInputs,
  arguments: ["prices", "positions", "level"],
  maxCells: 2_200_000,

  compute({ prices, positions }, settings): FactorFit {
    const { portfolio, day } = assemblePortfolio(prices, positions, settings);
    const model = fitGhada(day, factorSettings(day, settings));
    const risks = factorRisks(model, settings.level);
    return { portfolio, model, risks, ...describeLoss(model, risks) };
  },

  plain: "var",
  headline: RISK_HEADLINE,
  values: {
    ...riskValues,
    ...lossValues,
    next_volatility: {
      help: "The adaptive volatility of the next row's profit.",
      value: ({ model }) => model.factors[0].volatility,
    },
    next_interval: {
      help: "The number of returns behind it.",
      value: ({ model }) => model.factors[0].interval,
    },
    threshold: { help: "The threshold used.", value: ({ model }) => model.factors[0].threshold },
    alpha: parameter("alpha"),
    beta: parameter("beta"),
    delta: parameter("delta"),
    mu: parameter("mu"),
    ...portfolioValues,
  },
  tables: { risk: riskTable, distribution: distributionTable },
  warnings: factorWarnings,
  plots(fit) {
    const [{ values, path }] = fit.model.factors;
    const x = plotted(values.map((_, t) => t + 1));
    return [
      lossPlot("The law of the loss", fit, "area"),
      {
        title: "Volatility of the profit",
        x: { title: "observation" },
        y: { title: "per row" },
        traces: [
          { name: "size of the profit", style: "points", x, y: plotted(values).map(Math.abs) },
          { name: "volatility", style: "line", tone: "second", x, y: plotted(path) },
        ],
      },
    ];
  },

  report: { tables: ["risk"] },
  example: portfolioExample(),
});
