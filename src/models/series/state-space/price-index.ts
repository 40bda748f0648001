import type { Job } from "../../../numerics/job";
import { dot } from "../../../numerics/statistics";
import type { Belief, Estimate } from "./belief";
import { filter } from "./filter";
import {
  batch,
  COMPONENT,
  FIRST_COEFFICIENT,
  type Dynamics,
  type Market,
  type Row,
} from "./hedonic";
import { picking } from "./model";
import { standardised } from "./residuals";
import { DEVIATION, maximise, type Problem } from "./search";
import { smooth } from "./smoother";

export const INDEX_MODELS = ["ar2", "ar1", "random_walk", "local_trend"] as const;

export type IndexModel = (typeof INDEX_MODELS)[number];

const UNKNOWNS: Record<IndexModel, (keyof Dynamics)[]> = {
  ar2: ["phi1", "phi2", "indexVariance", "noiseVariance"],
  ar1: ["phi1", "indexVariance", "noiseVariance"],
  random_walk: ["indexVariance", "noiseVariance"],
  local_trend: ["indexVariance", "slopeVariance", "noiseVariance"],
};

/** Variances are shares of the noise's. The lags are seldom well determined, and have several maxima. */
const GUESSES: Required<Dynamics>[] = [
  { phi1: 1, phi2: 0, indexVariance: 0.05, slopeVariance: 1e-3, noiseVariance: 1 },
  { phi1: 1.7, phi2: -0.72, indexVariance: 0.002, slopeVariance: 1e-3, noiseVariance: 1 },
  { phi1: 0.4, phi2: 0.5, indexVariance: 0.2, slopeVariance: 1e-5, noiseVariance: 1 },
];

export interface FittedDynamics {
  dynamics: Dynamics;
  /** Of the parameters that were fitted; NaN where there is none. */
  errors: Partial<Dynamics>;
  logLikelihood: number;
}

/** Section 13.5.3, with the coefficients integrated out in place of a start from least squares. */
export function fitDynamics(
  market: Market,
  model: IndexModel,
  job: Job,
): FittedDynamics | undefined {
  const names = UNKNOWNS[model];
  const batches = market.pooledRows().map(batch);
  const { unit, within, withinFreedom } = market;
  const named = (values: number[]): Partial<Dynamics> =>
    Object.fromEntries(names.map((name, k) => [name, values[k]]));
  const dynamicsOf = (values: number[]): Dynamics => ({
    ...{ phi1: 1, phi2: 0, indexVariance: 0, noiseVariance: 0 },
    ...named(values),
  });
  const isLag = names.map((name) => name.startsWith("phi"));
  const problem: Problem = {
    coordinates: isLag.map((lag) => (lag ? {} : DEVIATION.coordinate)),
    parameters: (x) =>
      x.map((free, k) => (isLag[k] ? free : (unit * DEVIATION.toShare(free)) ** 2)),
    logLikelihood(values, sink) {
      const dynamics = dynamicsOf(values);
      const noise = dynamics.noiseVariance;
      const pooled = market.model(dynamics, batches.length, (t) => batches[t]);
      const filtering = noise > 0 && filter(pooled, { error: sink });
      if (!filtering) return -Infinity;
      if (withinFreedom > 0)
        sink?.(Math.sqrt(within.residualSquares / withinFreedom), 1 / noise, withinFreedom);
      return filtering.diffuseLogLikelihood + market.pooledRest(noise);
    },
  };
  const starts = GUESSES.map((guess) =>
    names.map((name, k) => {
      if (!isLag[k]) return DEVIATION.toFree(Math.sqrt(guess[name]));
      return model === "ar1" ? guess.phi1 + guess.phi2 : guess[name];
    }),
  );
  const best = maximise(problem, starts, job);
  return (
    best && {
      dynamics: dynamicsOf(best.estimates),
      errors: named(best.errors),
      logLikelihood: problem.logLikelihood(best.estimates),
    }
  );
}

export interface SmoothedMarket {
  /** The common component less that of the base period. */
  index: Estimate[];
  /** The constant, and then those of the characteristics in their own units. */
  coefficients: Estimate[];
  /** The log price without noise of each house. */
  values: Estimate[];
}

/** Section 13.5.5. The houses need not have been sold, and `periods` may go on beyond the sales. */
export function smoothMarket(
  market: Market,
  dynamics: Dynamics,
  { periods, base }: { periods: number; base: number },
  houses: { periods: Int32Array; characteristics: Float64Array[] },
): SmoothedMarket {
  const rows = market.pooledRows();
  const component = picking(COMPONENT, market.size);
  const members = Array.from({ length: periods }, (): number[] => []);
  houses.periods.forEach((period, n) => members[period].push(n));
  const levels = new Array<Estimate>(periods);
  const values = new Array<Estimate>(houses.periods.length);
  let coefficients: Estimate[] = [];
  smooth(
    market.model(dynamics, periods, (t) => batch(rows[t] ?? [])),
    (t, belief) => {
      levels[t] = belief.estimate(component);
      for (const n of members[t])
        values[n] = belief.estimate(market.loadingsOf((j) => houses.characteristics[j][n]));
      if (t !== rows.length - 1) return;
      const constant = market.loadingsOf(() => 0).fill(0, COMPONENT, COMPONENT + 1);
      const slopes = market.scales.map((scale, j) =>
        picking(FIRST_COEFFICIENT + j, market.size).map((one) => one / scale),
      );
      coefficients = [constant, ...slopes].map((weights) => belief.estimate(weights));
    },
  );

  // A made-up observation of the base period moves every other period by its covariance with that one.
  const { mean: baseMean, variance: baseVariance } = levels[base];
  const covariances = new Float64Array(periods);
  if (baseVariance > 1e-12 * market.unit ** 2) {
    const deviation = Math.sqrt(baseVariance);
    const weight = dynamics.noiseVariance / baseVariance;
    const nudge = { loadings: component, value: baseMean + 2 * deviation, weight };
    smooth(
      market.model(dynamics, periods, (t) =>
        batch([...(rows[t] ?? []), ...(t === base ? [nudge] : [])]),
      ),
      (t, belief) =>
        (covariances[t] = (belief.estimate(component).mean - levels[t].mean) * deviation),
    );
  }
  const index = levels.map(({ mean, variance }, t) => ({
    mean: mean - baseMean,
    variance: t === base ? 0 : Math.max(0, variance + baseVariance - 2 * covariances[t]),
  }));
  return { index, coefficients, values };
}

/** Table 13.1: the coefficients beside a dummy for each period, and those dummies. NaN where open. */
export function dummyRegression(market: Market): { coefficients: Estimate[]; levels: number[] } {
  const { within, withinFreedom, scales, averages } = market;
  const solved = new Float64Array(2 * scales.length);
  within.solve(solved);
  const noise = withinFreedom > 0 ? within.residualSquares / withinFreedom : NaN;
  const slopes = solved.subarray(0, scales.length);
  return {
    coefficients: scales.map((scale, j) => ({
      mean: slopes[j] / scale,
      variance: (noise * solved[scales.length + j]) / scale ** 2,
    })),
    levels: averages.map((average) =>
      average ? average.value - dot(slopes, average.loadings.subarray(FIRST_COEFFICIENT)) : NaN,
    ),
  };
}

/**
 * (13.11) for one period's sales. Their covariance is the noise's except in the few directions that
 * the loadings span, so only that small part needs a root.
 */
function periodResiduals(
  rows: Row[],
  errors: Float64Array,
  belief: Belief,
  noise: number,
): Float64Array {
  const axes: Float64Array[] = [];
  for (let j = 0; j < belief.size; j++) {
    const axis = errors.map((_, n) => rows[n].loadings[j]);
    const before = dot(axis, axis);
    for (const other of [...axes, ...axes]) {
      const share = dot(axis, other);
      for (let n = 0; n < axis.length; n++) axis[n] -= share * other[n];
    }
    const length = Math.sqrt(dot(axis, axis));
    if (length ** 2 > 1e-18 * before) axes.push(axis.map((entry) => entry / length));
  }
  const sums = axes.map((axis) =>
    rows[0].loadings.map((_, j) => axis.reduce((sum, x, n) => sum + x * rows[n].loadings[j], 0)),
  );
  const covariance = belief.covariance(sums);
  covariance.forEach((row, k) => (row[k] += noise));
  const along = axes.map((axis) => dot(axis, errors));
  const changes = standardised(along, covariance).map((z, k) => z - along[k] / Math.sqrt(noise));
  return errors.map((error, n) =>
    axes.reduce((sum, axis, k) => sum + axis[n] * changes[k], error / Math.sqrt(noise)),
  );
}

/** Each sale's standardised error of forecast from earlier periods; NaN where those give none. */
export function saleResiduals(market: Market, dynamics: Dynamics): Float64Array {
  const residuals = market.sales.logPrices.map(() => NaN);
  let rows: Row[] = [];
  filter(
    market.model(dynamics, market.members.length, () => batch(rows)),
    {
      predicted(t, belief) {
        rows = market.rowsOf(t);
        const errors = rows.map(({ value, loadings }) => value - belief.estimate(loadings).mean);
        const known = [...rows.keys()].filter((n) => !Number.isNaN(errors[n]));
        if (known.length === 0) return;
        periodResiduals(
          known.map((n) => rows[n]),
          Float64Array.from(known, (n) => errors[n]),
          belief,
          dynamics.noiseVariance,
        ).forEach((residual, k) => (residuals[market.members[t][known[k]]] = residual));
      },
    },
  );
  return residuals;
}
