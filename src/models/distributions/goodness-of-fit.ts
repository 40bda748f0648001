import { logOneMinusExp } from "../../numerics/elementary";
import { Failure, NoAnswer } from "../../numerics/failure";
import { wideInterpolant } from "../../numerics/interpolant";
import { unwatched, type Job } from "../../numerics/job";
import { logNormalCdf } from "../../numerics/normal";
import type { Random } from "../../numerics/random";
import { mean, standardDeviation } from "../../numerics/statistics";
import { stableSampler } from "./stable/distribution";
import { fitStable, type StableMethod } from "./stable/fit";
import type { StableLaw } from "./stable/law";
import { tabulatedEntry } from "./stable/mcculloch";
import { StandardStable } from "./stable/standard";

// The tests of Borak, Härdle and Weron (2005), section 1.5.

export const FIT_TESTS = ["anderson_darling", "kolmogorov"] as const;
export type FitTest = (typeof FIT_TESTS)[number];

/** A² and √n·D. */
type Distances = Record<FitTest, number>;

/** From log(F / (1 − F)) at the ascending values, which keeps the digits of both tails. */
function distancesOf(logOdds: Float64Array): Distances {
  const n = logOdds.length;
  let total = 0;
  let largest = 0;
  for (let i = 0; i < n; i++) {
    const odds = logOdds[i];
    const lesser = Math.exp(-Math.abs(odds));
    const outer = odds < 0 ? 2 * i + 1 : 2 * (n - i) - 1;
    total += outer * Math.abs(odds) + 2 * n * Math.log1p(lesser);
    const below = (odds < 0 ? lesser : 1) / (1 + lesser);
    largest = Math.max(largest, below - i / n, (i + 1) / n - below);
  }
  return { anderson_darling: total / n - n, kolmogorov: Math.sqrt(n) * largest };
}

function stableDistances(ascending: Float64Array, law: StableLaw, tolerance: number): Distances {
  const standard = new StandardStable(law.alpha, law.beta);
  const logOdds = wideInterpolant((x) => {
    const outer = standard.logProbability(x, "S0", x < 0 ? "lower" : "upper");
    return (x < 0 ? 1 : -1) * (outer - logOneMinusExp(-outer));
  }, tolerance);
  return distancesOf(ascending.map((x) => logOdds((x - law.mu) / law.sigma)));
}

const normalLogOdds = wideInterpolant((z) => logNormalCdf(z) - logNormalCdf(-z), 1e-12);

/** With the divisor n − 1 in the variance, as the published tables of these tests have it. */
function normalDistances(ascending: Float64Array): Distances {
  const centre = mean(ascending);
  const deviation = standardDeviation(ascending) / Math.sqrt(1 - 1 / ascending.length);
  return distancesOf(ascending.map((x) => normalLogOdds((x - centre) / deviation)));
}

export interface Verdict {
  statistics: Distances;
  pValues: Distances;
  /** The simulated samples that could be fitted. */
  replications: number;
}

export interface Bootstrap {
  replications: number;
  random: Random;
  job: Job;
}

/** The observed sample counts as one of the simulated, so no p-value is 0 and the size is kept. */
function judge(
  statistics: Distances,
  simulate: () => Distances,
  { replications, job }: Bootstrap,
): Verdict {
  const simulated: Distances[] = [];
  for (let i = 0; i < replications; i++) {
    job.progress(i / replications, "Refitting simulated samples");
    try {
      simulated.push(simulate());
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  }
  if (simulated.length < 0.9 * replications) {
    throw new NoAnswer(
      "sample: over a tenth of the simulated samples could not be fitted, so there are no p-values. Use more values, or another method.",
    );
  }
  const p = (test: FitTest): number =>
    (1 + simulated.filter((other) => other[test] >= statistics[test]).length) /
    (1 + simulated.length);
  const pValues = { anderson_darling: p("anderson_darling"), kolmogorov: p("kolmogorov") };
  return { statistics, pValues, replications: simulated.length };
}

function simulated(n: number, draw: () => number): Float64Array {
  return new Float64Array(n).map(draw).sort();
}

/** Of the S0 law that the method fitted to the sample. */
export function testStable(
  ascending: Float64Array,
  law: StableLaw,
  method: StableMethod,
  bootstrap: Bootstrap,
): Verdict {
  const draw = stableSampler({ ...law, sigma: 1, mu: 0 }, bootstrap.random);
  const simulate = (): Distances => {
    const sample = simulated(ascending.length, draw);
    const refitted = fitStable(sample, method, "S0", unwatched, tabulatedEntry).law;
    return stableDistances(sample, refitted, 1e-5);
  };
  return judge(stableDistances(ascending, law, 1e-11), simulate, bootstrap);
}

export function testNormal(ascending: Float64Array, bootstrap: Bootstrap): Verdict {
  const simulate = (): Distances =>
    normalDistances(simulated(ascending.length, () => bootstrap.random.normal()));
  return judge(normalDistances(ascending), simulate, bootstrap);
}
