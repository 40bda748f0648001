import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { normalPdf, normalQuantile } from "../../numerics/normal";
import { dot, mean, sum } from "../../numerics/statistics";
import { windowOf, type RiskDay } from "./day";
import type { Risk } from "./measures";

// The models M1 to M6 of Härdle, Hlávka and Stahl (2006), section 4.1, in their order.
export const MAPPINGS = [
  "full",
  "beta",
  "diagonal",
  "pca",
  "weighted_pca",
  "equicorrelation",
] as const;

export interface NormalSettings {
  mapping: (typeof MAPPINGS)[number];
  /** The share of the variance that the principal components must explain. */
  explained: number;
  /** The decay of an EWMA, or undefined for equal weights. */
  lambda: number | undefined;
  zeroMean: boolean;
  horizon: number;
}

type Square = number[][];

interface Mapped {
  /** Of one step's simple returns. */
  covariance: Square;
  betas?: number[];
  components?: number;
  correlation?: number;
}

export interface NormalModel extends Mapped {
  /** Each asset's mean loss over the horizon. */
  meanLosses: Float64Array;
  /** The covariance of each asset's loss with the portfolio's, over the horizon. */
  shares: Float64Array;
  /** Of the portfolio's loss over the horizon, with the mapping and without. */
  deviation: number;
  fullDeviation: number;
}

/** Simple returns less their means. Under `zeroMean` those are taken to be 0. */
export function centredReturns(
  day: RiskDay,
  zeroMean: boolean,
): { shocks: Float64Array[]; means: number[] } {
  const returns = windowOf(day).map((column) => column.map(Math.expm1));
  const means = returns.map((column) => (zeroMean ? 0 : mean(column)));
  return { means, shocks: returns.map((column, j) => column.map((r) => r - means[j])) };
}

/** An EWMA starts from the equally weighted matrix, as the filter of a single series does. */
export function covarianceOf(shocks: Float64Array[], lambda?: number): Square {
  const count = shocks[0].length;
  const weights = shocks[0].map((_, t) =>
    lambda === undefined
      ? 1 / count
      : lambda ** count / count + (1 - lambda) * lambda ** (count - 1 - t),
  );
  const lower = shocks.map((column, i) => {
    const weighted = column.map((shock, t) => shock * weights[t]);
    return shocks.slice(0, i + 1).map((other) => dot(weighted, other));
  });
  return lower.map((_, i) => lower.map((_, j) => (j > i ? lower[j][i] : lower[i][j])));
}

const entrywise = (
  matrix: Square,
  entry: (value: number, i: number, j: number) => number,
): Square => matrix.map((row, i) => row.map((value, j) => entry(value, i, j)));

/** Equations (11) and (12). Without an index, the market is the assets' mean return. */
function onIndex(full: Square, index: number | undefined, withResiduals: boolean): Mapped {
  const withMarket = full.map((row) => (index === undefined ? mean(row) : row[index]));
  const market = index === undefined ? mean(withMarket) : withMarket[index];
  const betas = withMarket.map((covariance) => (market > 0 ? covariance / market : 0));
  const covariance = entrywise(full, (value, i, j) =>
    withResiduals && i === j ? value : market * betas[i] * betas[j],
  );
  return { covariance, betas };
}

/** Equations (15) to (17), for the returns times `scales`. */
function onComponents(full: Square, scales: ArrayLike<number>, explained: number): Mapped {
  const scaled = new Matrix(entrywise(full, (value, i, j) => value * scales[i] * scales[j]));
  const eigen = new EigenvalueDecomposition(scaled, { assumeSymmetric: true });
  const all = eigen.realEigenvalues
    .map((variance, k) => ({ variance, axis: eigen.eigenvectorMatrix.getColumn(k) }))
    .sort((a, b) => b.variance - a.variance);
  let missing = (explained - 1e-12) * scaled.trace();
  const components = all.findIndex(({ variance }) => (missing -= variance) <= 0) + 1 || all.length;
  const kept = all.slice(0, components);
  const covariance = entrywise(full, (_, i, j) => {
    const entry = kept.reduce(
      (total, { variance, axis }) => total + variance * axis[i] * axis[j],
      0,
    );
    return scales[i] && scales[j] ? entry / (scales[i] * scales[j]) : 0;
  });
  return { covariance, components };
}

/** With the divisor T(n − 1), the estimator of section 2.3 is the mean of all correlations. */
function equallyCorrelated(full: Square): Mapped {
  const deviations = full.map((row, i) => Math.sqrt(row[i]));
  const pairs = full.flatMap((row, i) =>
    row.slice(0, i).map((value, j) => value / (deviations[i] * deviations[j])),
  );
  const correlation = pairs.length ? mean(pairs) : 1;
  const covariance = entrywise(full, (value, i, j) =>
    i === j ? value : correlation * deviations[i] * deviations[j],
  );
  return { covariance, correlation };
}

function mapped(full: Square, day: RiskDay, { mapping, explained }: NormalSettings): Mapped {
  switch (mapping) {
    case "full":
      return { covariance: full };
    case "beta":
    case "diagonal":
      return onIndex(full, day.index, mapping === "diagonal");
    case "pca":
      return onComponents(
        full,
        day.positions.map(() => 1),
        explained,
      );
    case "weighted_pca":
      return onComponents(full, day.positions, explained);
    case "equicorrelation":
      return equallyCorrelated(full);
  }
}

export function fitNormalModel(day: RiskDay, settings: NormalSettings): NormalModel {
  const { positions } = day;
  const { horizon } = settings;
  const { shocks, means } = centredReturns(day, settings.zeroMean);
  const full = covarianceOf(shocks, settings.lambda);
  const model = mapped(full, day, settings);
  const sharesOf = (covariance: Square): Float64Array =>
    positions.map((position, j) => horizon * position * dot(covariance[j], positions));
  // A perfect hedge can leave a variance that is a rounding error below zero.
  const root = (parts: Float64Array): number => Math.sqrt(Math.max(0, sum(parts)));
  const shares = sharesOf(model.covariance);
  return {
    ...model,
    meanLosses: positions.map((position, j) => -horizon * position * means[j]),
    shares,
    deviation: root(shares),
    fullDeviation: root(sharesOf(full)),
  };
}

/** The expected shortfall of a standard normal loss. */
const tailMean = (level: number): number => normalPdf(normalQuantile(level)) / (1 - level);

export function normalRisk({ meanLosses, deviation }: NormalModel, level: number): Risk {
  return {
    level,
    valueAtRisk: sum(meanLosses) + deviation * normalQuantile(level),
    shortfall: sum(meanLosses) + deviation * tailMean(level),
  };
}

export function normalContributions(model: NormalModel, level: number): Float64Array {
  const weight = model.deviation && tailMean(level) / model.deviation;
  return model.meanLosses.map((loss, j) => loss + weight * model.shares[j]);
}
