import { clamp } from "../../numerics/elementary";
import type { Job } from "../../numerics/job";
import { Random } from "../../numerics/random";
import { copulaSampler } from "../copulas/copula";
import { scoreMap } from "../distributions/margin";
import { ewmaUpdate } from "../series/ewma";
import type { CopulaModel } from "./copula-model";
import { ShortfallSplit, type TailRisk } from "./measures";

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

/** Visits every scenario, fully revalued. Returns the share of returns that met the bound. */
function simulate(
  { model, positions, horizon, draws, seed, bound }: Simulation,
  job: Job,
  visit: (loss: number, assetLosses: Float64Array) => void,
): number {
  const { assets, lambda } = model;
  const random = new Random(seed);
  const scores = new Float64Array(model.factors);
  const draw = model.copulas.length
    ? copulaSampler(model.copulas[0], random)
    : (row: Float64Array): void => void (row[0] = random.normal());
  const maps = assets.map(({ margin }) => scoreMap(margin).fromScore);
  const variances = new Float64Array(assets.length);
  const paths = new Float64Array(assets.length);
  const reportEvery = Math.ceil(2e5 / (assets.length * horizon));
  let cuts = 0;

  for (let scenario = 0; scenario < draws; scenario++) {
    if (scenario % reportEvery === 0) job.progress(scenario / draws, "Simulating");
    for (let j = 0; j < assets.length; j++) {
      variances[j] = assets[j].variance;
      paths[j] = 0;
    }
    for (let step = 0; step < horizon; step++) {
      draw(scores);
      for (let j = 0; j < assets.length; j++) {
        const { drift, offset, factor, sign } = assets[j];
        const free = drift + Math.sqrt(variances[j]) * (maps[j](sign * scores[factor]) - offset);
        const logReturn = clamp(free, -bound, bound);
        if (logReturn !== free) cuts++;
        if (lambda !== undefined)
          variances[j] = ewmaUpdate(variances[j], logReturn - drift, lambda);
        paths[j] += logReturn;
      }
    }
    let loss = 0;
    for (let j = 0; j < assets.length; j++) {
      paths[j] = -positions[j] * Math.expm1(paths[j]);
      loss += paths[j];
    }
    visit(loss, paths);
  }
  return cuts / (draws * horizon * assets.length);
}

export function simulateLosses(
  simulation: Simulation,
  job: Job,
): { ascending: Float64Array; cutShare: number } {
  const losses = new Float64Array(simulation.draws);
  let count = 0;
  const cutShare = simulate(simulation, job, (loss) => (losses[count++] = loss));
  return { ascending: losses.sort(), cutShare };
}

/** Replays the same scenarios, since keeping every asset's loss would take too much memory. */
export function shortfallContributions(
  simulation: Simulation,
  risks: TailRisk[],
  job: Job,
): Float64Array[] {
  const splits = risks.map((risk) => new ShortfallSplit(risk, simulation.positions.length));
  simulate(simulation, job, (loss, parts) => splits.forEach((split) => split.add(loss, parts)));
  return splits.map((split) => split.contributions());
}
