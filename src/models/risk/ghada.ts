import { Failure, NoAnswer } from "../../numerics/failure";
import {
  combined,
  independentComponents,
  type Components,
} from "../../numerics/independent-components";
import { partOf, type Job } from "../../numerics/job";
import { dot, sorted } from "../../numerics/statistics";
import { fitGhTails } from "../distributions/hyperbolic/fit";
import { ghMoments, type GhLaw, type GhSubfamily } from "../distributions/hyperbolic/law";
import { GhSum, type GhTerms } from "../distributions/hyperbolic/sum";
import { adaptiveVolatility, type AdaptiveSettings } from "../series/adaptive-volatility";
import { windowOf, type RiskDay } from "./day";
import type { Risk } from "./measures";

// Both models work on simple returns, in which the portfolio's profit is linear without error.

export interface GhadaSettings extends AdaptiveSettings {
  family: GhSubfamily;
  /** How many returns before the window the volatility also uses. */
  warmUp: number;
  zeroMean: boolean;
  horizon: number;
}

export const FEWEST_RESIDUALS = 30;

/** A series whose next value is its volatility times a variable of this law. */
export interface Factor {
  law: GhLaw;
  volatility: number;
  threshold: number;
  interval: number;
  /** The window's values, and the volatility that was forecast for each. */
  values: Float64Array;
  path: Float64Array;
}

/** The loss is the sum of these terms, one for each factor. */
export interface FactorModel {
  factors: Factor[];
  loss: GhTerms;
}

/** GHADA of Chen, Härdle and Jeong (2008): a hyperbolic law for values over their adaptive volatility. */
function fitFactor(series: Float64Array, window: number, settings: GhadaSettings): Factor {
  const training = Math.max(settings.step, series.length - window);
  const { volatility, lengths, threshold } = adaptiveVolatility(series, settings, training);
  // Days without a move are left out, or the law's peak would settle on them and its tails shrink.
  const residuals = series.map((x, t) => x / volatility[t]).filter((z) => Math.abs(z) > 0);
  try {
    const next = volatility[series.length];
    if (residuals.length < FEWEST_RESIDUALS || !(next > 0)) throw new NoAnswer("Too many zeros.");
    const law = fitGhTails(sorted(residuals), settings.family);
    return {
      law: settings.zeroMean ? { ...law, mu: law.mu - ghMoments(law).mean } : law,
      volatility: next,
      threshold,
      interval: lengths[series.length],
      values: series.slice(-window),
      path: volatility.slice(-window - 1, -1),
    };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new NoAnswer(
      `prices: no ${settings.family} law fits the returns over their volatility, as happens when they are few or prices often stand still. Try a longer window, or VAR_HISTORICAL.`,
    );
  }
}

function modelOf(factors: Factor[], exposures: number[], horizon: number): FactorModel {
  const weights = Float64Array.from(factors, ({ volatility }, j) => -exposures[j] * volatility);
  return { factors, loss: { laws: factors.map(({ law }) => law), weights, repeats: horizon } };
}

/** The assets' simple returns, and the profit that today's positions would have made from them. */
function history(day: RiskDay, warmUp: number): { returns: Float64Array[]; profits: Float64Array } {
  const returns = windowOf(day, warmUp).map((logReturns) => logReturns.map(Math.expm1));
  const profits = combined(returns, day.positions);
  const size = (values: Float64Array): number => Math.sqrt(dot(values, values));
  const gross = dot(day.positions.map(Math.abs), returns.map(size));
  if (size(profits) > 1e-7 * gross) return { returns, profits };
  throw new NoAnswer("positions: they cancel on every day, so there is no risk to fit a law to.");
}

/** The one factor is the portfolio's own profit. */
export function fitGhada(day: RiskDay, settings: GhadaSettings): FactorModel {
  const { profits } = history(day, settings.warmUp);
  return modelOf([fitFactor(profits, day.window, settings)], [1], settings.horizon);
}

export interface IcaModel extends FactorModel, Components {
  /** The portfolio's profit from one unit of each component. */
  exposures: number[];
}

/** ICVaR of Chen, Härdle and Spokoiny (2007): the factors are the returns' independent components. */
export function fitIca(day: RiskDay, settings: GhadaSettings, job: Job): IcaModel {
  const { returns } = history(day, settings.warmUp);
  const inWindow = returns.map((values) => values.subarray(-day.window));
  const found = independentComponents(inWindow, partOf(job, 0, 0.5));
  // Sign and order are arbitrary. Here the portfolio gains from each, and most from the first.
  const signed = found.mixing.map((weights, k) => {
    const exposure = dot(weights, day.positions);
    const turned = (row: Float64Array): Float64Array => row.map((x) => (exposure < 0 ? -x : x));
    return {
      size: Math.abs(exposure),
      mixing: turned(weights),
      unmixing: turned(found.unmixing[k]),
    };
  });
  signed.sort((a, b) => b.size - a.size);
  const factors = signed.map(({ unmixing }, k) => {
    job.progress(0.5 + (0.5 * k) / signed.length, "Fitting the components");
    return fitFactor(combined(returns, unmixing), day.window, settings);
  });
  const exposures = signed.map(({ size }) => size);
  return {
    ...modelOf(factors, exposures, settings.horizon),
    exposures,
    mixing: signed.map(({ mixing }) => mixing),
    unmixing: signed.map(({ unmixing }) => unmixing),
  };
}

export function factorRisks({ loss }: FactorModel, levels: number[]): Risk[] {
  const law = new GhSum(loss);
  return levels.map((level) => {
    const valueAtRisk = law.upperQuantile(1 - level);
    return { level, valueAtRisk, shortfall: valueAtRisk + law.excess(valueAtRisk) / (1 - level) };
  });
}

/** Each asset's mean loss in the tail, which is the slope of the tail's mean excess in its position. */
export function icaContributions(
  { loss, factors, mixing }: IcaModel,
  positions: Float64Array,
  risks: Risk[],
  job: Job,
): Float64Array[] {
  const parts = risks.map(() => new Float64Array(positions.length));
  positions.forEach((position, i) => {
    if (position === 0) return;
    job.progress(i / positions.length, "Splitting the expected shortfall");
    const own = Float64Array.from(
      factors,
      ({ volatility }, k) => -position * mixing[k][i] * volatility,
    );
    const step = (1e-4 * Math.hypot(...loss.weights)) / Math.hypot(...own);
    const [more, less] = [step, -step].map(
      (by) => new GhSum({ ...loss, weights: combined([loss.weights, own], [1, by]) }),
    );
    risks.forEach(({ valueAtRisk, level }, k) => {
      parts[k][i] =
        (more.excess(valueAtRisk) - less.excess(valueAtRisk)) / (2 * step * (1 - level));
    });
  });
  return parts;
}
