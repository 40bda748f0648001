import type { Job } from "../../../numerics/job";
import { sorted } from "../../../numerics/statistics";
import { centralRange } from "./bands";
import { likelihoodTester, type LikelihoodTest, type TestKernel } from "./empirical-likelihood";
import { changesOf, regress, stepMoments, type DiffusionKind } from "./parametric";

export interface DriftTestSettings {
  /** As shares of the range that is tested. */
  bandwidths: number[];
  kernel: TestKernel;
  /** The share of the values whose range is tested. */
  central: number;
}

export interface DriftTests {
  range: [number, number];
  tests: LikelihoodTest[];
}

/** The null hypothesis: a model that is fitted to each path, or the mean of each change. */
export type Drift = { kind: DiffusionKind; knownMean?: number } | Float64Array;

/** For paths of n values. */
export function driftTester(
  n: number,
  drift: Drift,
  { bandwidths, kernel, central }: DriftTestSettings,
): (path: Float64Array) => DriftTests {
  const test = likelihoodTester(n, kernel);
  const x = new Float64Array(n - 1);
  const expected = "kind" in drift ? new Float64Array(n - 1) : drift;
  return (path) => {
    const range = centralRange(sorted(path), central);
    for (let t = 0; t < x.length; t++) x[t] = (path[t] - range[0]) / (range[1] - range[0]);
    if ("kind" in drift) {
      const { mean } = stepMoments(regress(path, drift.kind, drift.knownMean).model);
      for (let t = 0; t < x.length; t++) expected[t] = mean(path[t]);
    }
    const sample = { x, y: changesOf(path), expected };
    return { range, tests: bandwidths.map((h) => test(sample, h)) };
  };
}

/** The chi-square p-value of each bandwidth, and last the least of them. */
function pValues({ tests }: DriftTests): number[] {
  const each = tests.map(({ p }) => p);
  return [...each, Math.min(...each.filter((p) => !Number.isNaN(p)))];
}

/**
 * How often paths of the model give a chi-square p-value as low: for each bandwidth, and last for
 * the least over all. Unlike the chi-square law, this allows for the fit and for slow reversion.
 */
export function bootstrapPValues(
  observed: DriftTests,
  testDraw: () => DriftTests,
  replications: number,
  job: Job,
): number[] {
  const draws = Array.from({ length: replications }, (_, i) => {
    job.progress(i / replications, "Bootstrapping");
    return pValues(testDraw());
  });
  return pValues(observed).map((p, j) => {
    const usable = draws.map((draw) => draw[j]).filter(Number.isFinite);
    const lower = usable.filter((drawn) => drawn <= p).length;
    return Number.isFinite(p) ? (1 + lower) / (1 + usable.length) : NaN;
  });
}
