import { NoAnswer } from "../../numerics/failure";
import { leastSquares, type Regression } from "../../numerics/least-squares";
import { normalCdf } from "../../numerics/normal";
import { dot, mean } from "../../numerics/statistics";
import { termsOf, trendColumns, type Trend } from "./vector-ar";

/** What a stationary series would move around. */
export type Drift = Exclude<Trend, "none">;

export interface UnitRootTest {
  statistic: number;
  lags: number;
  /** At 1%, 5% and 10%. */
  critical: number[];
  /** NaN where no distribution is tabulated. */
  p: number;
}

/** MacKinnon (1994) for the p-values, and MacKinnon (2010) for the critical values. */
const MACKINNON = {
  constant: {
    limits: [-18.83, -1.61, 2.74],
    small: [2.1659, 1.4412, 0.038269],
    large: [1.7339, 0.93202, -0.12745, -0.010368],
    critical: [
      [-3.43035, -6.5393, -16.786, -79.433],
      [-2.86154, -2.8903, -4.234, -40.04],
      [-2.56677, -1.5384, -2.809],
    ],
  },
  linear: {
    limits: [-16.18, -2.89, 0.7],
    small: [3.2512, 1.6047, 0.049588],
    large: [2.5261, 0.61654, -0.37956, -0.060285],
    critical: [
      [-3.95877, -9.0531, -28.428, -134.155],
      [-3.41049, -4.3904, -9.036, -45.374],
      [-3.12705, -2.5856, -3.925, -22.38],
    ],
  },
};

/** Table 1 of Kwiatkowski, Phillips, Schmidt and Shin (1992). */
const KPSS_SIZES = [0.01, 0.025, 0.05, 0.1];
const KPSS = { constant: [0.739, 0.574, 0.463, 0.347], linear: [0.216, 0.176, 0.146, 0.119] };

/** Table I of Elliott, Rothenberg and Stock (1996), for 50, 100, 200 and more observations. */
const POINT_OPTIMAL = {
  constant: [
    [1.87, 2.97, 3.91],
    [1.95, 3.11, 4.17],
    [1.91, 3.17, 4.33],
    [1.99, 3.26, 4.48],
  ],
  linear: [
    [4.22, 5.72, 6.77],
    [4.26, 5.64, 6.79],
    [4.05, 5.66, 6.86],
    [3.96, 5.62, 6.89],
  ],
};
const DF_GLS_LINEAR = [
  [-3.77, -3.19, -2.89],
  [-3.58, -3.03, -2.74],
  [-3.46, -2.93, -2.64],
  [-3.48, -2.89, -2.57],
];
/** With a constant it has the law of Dickey and Fuller's test without one (MacKinnon 1991). */
const DF_GLS_CONSTANT = [
  [-2.5658, -1.96, -10.04],
  [-1.9393, -0.398],
  [-1.6156, -0.181],
];

function ersRow(length: number): number {
  return length < 50 ? 0 : length < 100 ? 1 : length <= 200 ? 2 : 3;
}

function polynomial(coefficients: number[], x: number): number {
  return coefficients.reduceRight((total, coefficient) => total * x + coefficient, 0);
}

function differences(y: Float64Array): Float64Array {
  return y.subarray(1).map((value, t) => value - y[t]);
}

function regress(regressors: Float64Array[], response: Float64Array): Regression {
  const regression = leastSquares(regressors, [response]);
  if (!regression || !(regression.residualProducts()[0] > 1e-24 * dot(response, response)))
    throw new NoAnswer("it follows an exact rule, so there is nothing to test.");
  return regression;
}

/** Δy on the deterministic terms, the level before, and the earlier differences. */
function dickeyFuller(y: Float64Array, lags: number, trend: Trend): Regression {
  const changes = differences(y);
  const earlier = Array.from({ length: lags }, (_, i) => changes.subarray(lags - i - 1, -i - 1));
  return regress(
    [...trendColumns(trend, lags, changes.length), y.subarray(lags, -1), ...earlier],
    changes.subarray(lags),
  );
}

function errorVariance(regression: Regression): number {
  const freedom = regression.residuals[0].length - regression.inverseGram.length;
  return regression.residualProducts()[0] / freedom;
}

function tRatio(regression: Regression, at: number): number {
  const { coefficients, inverseGram } = regression;
  return coefficients[0][at] / Math.sqrt(errorVariance(regression) * inverseGram[at][at]);
}

/** The most lagged differences that leave the regression some degrees of freedom. */
export function mostDifferences(length: number, trend: Drift): number {
  return Math.floor(length / 2) - termsOf(trend) - 3;
}

/** The number of lagged differences with the lowest criterion, up to Schwert's 12 (T/100)^¼. */
export function chooseDifferences(y: Float64Array, trend: Drift, criterion: "aic" | "bic"): number {
  const most = Math.min(Math.ceil(12 * (y.length / 100) ** 0.25), mostDifferences(y.length, trend));
  const regression = dickeyFuller(y, most, trend);
  const { length } = regression.residuals[0];
  const price = criterion === "aic" ? 2 : Math.log(length);
  const scores = Array.from(
    { length: most + 1 },
    (_, lags) =>
      length * Math.log(regression.residualProducts(termsOf(trend) + 1 + lags)[0]) + price * lags,
  );
  return scores.indexOf(Math.min(...scores));
}

export function augmentedDickeyFuller(y: Float64Array, lags: number, trend: Drift): UnitRootTest {
  const statistic = tRatio(dickeyFuller(y, lags, trend), termsOf(trend));
  const { limits, small, large, critical } = MACKINNON[trend];
  const inside = normalCdf(polynomial(statistic <= limits[1] ? small : large, statistic));
  return {
    statistic,
    lags,
    critical: critical.map((row) => polynomial(row, 1 / (y.length - lags - 1))),
    p: statistic < limits[0] ? 0 : statistic > limits[2] ? 1 : inside,
  };
}

/** Without `lags`, the window is that of Hobijn, Franses and Ooms (2004). */
export function kpss(y: Float64Array, lags: number | undefined, trend: Drift): UnitRootTest {
  const { length } = y;
  const [errors] = regress(trendColumns(trend, 0, length), y).residuals;
  const weightedSum = (last: number, weight: (lag: number) => number): number => {
    let total = weight(0) * dot(errors, errors);
    for (let lag = 1; lag <= last; lag++)
      total += 2 * weight(lag) * dot(errors.subarray(lag), errors);
    return total / length;
  };
  const pilot = Math.floor(length ** (2 / 9));
  const ratio = weightedSum(pilot, (lag) => lag) / weightedSum(pilot, () => 1);
  const window = lags ?? Math.min(Math.floor(1.1447 * Math.cbrt(ratio ** 2 * length)), length - 1);
  let partial = 0;
  const sums = errors.map((error) => (partial += error));
  const variance = weightedSum(window, (lag) => 1 - lag / (window + 1));
  const statistic = dot(sums, sums) / (length ** 2 * variance);

  const table = KPSS[trend];
  const next = table.findIndex((value) => value <= statistic);
  const share = (statistic - table[next]) / (table[next - 1] - table[next]);
  const p = next > 0 ? KPSS_SIZES[next] + share * (KPSS_SIZES[next - 1] - KPSS_SIZES[next]) : NaN;
  return { statistic, lags: window, critical: [table[0], table[2], table[3]], p };
}

/** The trend by least squares on quasi-differences, at the alternative where the power is a half. */
function quasiDifferenced(y: Float64Array, trend: Drift): { root: number; regression: Regression } {
  const root = 1 - (trend === "constant" ? 7 : 13.5) / y.length;
  const filter = (x: Float64Array): Float64Array =>
    x.map((value, t) => (t === 0 ? value : value - root * x[t - 1]));
  return { root, regression: regress(trendColumns(trend, 0, y.length).map(filter), filter(y)) };
}

export function dfGls(y: Float64Array, lags: number, trend: Drift): UnitRootTest {
  const [level, slope = 0] = quasiDifferenced(y, trend).regression.coefficients[0];
  const detrended = y.map((value, t) => value - level - slope * (t + 1));
  return {
    statistic: tRatio(dickeyFuller(detrended, lags, "none"), 0),
    lags,
    critical:
      trend === "constant"
        ? DF_GLS_CONSTANT.map((row) => polynomial(row, 1 / y.length))
        : DF_GLS_LINEAR[ersRow(y.length)],
    p: NaN,
  };
}

/** {S(ā) − ā S(1)} / ω², with the autoregressive estimate of the long-run variance ω². */
export function pointOptimal(y: Float64Array, lags: number, trend: Drift): UnitRootTest {
  const { root, regression } = quasiDifferenced(y, trend);
  const changes = differences(y);
  const drift = trend === "linear" ? mean(changes) : 0;
  const underNull = changes.reduce((total, change) => total + (change - drift) ** 2, 0);
  const autoregression = dickeyFuller(y, lags, "constant");
  const persistence = autoregression.coefficients[0].subarray(2).reduce((a, b) => a + b, 0);
  const variance = errorVariance(autoregression) / (1 - persistence) ** 2;
  return {
    statistic: (regression.residualProducts()[0] - root * underNull) / variance,
    lags,
    critical: POINT_OPTIMAL[trend][ersRow(y.length)],
    p: NaN,
  };
}
