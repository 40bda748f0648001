import { evenlySpaced } from "../../../numerics/elementary";
import type { Job } from "../../../numerics/job";
import type { Random } from "../../../numerics/random";
import {
  countBelow,
  dot,
  mean,
  quantile,
  sorted,
  standardDeviation,
} from "../../../numerics/statistics";
import { estimateCoefficients, tableAt, type Coefficients } from "./coefficients";
import { changesOf, stepMoments, type DiffusionModel } from "./parametric";
import { wildShocks } from "./wild-shocks";

// Bands that hold for all levels at once, by the wild bootstrap of appendix A.3. Each distance is
// taken over its own standard error, and from the pilot, which is the truth of the bootstrap.

export interface Curve {
  estimate: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  model: Float64Array;
  /** The size of the widest band that the model leaves somewhere. */
  p: number;
}

export interface BandSettings {
  bandwidth: number;
  level: number;
  replications: number;
}

/** Grid points to a bandwidth. The bootstrap can do with few. */
const FINE = 20;
const COARSE = 3;
/** A level is left out where its estimate is worth fewer values than this. */
const FEWEST_NEAR = 10;

/** The interval that holds the central share of the ascending values. */
export function centralRange(ascending: Float64Array, share: number): [number, number] {
  return [quantile(ascending, (1 - share) / 2), quantile(ascending, (1 + share) / 2)];
}

function supported(curves: Coefficients): Coefficients {
  const { drift, variance, spread } = curves;
  const keep = (value: number, i: number): number =>
    spread[i] ** 2 <= 1 / FEWEST_NEAR && variance[i] > 0 ? value : NaN;
  return { drift: drift.map(keep), variance: variance.map(keep), spread };
}

/** The largest distances of an estimate from other curves, in standard errors. */
function distances(
  { drift, variance, spread }: Coefficients,
  other: Omit<Coefficients, "spread">,
): { drift: number; variance: number } {
  const largest = (values: Float64Array): number =>
    values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
  return {
    drift: largest(
      drift.map((m, i) => (m - other.drift[i]) / (spread[i] * Math.sqrt(variance[i]))),
    ),
    variance: largest(variance.map((v, i) => Math.log(v / other.variance[i]) / spread[i])),
  };
}

/** The oversmoothed estimate at `levels`, and paths that follow it within the range seen. */
function pilotOf(
  path: Float64Array,
  levels: Float64Array,
  bandwidth: number,
  random: Random,
): { truth: Omit<Coefficients, "spread">; draw(): Float64Array } {
  const ascending = sorted(path);
  const [lowest, highest] = [ascending[0], ascending[path.length - 1]];
  const [from, to] = centralRange(ascending, 0.99);
  const grid = evenlySpaced(from, to, 201);
  const perUnit = (grid.length - 1) / (to - from);
  const changes = changesOf(path);
  // The rate n^(−1/9) of Härdle and Marron (1991), in place of n^(−1/5).
  const pilot = estimateCoefficients(path, grid, bandwidth * path.length ** (4 / 45), FINE);
  const usual = dot(changes, changes) / changes.length;
  const drift = pilot.drift.map((value) => value || 0);
  const deviation = pilot.variance.map((value) => Math.sqrt(value || usual));
  const at = (table: Float64Array, z: number): number => tableAt(table, (z - from) * perUnit);
  const raw = changes.map((change, t) => (change - at(drift, path[t])) / at(deviation, path[t]));
  const centre = mean(raw);
  const size = Math.sqrt(dot(raw, raw) / raw.length - centre * centre);
  const shock = wildShocks(
    raw.map((each) => (each - centre) / size),
    random,
  );
  // A shock and its image have much the same square, so the error of the overall variance is added.
  const overall = standardDeviation(raw.map((each) => (each / size) ** 2)) / Math.sqrt(raw.length);
  const drawn = path.slice();
  return {
    truth: {
      drift: levels.map((z) => at(drift, z)),
      variance: levels.map((z) => at(deviation, z) ** 2),
    },
    draw() {
      const scale = Math.exp((overall * random.normal()) / 2);
      for (let t = 0; t < raw.length; t++) {
        const z = drawn[t];
        const next = z + at(drift, z) + at(deviation, z) * scale * shock(t);
        drawn[t + 1] =
          next < lowest ? 2 * lowest - next : next > highest ? 2 * highest - next : next;
      }
      return drawn;
    },
  };
}

/** Per step, at the ascending `levels`, which lie within the central 99% of the path. */
export function bootstrapBands(
  { path, levels, model }: { path: Float64Array; levels: Float64Array; model: DiffusionModel },
  { bandwidth, level, replications }: BandSettings,
  random: Random,
  job: Job,
): { drift: Curve; variance: Curve } {
  const fitted = supported(estimateCoefficients(path, levels, bandwidth, FINE));
  const pilot = pilotOf(path, levels, bandwidth, random);
  const draws = Array.from({ length: replications }, (_, i) => {
    job.progress(i / replications, "Bootstrapping");
    const again = estimateCoefficients(pilot.draw(), levels, bandwidth, COARSE);
    return distances(supported(again), pilot.truth);
  });
  const moments = stepMoments(model);
  const parametric = { drift: levels.map(moments.mean), variance: levels.map(moments.variance) };
  const observed = distances(fitted, parametric);
  const curve = (name: "drift" | "variance", moved: (i: number, by: number) => number): Curve => {
    const ascending = sorted(draws.map((draw) => draw[name]));
    const critical = ascending[Math.ceil(level * (replications + 1) - 1e-9) - 1];
    const beyond = replications - countBelow(ascending, observed[name]);
    return {
      estimate: fitted[name],
      lower: fitted.spread.map((spread, i) => moved(i, -critical * spread)),
      upper: fitted.spread.map((spread, i) => moved(i, critical * spread)),
      model: parametric[name],
      p: fitted[name].some(Number.isFinite) ? (1 + beyond) / (1 + replications) : NaN,
    };
  };
  return {
    drift: curve("drift", (i, by) => fitted.drift[i] + by * Math.sqrt(fitted.variance[i])),
    variance: curve("variance", (i, by) => fitted.variance[i] * Math.exp(by)),
  };
}
