import { LRUCache } from "lru-cache";
import { cholesky, whiten } from "../../../numerics/cholesky";
import { clamp } from "../../../numerics/elementary";
import { NoAnswer } from "../../../numerics/failure";
import { wideInterpolant } from "../../../numerics/interpolant";
import type { Job } from "../../../numerics/job";
import { folded, minimise, type Minimum } from "../../../numerics/minimise";
import { mean, quantile, standardDeviation } from "../../../numerics/statistics";
import { inForm, rescaled, type StableForm, type StableLaw } from "./law";
import { LOWEST_FITTED_ALPHA, tooHeavy } from "./mcculloch";
import { StandardStable } from "./standard";

export type StableParameter = "alpha" | "beta" | "sigma" | "mu";

export interface StableEstimate {
  law: StableLaw;
  /** Missing for a parameter on its boundary, and for methods that give none. */
  errors: Partial<Record<StableParameter, number>>;
}

type LogDensity = (x: number) => number;

const alphaRange = folded(LOWEST_FITTED_ALPHA, 2);
const betaRange = folded(-1, 1);
/** An estimate this close to a bound is on it. */
const SNAP = 1e-6;

/** Most of a search's differences move only sigma and mu, and so share a table. */
const tables = new LRUCache<string, LogDensity>({ max: 16 });

function logDensityTable({ alpha, beta }: StableLaw): LogDensity {
  const key = `${alpha} ${beta}`;
  let table = tables.get(key);
  if (!table) {
    const standard = new StandardStable(alpha, beta);
    table = wideInterpolant((x) => standard.logDensity(x, "S0"), 1e-9);
    tables.set(key, table);
  }
  return table;
}

export function stableLogLikelihood(sample: Float64Array, law: StableLaw): number {
  const table = logDensityTable(law);
  const { sigma, mu } = inForm(law, "S0");
  let total = 0;
  for (let i = 0; i < sample.length; i++) total += table((sample[i] - mu) / sigma);
  return total - sample.length * Math.log(sigma);
}

function lawAt([a, b, logSigma, mu]: number[]): StableLaw {
  const [alpha, beta] = [alphaRange.toBounded(a), betaRange.toBounded(b)];
  return { alpha, beta, sigma: Math.exp(logSigma), mu, form: "S0" };
}

/** Maximum likelihood from a first S0 estimate, with errors from the observed information. */
export function fitLikelihood(
  ascending: Float64Array,
  first: StableLaw,
  form: StableForm,
  job: Job,
): StableEstimate {
  const standard = ascending.map((x) => (x - first.mu) / first.sigma);
  const best = search(standard, first, job);
  if (best === "normal") return normalEstimate(ascending, form);
  const reported = (x: number[]): StableLaw =>
    inForm(rescaled(lawAt(x), first.mu, first.sigma), form);
  const { beta } = lawAt(best.x);
  const skewed = 1 - Math.abs(beta) < SNAP;
  const x = best.x.map((entry, i) =>
    i === 1 && skewed ? betaRange.toFree(Math.sign(beta)) : entry,
  );
  return { law: reported(x), errors: standardErrors({ ...best, x }, reported, skewed) };
}

function search(sample: Float64Array, first: StableLaw, job: Job): Minimum | "normal" {
  const loss = (x: number[]): number => -stableLogLikelihood(sample, lawAt(x));
  const descend = (start: number[]): Minimum =>
    minimise(loss, start, {
      tolerance: 1e-8 * Math.max(sample.length, 1000),
      onIteration: (i) => job.progress(1 - 0.7 ** i, "Maximising the likelihood"),
    });
  const at = (alpha: number, beta: number, sigma: number, mu: number): number[] => [
    alphaRange.toFree(alpha),
    betaRange.toFree(beta),
    Math.log(sigma),
    mu,
  ];
  const from = ({ alpha, beta, sigma, mu }: StableLaw): Minimum =>
    descend(at(clamp(alpha, 0.3, 1.95), clamp(beta, -0.9, 0.9), sigma, mu));

  let best = from({ ...first, sigma: 1, mu: 0 });
  if (!best.converged || (sample.length < 200 && lawAt(best.x).alpha < 1)) {
    // A sharp peak can settle on any cluster of a small sample, so there are local maxima.
    const others = [0.2, 0.35, 0.5, 0.65, 0.8].map((p): Minimum => {
      const sigma = (quantile(sample, p + 0.15) - quantile(sample, p - 0.15)) / 1.2 || 1;
      return from({ alpha: 0.7, beta: 1 - 2 * p, sigma, mu: quantile(sample, p), form: "S0" });
    });
    const proper = [best, ...others].filter((end) => end.converged && !degenerate(end));
    best = proper.sort((a, b) => a.value - b.value)[0] ?? best;
  }
  const normal = normalEstimate(sample, "S0").law;
  const normalLoss = -stableLogLikelihood(sample, normal);
  const beatsNormal = (): boolean => best.value < normalLoss && lawAt(best.x).alpha < 2 - SNAP;
  if (!beatsNormal()) {
    // At α = 2 the likelihood ignores β, so the search may have arrived with the wrong skew.
    const uphill = [-0.99, 0.99]
      .map((beta) => at(1.999, beta, normal.sigma, normal.mu))
      .find((start) => loss(start) < normalLoss);
    if (uphill) best = descend(uphill);
    if (!beatsNormal() && best.converged) return "normal";
  }
  if (degenerate(best)) throw tooHeavy();
  if (!best.converged) {
    throw new NoAnswer(
      "The stable likelihood has no clear maximum for this sample, as happens with few or many " +
        'equal values. Try "method=koutrouvelis".',
    );
  }
  return best;
}

function degenerate({ x }: Minimum): boolean {
  return lawAt(x).alpha < LOWEST_FITTED_ALPHA + 0.01;
}

function normalEstimate(sample: Float64Array, form: StableForm): StableEstimate {
  const deviation = standardDeviation(sample);
  const root = Math.sqrt(sample.length);
  return {
    law: { alpha: 2, beta: 0, sigma: deviation * Math.SQRT1_2, mu: mean(sample), form },
    errors: { sigma: deviation / (2 * root), mu: deviation / root },
  };
}

/** By the delta method. With β on its bound, the others are conditional on that. */
function standardErrors(
  { x, hessian }: Minimum,
  reported: (x: number[]) => StableLaw,
  skewed: boolean,
): StableEstimate["errors"] {
  const names: StableParameter[] = ["alpha", "beta", "sigma", "mu"];
  const free = skewed ? [0, 2, 3] : [0, 1, 2, 3];
  const information = Float64Array.from(free.flatMap((i) => free.map((j) => hessian[i][j])));
  const lower = cholesky(information, free.length);
  const errors: StableEstimate["errors"] = {};
  if (!lower) return errors;
  // Relative to the scale, so that neither tiny nor huge units leave the range of doubles.
  const scale = reported(x).sigma;
  const step = 1e-6;
  const moved = (i: number, by: number): StableLaw =>
    reported(x.map((entry, k) => (k === i ? entry + by : entry)));
  for (const at of free) {
    const name = names[at];
    const unit = at < 2 ? 1 : scale;
    const gradient = free.map(
      (i) => (moved(i, step)[name] - moved(i, -step)[name]) / (2 * step * unit),
    );
    errors[name] = unit * Math.sqrt(whiten(lower, Float64Array.from(gradient)));
  }
  return errors;
}
