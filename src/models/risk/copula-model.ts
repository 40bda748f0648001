import { Failure, NoAnswer } from "../../numerics/failure";
import { partOf, type Job } from "../../numerics/job";
import { correlation } from "../../numerics/statistics";
import type { Rotation } from "../copulas/archimedean";
import { fitCopula, rankCopulas, type Copula, type CopulaFamily } from "../copulas/copula";
import {
  hasShape,
  MOST_STILL,
  fitMargin,
  marginMean,
  scoreMap,
  type Margin,
  type MarginKind,
} from "../distributions/margin";
import { windowOf, type RiskDay } from "./day";
import { removeVolatility, type Dynamics, type VolatilitySettings } from "./volatility";

export interface CopulaModelSettings extends VolatilitySettings {
  copula: CopulaFamily | "best";
  rotation: Rotation;
  margins: MarginKind;
  /** How many returns before the window the volatility also uses. */
  warmUp: number;
  zeroMean: boolean;
}

/** An asset's next log return is `drift + √variance · (X − offset)`, with X from its margin. */
export interface AssetModel extends Dynamics {
  margin: Margin;
  offset: number;
  /** Its price stands still so often that the margin is of the rows in which it moves. */
  stale: boolean;
  /** Its coordinate of the copula, and the sign with which it follows that. */
  factor: number;
  sign: number;
}

export interface CopulaModel {
  assets: AssetModel[];
  factors: number;
  /** The copula in use comes first. With a single factor there is none. */
  copulas: Copula[];
}

const FEWEST_MOVES = 10;

/** Inference for margins, as in Giacomini and Härdle (2005): margins first, then their copula. */
export function fitCopulaModel(day: RiskDay, settings: CopulaModelSettings, job: Job): CopulaModel {
  const factors: Float64Array[] = [];
  const assets = windowOf(day, settings.warmUp).map((returns, j): AssetModel => {
    job.progress((0.4 * j) / day.names.length, "Fitting the margins");
    const { residuals: all, ...dynamics } = removeVolatility(returns, day.names[j], settings);
    const residuals = all.subarray(-day.window);
    const latest = returns.subarray(-day.window);
    const moved = residuals.filter((_, t) => latest[t] !== 0);
    const stale = hasShape(settings.margins) && moved.length < (1 - MOST_STILL) * day.window;
    const margin = namedMargin(settings.margins, stale ? moved : residuals, day.names[j]);
    return {
      margin,
      stale,
      ...dynamics,
      drift: settings.zeroMean ? 0 : dynamics.drift,
      offset: settings.zeroMean ? marginMean(margin) : 0,
      ...assignFactor(residuals.map(scoreMap(margin).toScore), factors),
    };
  });
  const copulas = factors.length > 1 ? fitCopulas(factors, settings, partOf(job, 0.4, 1)) : [];
  return { assets, factors: factors.length, copulas };
}

function namedMargin(kind: MarginKind, residuals: Float64Array, name: string): Margin {
  try {
    if (residuals.length < FEWEST_MOVES) throw new NoAnswer("Too few returns are not zero.");
    return fitMargin(kind, residuals);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new NoAnswer(
      `prices: no ${kind} law fits the returns of "${name}", as happens when many of them are ` +
        'equal. Try "margins=empirical".',
    );
  }
}

/** An asset that repeats or mirrors another shares its factor, or no copula would have a density. */
function assignFactor(
  scores: Float64Array,
  factors: Float64Array[],
): Pick<AssetModel, "factor" | "sign"> {
  for (const [factor, other] of factors.entries()) {
    const r = correlation(scores, other);
    if (Math.abs(r) > 1 - 1e-8) return { factor, sign: Math.sign(r) };
  }
  return { factor: factors.push(scores) - 1, sign: 1 };
}

function fitCopulas(factors: Float64Array[], settings: CopulaModelSettings, job: Job): Copula[] {
  const rows = Array.from(factors[0], (_, i) => {
    const row = new Float64Array(factors.length);
    factors.forEach((scores, j) => (row[j] = scores[i]));
    return row;
  });
  if (settings.copula === "best") return rankCopulas(rows, job);
  return [fitCopula(settings.copula, settings.rotation, rows, job)];
}
