import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Job } from "../../../numerics/job";
import { batchMeans, branch, type Sampling } from "../../../numerics/quasi-random/path-sampler";
import { Random } from "../../../numerics/random";
import type { Dynamics } from "../dynamics";
import { hasRandomVariance, localWalker, modelWalker, type LocalVolatility } from "./paths";
import { needsOvershoots, payoffOf, type Product } from "./payoffs";

export type Law = Dynamics | LocalVolatility;

export interface Deal {
  product: Product;
  spots: number[];
  dividends: number[];
  /** From `correlationRoot`. */
  mixing: number[][];
  maturity: number;
  rate: number;
  steps: number;
}

/** A law for each asset. Each further set of spots is priced on the same returns. */
export interface Scenario {
  laws: Law[];
  otherSpots?: number[][];
}

export interface Simulated {
  /** The price in each batch: for each scenario in turn, at the deal's spots and then at its others. */
  prices: Float64Array[];
  /** Of the first scenario: the paths that paid, and the first asset's first few paths. */
  paying: number;
  samples: Float64Array[];
  /** That asset's price at the maturity over its forward, by batch, which should average one. */
  growth: Float64Array;
}

const SAMPLES = 12;

const isLocal = (law: Law): law is LocalVolatility => "span" in law;

/** Whether one step between fixings is exact. */
export function isExact(law: Law, continuous: boolean): boolean {
  if (isLocal(law) || hasRandomVariance(law)) return false;
  return !continuous || (law.lambda === 0 && (law.kappa === 0 || law.v0 === law.theta));
}

/** Rows that mix independent normals, the strongest component first. Undefined if none can. */
export function correlationRoot(matrix: number[][]): number[][] | undefined {
  const eigen = new EigenvalueDecomposition(new Matrix(matrix), { assumeSymmetric: true });
  const variances = eigen.realEigenvalues;
  if (variances.some((variance) => variance < -1e-10)) return undefined;
  return eigen.eigenvectorMatrix
    .to2DArray()
    .map((row) => row.map((entry, k) => entry * Math.sqrt(Math.max(variances[k], 0))).reverse());
}

/** All scenarios share their Brownian paths, so their differences are more exact than they are. */
export function simulate(
  deal: Deal,
  scenarios: Scenario[],
  sampling: Sampling,
  job: Job,
): Simulated {
  const { product, spots, dividends, mixing, maturity, rate, steps } = deal;
  const assets = spots.length;
  const streams = (): Random => branch(new Random(sampling.seed));
  const runs = scenarios.map(({ laws, otherSpots = [] }) => {
    const jumps = branch(streams());
    const walkers = laws.map((law, i) => {
      const line = { maturity, steps, carry: rate - dividends[i] };
      return isLocal(law) ? localWalker(law, line) : modelWalker(law, line, jumps);
    });
    const payoffs = [spots, ...otherSpots].map((own) => payoffOf(product, own, steps));
    return { walkers, payoffs, paths: walkers.map(({ path }) => path) };
  });
  const twoFactors = scenarios.some(({ laws }) =>
    laws.some((law) => !isLocal(law) && hasRandomVariance(law)),
  );
  const outputs = runs.reduce((total, { payoffs }) => total + payoffs.length, 1);
  const mixed = spots.map(() => new Float64Array(steps));
  const overshoots = new Float64Array(needsOvershoots(product) ? steps : 0);
  const extremes = branch(branch(streams()));
  const discount = Math.exp(-rate * maturity);
  const { logs } = runs[0].paths[0];
  const samples: Float64Array[] = [];
  let paying = 0;

  const visit = (shocks: Float64Array[], sums: Float64Array): void => {
    const prices = assets > 1 ? mix(mixing, shocks, mixed) : shocks;
    for (let t = 0; t < overshoots.length; t++) overshoots[t] = extremes.exponential();
    let at = 0;
    for (const { walkers, payoffs, paths } of runs) {
      for (let i = 0; i < assets; i++)
        walkers[i].walk(prices[i], shocks[twoFactors ? assets + i : i]);
      for (const payoff of payoffs) {
        const paid = payoff(paths, overshoots);
        if (at === 0 && paid !== 0) paying++;
        sums[++at] += discount * paid;
      }
    }
    sums[0] += Math.exp(logs[steps] - (rate - dividends[0]) * maturity);
    if (samples.length < SAMPLES) samples.push(logs.map((log) => spots[0] * Math.exp(log)));
  };
  const factors = assets * (twoFactors ? 2 : 1);
  const [growth, ...prices] = batchMeans(sampling, { factors, steps, outputs }, visit, job);
  return { prices, paying, samples, growth };
}

function mix(mixing: number[][], shocks: Float64Array[], into: Float64Array[]): Float64Array[] {
  for (let i = 0; i < into.length; i++) {
    const mixed = into[i].fill(0);
    for (let k = 0; k < into.length; k++) {
      const [weight, shock] = [mixing[i][k], shocks[k]];
      for (let t = 0; t < mixed.length; t++) mixed[t] += weight * shock[t];
    }
  }
  return into;
}
