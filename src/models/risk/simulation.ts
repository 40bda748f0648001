import { cubicTable } from "../../numerics/cubic-table";
import type { Job } from "../../numerics/job";
import { largest } from "../../numerics/largest";
import { normalCdf } from "../../numerics/normal";
import type { Random } from "../../numerics/random";
import { quantile, sum } from "../../numerics/statistics";
import { ZigguratRandom } from "../../numerics/ziggurat";
import { copulaSampler } from "../copulas/copula";
import { latentSampler } from "../copulas/elliptical";
import { scoreMap, studentScoreMap } from "../distributions/margin";
import type { AssetModel, CopulaModel } from "./copula-model";
import { sampleRisk, ShortfallSplit, tailSize, type Risk, type TailRisk } from "./measures";

export interface Simulation {
  model: CopulaModel;
  /** Money in each asset. */
  positions: Float64Array;
  horizon: number;
  draws: number;
  seed: number;
  /** No simulated log return of one step exceeds this in size. */
  bound: number;
}

/**
 * Without a bound, exp of a t or stable return has no mean, and a short position no expected
 * shortfall. This one lets a price rise by 172% or fall by 63% in a step, or twice the record move.
 */
export function defaultBound(logReturns: Float64Array[]): number {
  const records = logReturns.map((column) => column.reduce((m, r) => Math.max(m, Math.abs(r)), 0));
  return Math.max(1, 2 * Math.max(...records));
}

/** Draws beyond this are too few to repay a table. */
const TABLE_REACH = 6;

/** Fills a row with one value for each factor: a normal score, or under a t copula a t variate. */
function factorSampler({ copulas }: CopulaModel, random: Random): (row: Float64Array) => void {
  const copula = copulas.at(0);
  if (!copula) return (row) => void (row[0] = random.normal());
  return copula.family === "t" ? latentSampler(copula, random) : copulaSampler(copula, random);
}

/** From a factor's value to each asset's margin. */
function marginMaps({ assets, copulas }: CopulaModel): ((x: number) => number)[] {
  const copula = copulas.at(0);
  const toScore = copula?.family === "t" ? studentScoreMap(copula.df).toScore : (x: number) => x;
  let toProbability: ((x: number) => number) | undefined;
  return assets.map(({ margin }) => {
    if (margin.kind !== "empirical") {
      const { fromScore } = scoreMap(margin);
      return cubicTable((x) => fromScore(toScore(x)), TABLE_REACH);
    }
    // This margin has kinks, so only the step before it can be a table.
    const probability = (toProbability ??= cubicTable((x) => normalCdf(toScore(x)), TABLE_REACH));
    const { location, scale, ascending } = margin;
    return (x) => location + scale * quantile(ascending, probability(x));
  });
}

/** Scenarios are simulated this many at a time, so that the inner loops are short and plain. */
const BLOCK = 250;

/** One asset's paths in a block of scenarios. */
class Paths {
  readonly logReturns = new Float64Array(BLOCK);
  private readonly variances = new Float64Array(BLOCK);
  cuts = 0;

  constructor(
    private readonly asset: AssetModel,
    private readonly map: (x: number) => number,
  ) {}

  restart(): void {
    this.logReturns.fill(0);
    this.variances.fill(this.asset.variance);
  }

  step(factors: Float64Array[], count: number, bound: number): void {
    const { logReturns, variances, map } = this;
    const { drift, offset, factor, sign, omega, alpha, beta } = this.asset;
    const values = factors[factor];
    for (let i = 0; i < count; i++) {
      let logReturn = drift + Math.sqrt(variances[i]) * (map(sign * values[i]) - offset);
      if (Math.abs(logReturn) > bound) {
        logReturn = Math.sign(logReturn) * bound;
        this.cuts++;
      }
      variances[i] = omega + alpha * (logReturn - drift) ** 2 + beta * variances[i];
      logReturns[i] += logReturn;
    }
  }
}

/**
 * The loss in every scenario, fully revalued, and the share of returns that met the bound.
 * `visit` sees each block's losses in total and by asset.
 */
export function simulateLosses(
  { model, positions, horizon, draws, seed, bound }: Simulation,
  job: Job,
  visit?: (losses: Float64Array, byAsset: Float64Array[]) => void,
): { losses: Float64Array; cutShare: number } {
  const draw = factorSampler(model, new ZigguratRandom(seed));
  const paths = marginMaps(model).map((map, j) => new Paths(model.assets[j], map));
  const row = new Float64Array(model.factors);
  const factors = Array.from(row, () => new Float64Array(BLOCK));
  const byAsset = paths.map(() => new Float64Array(BLOCK));
  const losses = new Float64Array(draws);
  for (let first = 0; first < draws; first += BLOCK) {
    job.progress(first / draws, "Simulating");
    const total = losses.subarray(first, first + BLOCK);
    const count = total.length;
    for (const path of paths) path.restart();
    for (let step = 0; step < horizon; step++) {
      for (let i = 0; i < count; i++) {
        draw(row);
        for (let k = 0; k < row.length; k++) factors[k][i] = row[k];
      }
      for (const path of paths) path.step(factors, count, bound);
    }
    paths.forEach(({ logReturns }, j) => {
      const own = byAsset[j];
      for (let i = 0; i < count; i++) {
        own[i] = -positions[j] * Math.expm1(logReturns[i]);
        total[i] += own[i];
      }
    });
    visit?.(total, byAsset);
  }
  return {
    losses,
    cutShare: sum(paths.map(({ cuts }) => cuts)) / (draws * horizon * paths.length),
  };
}

/** The measures alone, for which only the tail needs sorting. */
export function simulateRisks(simulation: Simulation, levels: number[], job: Job): Risk[] {
  const { draws } = simulation;
  const { losses } = simulateLosses(simulation, job);
  const tail = largest(losses, tailSize(draws, Math.min(...levels)));
  return levels.map((level) => sampleRisk(tail, level, draws));
}

/** Replays the same scenarios, since keeping every asset's loss would take too much memory. */
export function shortfallContributions(
  simulation: Simulation,
  risks: TailRisk[],
  job: Job,
): Float64Array[] {
  const splits = risks.map((risk) => new ShortfallSplit(risk, simulation.positions.length));
  simulateLosses(simulation, job, (losses, byAsset) =>
    splits.forEach((split) => split.add(losses, byAsset)),
  );
  return splits.map((split) => split.contributions());
}
