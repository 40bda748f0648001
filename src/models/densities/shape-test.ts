import type { Job } from "../../numerics/job";
import { normalCdf } from "../../numerics/normal";
import type { Random } from "../../numerics/random";
import { median } from "../../numerics/statistics";
import { valuesOf, type Observation } from "./observations";
import type { SobolevFit } from "./sobolev";

export interface ShapeTest {
  statistic: number;
  pValue: number;
  asymptoticPValue: number;
}

/**
 * U over its standard error, (15) in Yatchew and Härdle, with a Gaussian kernel as wide as the usual
 * gap between strikes. Sums by strike replace the double sum over observations.
 */
export function residualStatistic(
  strikes: Float64Array,
  places: ArrayLike<number>,
  residuals: Float64Array,
): number {
  const bandwidth = median(strikes.subarray(1).map((strike, j) => strike - strikes[j]));
  const [sums, squares] = [strikes.map(() => 0), strikes.map(() => 0)];
  let [products, variance] = [0, 0];
  residuals.forEach((residual, i) => {
    if (places[i] < 0) return;
    sums[places[i]] += residual;
    squares[places[i]] += residual ** 2;
    products -= residual ** 2;
    variance -= residual ** 4;
  });
  for (let a = 0; a < strikes.length; a++) {
    for (let b = a; b < strikes.length && strikes[b] - strikes[a] < 9 * bandwidth; b++) {
      const kernel = Math.exp(-0.5 * ((strikes[b] - strikes[a]) / bandwidth) ** 2);
      const times = a === b ? 1 : 2;
      products += times * kernel * sums[a] * sums[b];
      variance += times * kernel ** 2 * squares[a] * squares[b];
    }
  }
  return variance > 0 ? products / Math.sqrt(2 * variance) : 0;
}

/** Whether the constrained fit leaves a pattern in its residuals, by the wild bootstrap of Table 2. */
export function shapeTest(
  { groups: { strikes, places }, smoothed }: SobolevFit,
  list: Observation[],
  draws: number,
  random: Random,
  job: Job,
): ShapeTest {
  const residualsOf = (values: Float64Array): Float64Array => {
    const fitted = smoothed(values);
    return values.map((value, i) => (places[i] < 0 ? 0 : value - fitted[places[i]]));
  };
  const statisticOf = (residuals: Float64Array): number =>
    residualStatistic(
      strikes,
      places,
      residuals.map((residual, i) => residual / list[i].noise),
    );
  const observed = valuesOf(list);
  const residuals = residualsOf(observed);
  const statistic = statisticOf(residuals);
  let larger = 0;
  for (let draw = 0; draw < draws; draw++) {
    job.progress(draw / draws, "Testing the shape");
    // Each residual keeps its sign or loses it, with equal odds.
    const values = observed.map(
      (value, i) => value - (random.uniform() < 0.5 ? 2 * residuals[i] : 0),
    );
    if (statisticOf(residualsOf(values)) >= statistic) larger++;
  }
  return { statistic, pValue: (larger + 1) / (draws + 1), asymptoticPValue: normalCdf(-statistic) };
}
