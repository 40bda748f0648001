import { levelOption } from "../../cells/market-options";
import { choiceOption, columnOption, numberOption, type Settings } from "../../cells/option";
import type { RiskDay } from "../../models/risk/day";
import {
  centredReturns,
  covarianceOf,
  fitNormalModel,
  MAPPINGS,
  normalContributions,
  normalRisk,
  type NormalModel,
} from "../../models/risk/delta-normal";
import type { Risk } from "../../models/risk/measures";
import { cholesky, whiten } from "../../numerics/cholesky";
import { evenlySpaced } from "../../numerics/elementary";
import { normalPdf, normalQuantile } from "../../numerics/normal";
import { bracketIncreasing, findRoot } from "../../numerics/roots";
import { sum, type Histogram } from "../../numerics/statistics";
import { chiSquareTail } from "../../numerics/test-tails";
import { defineMethod } from "../define";
import type { Plot } from "../plot";
import {
  assemblePortfolio,
  MOST_ASSETS,
  portfolioInputs,
  portfolioOptions,
  portfolioValues,
} from "./portfolio";
import { quantilePlot } from "./quantile-plot";
import { defineVarModel } from "./var-model";
import { horizonOption, lambdaOption } from "./var-options";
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

const options = {
  mapping: choiceOption(MAPPINGS, {
    help: "How the covariance matrix is simplified. beta keeps only the market's risk, and diagonal adds each asset's own.",
    default: "full",
  }),
  index: {
    ...columnOption("The column of prices that holds the market index. It needs no position."),
    reading: false,
    otherwise: "the mean of the assets",
    only: { mapping: ["beta", "diagonal"] },
  },
  explained: numberOption({
    help: "The share of the variance that the principal components must explain.",
    default: 0.8,
    above: 0,
    max: 1,
    only: { mapping: ["pca", "weighted_pca"] },
  }),
  volatility: choiceOption(["constant", "ewma"], {
    help: "With ewma, recent returns weigh more in the covariance matrix, as in RiskMetrics.",
    default: "constant",
  }),
  lambda: lambdaOption,
  mean: choiceOption(["fitted", "zero"], {
    help: "Whether returns keep their mean, or are taken to have none.",
    default: "zero",
  }),
  horizon: horizonOption("How many rows ahead. Means and covariances grow in proportion."),
};

function fit(
  day: RiskDay,
  settings: Settings<typeof options> & { level: number[] },
): { model: NormalModel; risks: Risk[] } {
  const { mapping, explained, horizon } = settings;
  const model = fitNormalModel(day, {
    ...{ mapping, explained, horizon },
    lambda: settings.volatility === "ewma" ? settings.lambda : undefined,
    zeroMean: settings.mean === "zero",
  });
  return { model, risks: settings.level.map((level) => normalRisk(model, level)) };
}

export const normalModel = defineVarModel({
  options,
  forecaster: (settings) => (day) => fit(day, settings).risks,
});

function lossDensity({ meanLosses, deviation }: NormalModel, level: number): Histogram {
  const scores = evenlySpaced(-3.5, Math.max(3.5, normalQuantile(level) + 1), 141);
  return {
    centres: scores.map((z) => sum(meanLosses) + deviation * z),
    density: scores.map((z) => normalPdf(z) / deviation),
  };
}

/** The paper's figure 1. There is none where an asset is a combination of others. */
function radiusPlots(shocks: Float64Array[]): Plot[] {
  const size = shocks.length;
  const lower = cholesky(Float64Array.from(covarianceOf(shocks).flat()), size);
  if (!lower) return [];
  const row = new Float64Array(size);
  const radii = shocks[0].map((_, t) =>
    whiten(
      lower,
      row.map((_, j) => shocks[j][t]),
    ),
  );
  const chiSquareQuantile = (p: number): number => {
    const gap = (x: number): number => 1 - p - chiSquareTail(x, size);
    return findRoot(gap, bracketIncreasing(gap, size, 1), 1e-6);
  };
  return [
    quantilePlot(
      "Are the returns jointly normal?",
      "squared Mahalanobis distance",
      radii,
      chiSquareQuantile,
    ),
  ];
}

export const varNormal = defineMethod({
  name: "VAR_NORMAL",
  title: "Delta-normal value at risk",
  group: "Measure market risk",
  keywords:
    "var expected shortfall es portfolio parametric variance covariance riskmetrics ewma mapping beta index principal components",
  details: [
    `Takes the assets' simple returns to be jointly normal, so that the risk follows from their covariance matrix in closed form. Up to ${MOST_ASSETS} assets. Real returns have heavier tails, so at 99% and beyond this tends to be too low.`,
    "A mapping simplifies the matrix: beta and diagonal through a market index, pca through the leading principal components of the returns, weighted_pca through those of the positions' profits, and equicorrelation through one correlation for all pairs. The summary warns when a mapping hides a tenth or more of the risk.",
    "Value at risk and expected shortfall are positive for a loss, in the units of the positions. Labelled positions are matched to the headers of the prices.",
  ],
  literature: [
    "Härdle, Hlávka and Stahl (2006), On the Appropriateness of Inappropriate VaR Models.",
  ],
  options: { level: levelOption, ...options, ...portfolioOptions },
  inputs: portfolioInputs,
  arguments: ["prices", "positions", "level"],
  maxCells: 2_200_000,

  compute({ prices, positions }, settings) {
    const { portfolio, day } = assemblePortfolio(prices, positions, settings);
    const { model, risks } = fit(day, settings);
    const volatilities = model.covariance.map((row, j) => Math.sqrt(settings.horizon * row[j]));
    const alone = settings.level.map((level) =>
      model.meanLosses.map(
        (loss, j) => loss + normalQuantile(level) * volatilities[j] * Math.abs(day.positions[j]),
      ),
    );
    const bars = lossDensity(model, settings.level[0]);
    const radii = radiusPlots(centredReturns(day, settings.mean === "zero").shocks);
    return { portfolio, model, risks, volatilities, alone, bars, radii };
  },

  plain: "var",
  headline: RISK_HEADLINE,
  values: {
    ...riskValues,
    undiversified_var: {
      help: "The sum of the values at risk that the positions would have alone.",
      value: ({ alone }) => alone.map(sum),
    },
    mean_loss: { help: "The mean of the loss.", value: ({ model }) => sum(model.meanLosses) },
    std_dev: { help: "The standard deviation of the loss.", value: ({ model }) => model.deviation },
    components: {
      help: "The number of principal components kept.",
      value: ({ model }) => model.components,
    },
    common_correlation: {
      help: "The one correlation of all pairs.",
      value: ({ model }) => model.correlation,
    },
    ...portfolioValues,
  },
  tables: {
    risk: riskTable,
    contributions: {
      ...CONTRIBUTIONS,
      rows: (fit) =>
        contributionRows(
          fit,
          fit.risks.map(({ level }) => normalContributions(fit.model, level)),
        ),
    },
    standalone: {
      help: "Each position's value at risk alone at the first level, its return's volatility over the horizon, and its beta where there is an index.",
      columns: ["asset", "position", "var", "volatility", "beta"],
      rows: ({ portfolio: { names, positions }, alone, volatilities, model }) =>
        names.map((name, j) => [
          name,
          positions[j],
          alone[0][j],
          volatilities[j],
          model.betas?.[j] ?? null,
        ]),
    },
    covariance: {
      help: "The covariance matrix of one row's returns after the mapping, headed by asset and the assets' names.",
      header: ({ portfolio }) => ["asset", ...portfolio.names],
      rows: ({ portfolio, model }) =>
        model.covariance.map((row, j) => [portfolio.names[j], ...row]),
    },
    distribution: distributionTable,
  },
  warnings({ portfolio, model: { deviation, fullDeviation } }) {
    const hidden = 1 - deviation / fullDeviation;
    const hides = `The mapping hides ${Math.round(100 * hidden)}% of the standard deviation that the full matrix gives.`;
    return [...portfolio.warnings, ...(hidden >= 0.1 ? [hides] : [])];
  },
  plots: (fit) => [
    ...(fit.model.deviation > 0 ? [lossPlot("The normal law of the loss", fit, "area")] : []),
    ...fit.radii,
  ],

  report: { tables: ["risk", "contributions", "standalone", "covariance"] },
  example: portfolioExample(),
});
