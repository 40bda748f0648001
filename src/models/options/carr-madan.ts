import FFT from "fft.js";
import { clamp } from "../../numerics/elementary";
import { InputError, NoAnswer } from "../../numerics/failure";
import { addJumpExponent, diffusionExponent, logMoment, type Dynamics } from "./dynamics";
import type { TimeValues } from "./fourier";

/** What is left out is chosen for each maturity, so that prices are good to 1e-8 of the spot. */
export interface FftSettings {
  damping?: number;
  /** Of the integration grid. */
  step?: number;
  /** A power of two. */
  points?: number;
  interpolation: "polynomial" | "linear";
}

export const MOST_FFT_POINTS = 2 ** 18;

const USE_DEFAULT = 'Leave out "method=fft".';

/** The sum repeats the damped price at a distance of 2π/step, where it has fallen by e to the minus this. */
const ALIAS_EXPONENT = 30;

function dampingFor(model: Dynamics, maturity: number, given: number | undefined): number {
  if (given !== undefined) {
    if (logMoment(model, maturity, 1 + given) < 30) return given;
    throw new InputError(
      `damping: ${given} needs the price's moment of order ${1 + given}, which at this maturity is infinite or vast. Lower it, or leave it out.`,
    );
  }
  // The damped price must fall to the right as fast as it does to the left.
  for (let damping = 0.75; damping > 0.01; damping /= 2)
    if (logMoment(model, maturity, 1 + 2 * damping) < 3) return damping;
  throw new NoAnswer(`method: the price's tail is too heavy here for any damping. ${USE_DEFAULT}`);
}

/** Carr and Madan (1999): calls on a grid of log strikes, by the trapezoid rule and one FFT. */
export function fftTimeValues(
  model: Dynamics,
  maturity: number,
  settings: FftSettings,
): TimeValues {
  if (maturity === 0) return () => 0;
  const damping = dampingFor(model, maturity, settings.damping);
  const step = settings.step ?? (2 * Math.PI * damping) / ALIAS_EXPONENT;
  const exponent = { re: 0.5, im: 0.5 };
  const evaluate = (u: number, envelope: boolean): void => {
    diffusionExponent(model, maturity, 1 + damping, u, exponent);
    addJumpExponent(model, maturity, 1 + damping, u, exponent, envelope);
  };
  const tail = (u: number): number => (evaluate(u, true), Math.exp(exponent.re) / u);

  // The transform must die out within an eighth of the grid, or the strikes lie too far apart.
  let points = settings.points ?? 1024;
  while (settings.points === undefined && tail((points * step) / 8) > 1e-9) {
    if ((points *= 2) > MOST_FFT_POINTS)
      throw new NoAnswer(`method: the transform falls too slowly here for an FFT. ${USE_DEFAULT}`);
  }

  const terms = new Float64Array(2 * points);
  for (let j = 0; j < points && (j % 64 > 0 || tail(j * step) > 1e-18); j++) {
    const u = j * step;
    evaluate(u, false);
    const re = damping * (damping + 1) - u * u;
    const im = (2 * damping + 1) * u;
    // The signs centre the grid of strikes on the forward.
    const weight = (j === 0 ? 0.5 : j % 2 ? -1 : 1) * (step / Math.PI);
    const size = (weight * Math.exp(exponent.re)) / (re * re + im * im);
    const [cos, sin] = [Math.cos(exponent.im), Math.sin(exponent.im)];
    terms[2 * j] = size * (cos * re + sin * im);
    terms[2 * j + 1] = size * (sin * re - cos * im);
  }
  const sums = new Float64Array(2 * points);
  new FFT(points).transform(sums, terms);

  const spacing = (2 * Math.PI) / (points * step);
  const reach = settings.interpolation === "linear" ? 1 : 4;
  const call = (i: number): number => Math.exp(-damping * spacing * (i - points / 2)) * sums[2 * i];
  return (moneyness) => {
    const position = points / 2 - moneyness / spacing;
    const [first, last] = [Math.floor(position) - reach + 1, Math.floor(position) + reach];
    // Further out, undoing the damping would magnify the rounding errors too much.
    if (first < 0 || last >= points || damping * moneyness > 10)
      throw new NoAnswer(`strike: it lies beyond the grid of the FFT. ${USE_DEFAULT}`);
    let price = 0;
    for (let i = first; i <= last; i++) {
      let weight = 1;
      for (let j = first; j <= last; j++) if (j !== i) weight *= (position - j) / (i - j);
      price += weight * call(i);
    }
    const value = (price - Math.max(-Math.expm1(-moneyness), 0)) * Math.exp(moneyness / 2);
    return clamp(value, 0, Math.exp(-Math.abs(moneyness) / 2));
  };
}
