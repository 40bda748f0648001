import { counted } from "../../cells/cell";
import { levelOption } from "../../cells/market-options";
import { factorRisks, fitIca, icaContributions, type IcaModel } from "../../models/risk/ghada";
import { defineMethod, type TableOutput } from "../define";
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
  contributionRows,
  CONTRIBUTIONS,
  distributionTable,
  lossPlot,
  portfolioExample,
  RISK_HEADLINE,
  riskTable,
  riskValues,
} from "./var-outputs";

const RETURNS_PER_COMPONENT = 20;
const PLOTTED_COMPONENTS = 3;

type IcaFit = FactorFit & { model: IcaModel };

export const icaModel = defineVarModel({
  options: factorOptions,
  forecaster: (settings) => (day, job) =>
    factorRisks(fitIca(day, factorSettings(day, settings), job), settings.level),
});

function matrix(name: "mixing" | "unmixing", help: string): TableOutput<IcaFit> {
  return {
    help: `${help} It is headed by component and the assets' names.`,
    header: ({ portfolio }) => ["component", ...portfolio.names],
    rows: ({ model }) => model[name].map((row, k) => [k + 1, ...row]),
  };
}

export const varIca = defineMethod({
  name: "VAR_ICA",
  title: "Value at risk from independent components",
  group: "Measure market risk",
  keywords: "var expected shortfall es cvar portfolio icvar fastica ghada hyperbolic nig factors",
  details: [
    `Splits the assets' returns into components that are as independent as FastICA can make them. Each gets its own adaptive volatility and a normal inverse Gaussian or hyperbolic law, as in VAR_GHADA, and the loss is their weighted sum. Up to ${MOST_ASSETS} assets.`,
    "The law of that sum is found by Fourier inversion, so there is no Monte Carlo error. The components are numbered by the portfolio's exposure to them, largest first.",
    "The model takes large moves of different components to be unrelated. In a crisis they come together, so with many assets check it with VAR_BACKTEST.",
    "Value at risk and expected shortfall are positive for a loss, in the units of the positions. Labelled positions are matched to the headers of the prices.",
  ],
  literature: [
    "Chen, Härdle and Spokoiny (2007), Portfolio Value at Risk Based on Independent Component Analysis.",
    GHADA_PAPER,
    "Hyvärinen (1999), Fast and Robust Fixed-Point Algorithms for Independent Component Analysis.",
  ],
  options: { level: levelOption, ...factorOptions, ...portfolioOptions },
  inputs: portfolioInputs,
  arguments: ["prices", "positions", "level"],
  maxCells: 2_200_000,

  compute({ prices, positions }, settings, job): IcaFit {
    const { portfolio, day } = assemblePortfolio(prices, positions, settings);
    const model = fitIca(day, factorSettings(day, settings), job);
    const risks = factorRisks(model, settings.level);
    return { portfolio, model, risks, ...describeLoss(model, risks) };
  },

  plain: "var",
  headline: RISK_HEADLINE,
  values: { ...riskValues, ...lossValues, ...portfolioValues },
  tables: {
    risk: riskTable,
    contributions: {
      ...CONTRIBUTIONS,
      help: "Each asset's mean loss in the tail. For each level they add up to the expected shortfall.",
      rows: (fit, job) =>
        contributionRows(fit, icaContributions(fit.model, fit.portfolio.positions, fit.risks, job)),
    },
    components: {
      help: "The profit from one unit of each component, its next volatility with the interval and threshold behind it, and the law of the component over its volatility.",
      columns: [
        "component",
        "exposure",
        "volatility",
        "interval",
        "threshold",
        "alpha",
        "beta",
        "delta",
        "mu",
      ],
      rows: ({ model }) =>
        model.factors.map(({ volatility, interval, threshold, law }, k) => [
          ...[k + 1, model.exposures[k], volatility, interval, threshold],
          ...[law.alpha, law.beta, law.delta, law.mu],
        ]),
    },
    mixing: matrix("mixing", "Each asset's simple return from one unit of each component."),
    unmixing: matrix(
      "unmixing",
      "The weights on the simple returns that make each component, with variance 1.",
    ),
    distribution: distributionTable,
  },
  warnings(fit) {
    const { observations, names } = fit.portfolio;
    const count = fit.model.factors.length;
    return [
      ...factorWarnings(fit),
      count < names.length &&
        `Some assets follow from the others, which leaves ${counted(count, "component")}.`,
      count > 1 &&
        observations < RETURNS_PER_COMPONENT * count &&
        `With under ${RETURNS_PER_COMPONENT} returns for each component, many components only single out one past day.`,
    ].filter((warning) => warning !== false);
  },
  plots: (fit) => [
    lossPlot("The law of the loss", fit, "area"),
    {
      title: "Volatility of the leading components",
      x: { title: "observation" },
      y: { title: "per row" },
      traces: fit.model.factors.slice(0, PLOTTED_COMPONENTS).map(({ path }, k) => ({
        name: `component ${k + 1}`,
        style: "line",
        x: plotted(path.map((_, t) => t + 1)),
        y: plotted(path),
      })),
    },
  ],

  report: { tables: ["risk", "contributions", "components", "mixing"] },
  example: portfolioExample(),
});
