import { clamp } from "../../../numerics/elementary";
import { unwatched, type Job } from "../../../numerics/job";
import { folded, minimise } from "../../../numerics/minimise";
import { mean, standardDeviation } from "../../../numerics/statistics";
import { GARCH_DF, type GarchFit, type GarchSettings } from "../garch/fit";
import { garchResiduals, logLikelihood } from "../garch/model";
import { longFilter, phiRange, rescaledLong, type LongForm, type LongGarch } from "./model";

export interface LongGarchFit extends Omit<GarchFit, "model"> {
  model: LongGarch;
  /** A search that did not settle got higher than this maximum. */
  outdone: boolean;
}

export const HIGHEST = { beta: 0.999, d: 1, amplitude: 4 };

const inverseDf = folded(1 / GARCH_DF.highest, 1 / GARCH_DF.lowest);
const share = folded(0, 1);
const memory = folded(0, HIGHEST.beta);
const strength = folded(0, HIGHEST.amplitude);

/** The likelihood often has one maximum near a GARCH model, and others at middle and high d. */
const STARTS = [
  { d: 0.4, beta: 0.5, phi: 0.22 },
  { d: 0.1, beta: 0.9, phi: 0.93 },
  { d: 0.8, beta: 0.85, phi: 0.12 },
  { d: 0.2, beta: 0.1, phi: 0.1 },
];
const SEARCH = { tolerance: 1e-9, step: 1e-4 };
/** A parameter this near its bound is put on it. */
const ON_BOUND = 1e-8;
/** The search is slow to reach a d or an amplitude of zero, where the range of phi changes fast. */
const VANISHED = 1e-5;

/** Where phi stands in its range, from zero to one. */
function placeOfPhi(model: LongGarch): number {
  const [lowest, highest] = phiRange(model);
  return highest > lowest ? clamp((model.phi - lowest) / (highest - lowest), 0, 1) : 0;
}

export function withPhiAt(model: LongGarch, place: number): LongGarch {
  const [lowest, highest] = phiRange(model);
  return { ...model, phi: (1 - place) * lowest + place * highest };
}

const hasAmplitude = ({ form, d }: LongGarch): boolean => form === "hygarch" && d > 0;

/** The search's coordinates: the constant, d, beta and phi, then amplitude, df and mu where fitted. */
function toFree(model: LongGarch, zeroMean: boolean): number[] {
  const { mu, constant, d, beta, amplitude, df } = model;
  return [
    ...[Math.sqrt(constant), share.toFree(d), memory.toFree(beta), share.toFree(placeOfPhi(model))],
    ...(hasAmplitude(model) ? [strength.toFree(amplitude)] : []),
    ...(df === undefined ? [] : [inverseDf.toFree(1 / df)]),
    ...(zeroMean ? [] : [mu]),
  ];
}

/** A d or an amplitude that starts at zero stays there. */
function fromFree(like: LongGarch, x: number[]): LongGarch {
  let next = 4;
  const model = {
    ...like,
    constant: x[0] ** 2,
    d: like.d && share.toBounded(x[1]),
    beta: memory.toBounded(x[2]),
    amplitude: hasAmplitude(like) ? strength.toBounded(x[next++]) : like.amplitude,
    df: like.df && 1 / inverseDf.toBounded(x[next++]),
    mu: x[next] ?? 0,
  };
  return withPhiAt(model, share.toBounded(x[3]));
}

/** The GARCH model that this one has all but become. Its weights of the endless past join omega. */
function withoutMemory(model: LongGarch, returns: Float64Array): LongGarch {
  const { form, mu, constant, phi, d, amplitude } = model;
  if (form === "figarch") return { ...model, d: 0 };
  const past = d > 0 ? amplitude * (1 - phi) * mean(returns.map((x) => (x - mu) ** 2)) : 0;
  return { ...model, d: 0, amplitude: 0, constant: constant + past };
}

function onBounds(found: LongGarch): LongGarch {
  const snapped = (value: number, ...bounds: number[]): number =>
    bounds.find((bound) => Math.abs(value - bound) < ON_BOUND) ?? value;
  const model = {
    ...found,
    constant: snapped(found.constant, 0),
    d: snapped(found.d, HIGHEST.d),
    beta: snapped(found.beta, 0, HIGHEST.beta),
    amplitude: snapped(found.amplitude, HIGHEST.amplitude),
    df: found.df && 1 / snapped(1 / found.df, 1 / GARCH_DF.lowest, 1 / GARCH_DF.highest),
  };
  const place = snapped(placeOfPhi(model), 0, 1);
  return place === 0 || place === 1 ? withPhiAt(model, place) : model;
}

/**
 * By maximum likelihood over all models without a negative weight, from returns in any units, oldest
 * first. Undefined where the likelihood has no clear maximum.
 */
export function fitLongGarch(
  returns: Float64Array,
  { form, errors, zeroMean }: Omit<GarchSettings, "form"> & { form: LongForm },
  job: Job = unwatched,
): LongGarchFit | undefined {
  const unit = standardDeviation(returns);
  const scaled = returns.map((value) => value / unit);
  const filter = longFilter(scaled);
  const loss = (model: LongGarch): number => {
    const total = logLikelihood(model, scaled, filter(model));
    return Number.isFinite(total) ? -total : Infinity;
  };
  const search = (start: LongGarch): { model: LongGarch; converged: boolean } => {
    const at = (x: number[]): LongGarch => fromFree(start, x);
    const { x, converged } = minimise((free) => loss(at(free)), toFree(start, zeroMean), SEARCH);
    return { model: at(x), converged };
  };
  const found = STARTS.map((shape, i) => {
    job.progress(i / STARTS.length, "Maximising the likelihood");
    const amplitude = form === "figarch" ? 1 : 0.95;
    const start: LongGarch = {
      ...{ form, amplitude, ...shape },
      mu: zeroMean ? 0 : mean(scaled),
      constant: form === "figarch" ? 1 : (1 - shape.phi) * (1 - amplitude),
      df: errors === "t" ? 8 : undefined,
    };
    const end = search(start);
    const vanished = end.model.d * end.model.amplitude < VANISHED;
    return vanished ? search(withoutMemory(end.model, scaled)) : end;
  });
  const best = found
    .filter(({ converged }) => converged)
    .map(({ model }) => onBounds(model))
    .sort((a, b) => loss(a) - loss(b))
    // Along a run of equal returns the likelihood grows without end as the variance vanishes.
    .find((model) => filter(model).every((variance) => variance > 1e-8));
  if (!best) return undefined;
  const model = rescaledLong(best, unit);
  const variances = filter(best).map((variance) => variance * unit * unit);
  return {
    model,
    variances: variances.subarray(0, -1),
    nextVariance: variances[returns.length],
    residuals: garchResiduals(model, returns, variances),
    outdone: found.some((end) => loss(end.model) < loss(best) - 0.01),
    logLikelihood: -loss(best) - returns.length * Math.log(unit),
  };
}
