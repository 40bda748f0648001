import { rootOrEnd } from "../../../numerics/roots";
import { dot } from "../../../numerics/statistics";
import { changesOf, type Estimate } from "./parametric";
import { interior, kernelSums, type Smoother, type TrendKernel } from "./trend";

// Detrending takes slow swings away, so that even a random walk seems to revert. The paper corrects
// the speed to first order in 1 / (speed × bandwidth), which is rarely small. Here it is exact.

/** At the lags below `count`, of an Ornstein-Uhlenbeck process of volatility one less its trend. */
function residualCovariances(
  speed: number,
  kernel: TrendKernel,
  h: number,
  count: number,
): Float64Array {
  // The filter removes constants, so the variogram serves, which a random walk has too.
  let values: Float64Array = new Float64Array(count + 4 * h).map((_, i) => {
    const lag = Math.abs(i - 2 * h);
    return speed ? Math.expm1(-speed * lag) / (2 * speed) : -lag / 2;
  });
  const total = kernelSums(new Float64Array(2 * h + 1).fill(1), kernel, h)[h];
  for (let pass = 0; pass < 2; pass++) {
    const sums = kernelSums(values, kernel, h);
    values = values.map((value, i) => value - sums[i] / total);
  }
  return values.subarray(2 * h, 2 * h + count);
}

/** The same, on average over a smoother's bandwidths. */
export function detrendedCovariances(
  speed: number,
  smoother: Smoother,
  count: number,
): Float64Array {
  const { kernel, bandwidths } = smoother;
  const average = new Float64Array(count);
  for (const h of new Set(bandwidths)) {
    const share = bandwidths.filter((other) => other === h).length / bandwidths.length;
    residualCovariances(speed, kernel, h, count).forEach((c, lag) => (average[lag] += share * c));
  }
  return average;
}

const FASTEST = 10;

/** The speed and volatility under which the residuals have their variance and quadratic variation. */
export function fitDetrended(
  residuals: Float64Array,
  smoother: Smoother,
): { speed: Estimate; volatility: Estimate } {
  const x = interior(residuals, smoother);
  const changes = changesOf(x);
  const n = changes.length;
  const variation = dot(changes, changes) / n;
  const observed = variation / ((2 * dot(x, x)) / x.length);
  /** One less the first autocorrelation. */
  const roughness = (speed: number): number => {
    const [variance, first] = detrendedCovariances(speed, smoother, 2);
    return 1 - first / variance;
  };
  const speed = rootOrEnd((trial) => roughness(trial) - observed, 0, FASTEST, 1e-14);

  const widest = Math.max(...smoother.bandwidths);
  const c = detrendedCovariances(speed, smoother, 4 * widest);
  // Bartlett's variance of the first autocorrelation, carried over to the speed.
  const terms = c
    .subarray(2)
    .map((after, k) => (after + c[k] - (2 * c[1] * c[k + 1]) / c[0]) / c[0]);
  const step = 1e-4 * (speed + 1 / widest);
  const slope = (roughness(speed + step) - roughness(speed)) / step;
  const volatility = Math.sqrt(variation / (2 * (c[0] - c[1])));
  const excess = changes.map((change) => (change * change) / variation - 1);
  return {
    speed: { value: speed, error: speed ? Math.sqrt(dot(terms, terms) / n) / slope : undefined },
    volatility: {
      value: volatility,
      error: (volatility * Math.sqrt(dot(excess, excess))) / (2 * n),
    },
  };
}
