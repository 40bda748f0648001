import { counted, shown, wrongInput } from "../../cells/cell";
import { levelOption, seedOption } from "../../cells/market-options";
import { choiceOption, numberOption, type Settings } from "../../cells/option";
import { tableOptions } from "../../cells/table";
import { cornishFisherRisk } from "../../models/risk/delta-gamma/cornish-fisher";
import { exactRisk, fftRisks, tailAt } from "../../models/risk/delta-gamma/fourier";
import { SAMPLINGS, simulatedRisk, totalDraws } from "../../models/risk/delta-gamma/monte-carlo";
import {
  covarianceRoot,
  cumulant,
  quadraticLoss,
  type QuadraticLoss,
} from "../../models/risk/delta-gamma/quadratic-loss";
import type { Risk, TailRisk } from "../../models/risk/measures";
import { evenlySpaced } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { partOf, type Job } from "../../numerics/job";
import { normalQuantile } from "../../numerics/normal";
import { dot, sum, type Histogram } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { describeGrid, matchFactors, MOST_FACTORS, readGrid } from "./sensitivities";
import { checkDraws, drawsOption, horizonOption } from "./var-options";
import { distributionTable, lossPlot, RISK_HEADLINE, riskTable, riskValues } from "./var-outputs";

/** Draws times factors, over all levels and the runs that find the error. */
const MOST_NUMBERS = 2e9;
const SIMULATED = { method: ["monte_carlo"] };

const options = {
  level: levelOption,
  method: choiceOption(["fourier", "fft", "cornish_fisher", "monte_carlo"], {
    help: "fourier inverts the characteristic function exactly, and fft on a grid. The others approximate or simulate.",
    default: "fourier",
  }),
  points: numberOption({
    help: "How many values of the characteristic function are used.",
    default: 4096,
    whole: true,
    min: 16,
    max: 262_144,
    only: { method: ["fft"] },
  }),
  order: numberOption({
    help: "How many cumulants the expansion uses. 2 is the normal approximation.",
    default: 4,
    whole: true,
    min: 2,
    max: 20,
    only: { method: ["cornish_fisher"] },
  }),
  sampling: choiceOption(SAMPLINGS, {
    help: "The variance reduction.",
    default: "importance",
    only: SIMULATED,
  }),
  draws: { ...drawsOption, only: SIMULATED },
  seed: { ...seedOption, only: SIMULATED },
  theta: numberOption({ help: "The change in value from one period passing.", default: 0 }),
  horizon: horizonOption("How many periods ahead. It multiplies the covariance and theta."),
  decimal: tableOptions.decimal,
};

type MaybeSimulated = Risk & Partial<TailRisk>;

/** Of the standardised loss, by a method other than the exact one. */
function approximate(
  loss: QuadraticLoss,
  settings: Settings<typeof options>,
  job: Job,
): MaybeSimulated[] {
  const { method, level: levels, draws } = settings;
  if (method === "cornish_fisher")
    return levels.map((level) => cornishFisherRisk(loss, level, settings.order));
  if (method === "fft") {
    const risks = fftRisks(loss, levels, settings.points);
    if (risks.every(({ shortfall }) => Number.isFinite(shortfall))) return risks;
    throw new NoAnswer('level: it lies beyond the grid. Use more points, or "method=fourier".');
  }
  checkDraws(draws, levels);
  const numbers = loss.slopes.length * sum(levels.map((level) => totalDraws(draws, level)));
  if (numbers > MOST_NUMBERS) {
    throw wrongInput(
      "draws",
      `these factors and levels need ${counted(numbers, "random number")}, but the limit is ${counted(MOST_NUMBERS, "number")}. Use fewer draws.`,
    );
  }
  return levels.map((level, i) =>
    simulatedRisk(loss, level, settings, partOf(job, i / levels.length, (i + 1) / levels.length)),
  );
}

function inMoney({ mean, deviation }: QuadraticLoss, risk: MaybeSimulated): MaybeSimulated {
  return {
    level: risk.level,
    valueAtRisk: mean + deviation * risk.valueAtRisk,
    shortfall: mean + deviation * risk.shortfall,
    valueAtRiskError: risk.valueAtRiskError && deviation * risk.valueAtRiskError,
    shortfallError: risk.shortfallError && deviation * risk.shortfallError,
  };
}

/** Each bar is the exact mass of its interval, since the density itself may be infinite at a point. */
function exactBars(loss: QuadraticLoss, exact: Risk[]): Histogram {
  const [from, far] = [0.002, 0.999].map((level) => exactRisk(loss, level).valueAtRisk);
  const to = Math.max(far, ...exact.map(({ shortfall }) => shortfall));
  const edges = evenlySpaced(from, to + 0.05 * (to - from), 81);
  const tails = edges.map((x) => tailAt(loss, x).chance);
  const width = loss.deviation * (edges[1] - edges[0]);
  return {
    centres: edges.slice(1).map((x) => loss.mean + loss.deviation * x - width / 2),
    density: tails.slice(1).map((tail, i) => Math.max(tails[i] - tail, 0) / width),
  };
}

const grid = { read: readGrid, describe: describeGrid };

export const varDeltaGamma = defineMethod({
  name: "VAR_DELTA_GAMMA",
  title: "Delta-gamma value at risk",
  group: "Measure market risk",
  keywords: "var expected shortfall es options greeks quadratic normal variance reduction",
  details: [
    `The portfolio's value changes by theta + ΔᵀX + XᵀΓX/2, where the changes X of up to ${MOST_FACTORS} risk factors are normal with mean zero. Value at risk and expected shortfall are positive for a loss.`,
    "All three ranges must measure the factors in one way. Delta and gamma per unit of price, as BS_PRICE gives them times the position, need the covariance of price changes: that of the returns times both prices. It is for one period, such as a day.",
    "Factors with names are matched by name, and the covariance matrix may then hold further ones. Otherwise they follow in order. One triangle of a matrix is enough.",
    "The default method is exact for this model. With any other the summary shows the exact value too, and warns if they differ much. No method mends the model itself, which is good only for moves over which gamma changes little.",
  ],
  literature: [
    "Jaschke and Jiang (2002), Approximating Value at Risk in Conditional Gaussian Models, in Applied Quantitative Finance.",
  ],
  options,
  inputs: { delta: grid, gamma: grid, covariance: grid },
  arguments: ["delta", "gamma", "covariance", "level"],
  maxCells: 300_000,

  compute(grids, settings, job) {
    const { delta, gamma, covariance } = matchFactors(grids);
    const { horizon, method } = settings;
    const variances = covariance.diag();
    const root = variances.every((variance) => variance >= 0) && covarianceRoot(covariance);
    if (!root) {
      throw wrongInput(
        "covariance",
        "the matrix gives some portfolio a negative variance, so it is no covariance matrix. Estimate all its entries from the same dates, and do not round them.",
      );
    }
    job.progress(0, "Separating the factors");
    const loss = quadraticLoss(
      delta,
      gamma,
      root.mul(Math.sqrt(horizon)),
      settings.theta * horizon,
    );
    if (!(loss.deviation > 0))
      throw wrongInput(
        "delta",
        "no factor that moves has a delta or a gamma, so nothing is at risk.",
      );
    const exact = settings.level.map((level) => exactRisk(loss, level));
    const risks = method === "fourier" ? exact : approximate(loss, settings, job);
    return {
      loss,
      method,
      factors: delta.length,
      areCorrelations: delta.length > 1 && variances.every((variance) => variance === 1),
      risks: risks.map((risk) => inMoney(loss, risk)),
      exact: exact.map((risk) => inMoney(loss, risk)),
      bars: exactBars(loss, exact),
    };
  },

  plain: "var",
  headline: RISK_HEADLINE,
  values: {
    ...riskValues,
    var_std_error: {
      help: "The Monte Carlo error of var.",
      value: ({ risks, method }) =>
        method === "monte_carlo" ? risks.map((risk) => risk.valueAtRiskError) : undefined,
    },
    es_std_error: {
      help: "The Monte Carlo error of es.",
      value: ({ risks, method }) =>
        method === "monte_carlo" ? risks.map((risk) => risk.shortfallError) : undefined,
    },
    exact_var: {
      help: "The value at risk by exact Fourier inversion.",
      value: ({ exact }) => exact.map((risk) => risk.valueAtRisk),
    },
    delta_var: {
      help: "The value at risk from delta alone, without gamma and theta.",
      value: ({ risks, loss: { slopes, deviation } }) =>
        risks.map(
          ({ level }) => normalQuantile(level) * deviation * Math.sqrt(dot(slopes, slopes)),
        ),
    },
    mean_loss: { help: "The mean of the loss.", value: ({ loss }) => loss.mean },
    std_deviation: { help: "Its standard deviation.", value: ({ loss }) => loss.deviation },
    skewness: { help: "Its skewness.", value: ({ loss }) => cumulant(loss, 3) },
    excess_kurtosis: { help: "Its kurtosis less 3.", value: ({ loss }) => cumulant(loss, 4) },
    factors: { help: "The number of risk factors.", value: ({ factors }) => factors },
  },
  tables: { risk: riskTable, distribution: distributionTable },
  warnings({ risks, exact, method, loss, areCorrelations }) {
    const off = exact.findIndex(
      ({ valueAtRisk }, i) =>
        Math.abs(risks[i].valueAtRisk - valueAtRisk) >
        0.01 * Math.max(Math.abs(valueAtRisk), loss.deviation),
    );
    return [
      ...(off < 0
        ? []
        : [
            `${method} is over 1% off at the level ${exact[off].level}: the exact value at risk is ${shown(Number(exact[off].valueAtRisk.toPrecision(6)))}.`,
          ]),
      ...(areCorrelations
        ? [
            "All variances are 1. If these are correlations, multiply them by the standard deviations.",
          ]
        : []),
    ];
  },
  plots: (fit) => [lossPlot("The law of the loss", fit, "area")],

  report: { tables: ["risk"] },
  example: {
    note: "A made-up book of options on three stocks, with the covariance of their daily price changes.",
    arguments: () => ({
      delta: [
        ["factor", "delta"],
        ["Equity", 1200],
        ["Energy", -450],
        ["Gold", 800],
      ],
      gamma: [
        ["factor", "Equity", "Energy", "Gold"],
        ["Equity", -380, 25, 0],
        ["Energy", 25, -90, 0],
        ["Gold", 0, 0, 210],
      ],
      covariance: [
        ["factor", "Equity", "Energy", "Gold"],
        ["Equity", 1.15, 1.56, 0.08],
        ["Energy", 1.56, 5.85, 0.34],
        ["Gold", 0.08, 0.34, 0.22],
      ],
      level: 0.99,
    }),
  },
});
