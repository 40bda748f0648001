import { counted, shown, wrongInput } from "../../../cells/cell";
import { choiceOption, numberOption, type Option, type Settings } from "../../../cells/option";
import type { OrderedSample } from "../../../cells/sample";
import { centralRange } from "../../../models/series/diffusion/bands";
import { DIFFUSION_MODELS } from "../../../models/series/diffusion/parametric";
import {
  balancedBandwidth,
  flexibleBandwidths,
  residualsOf,
  restored,
  TREND_KERNELS,
  type Smoother,
} from "../../../models/series/diffusion/trend";
import { mean, sorted, standardDeviation } from "../../../numerics/statistics";
import type { ValueOutput } from "../../define";
import { keyAt, levelValues, requireVariation } from "../level-series";

// What DIFFUSION_FIT and DIFFUSION_TEST share: from a series to the path of a diffusion.

const FEWEST = 50;
const DETRENDED = { detrend: TREND_KERNELS };

export const MODELS_HELP =
  "In the model ou (Ornstein-Uhlenbeck, or Vasicek) dZ = speed (mean − Z) dt + volatility dW. In geometric_ou the logarithm of Z does that. In cir (Cox, Ingersoll and Ross) the noise is volatility √Z dW.";

export const DETREND_HELP =
  'For a growing series such as a stock index, choose geometric_ou and add "detrend=epanechnikov". Z is then the index over its smooth trend, which uses later values too and so is no trading signal. With ou the trend is subtracted.';

export const INDEX_PAPER =
  "Härdle, Kleinow, Korostelev, Logeay and Platen (2008), Semiparametric Diffusion Estimation and Application to a Stock Market Index.";

export const pathOptions = {
  model: choiceOption(DIFFUSION_MODELS, { help: "The parametric diffusion.", default: "ou" }),
  detrend: choiceOption(["none", ...TREND_KERNELS], {
    help: "The kernel of a smooth trend to take out first.",
    default: "none",
  }),
  trend_bandwidth: numberOption({
    help: "The values on each side that the trend averages.",
    otherwise: "where two estimates of the speed agree best",
    whole: true,
    min: 5,
    only: DETRENDED,
  }),
  trend_window: numberOption({
    help: "Lets the trend's bandwidth vary, by choosing it in moving windows of this many values.",
    otherwise: "one bandwidth for all",
    whole: true,
    min: 2 * FEWEST,
    only: DETRENDED,
  }),
  known_mean: numberOption({
    help: "The long-run level, if it is not to be fitted.",
    otherwise: "fitted",
    only: { detrend: ["none"] },
  }),
  central: numberOption({
    help: "The central share of the values over whose range the model is judged.",
    default: 0.99,
    min: 0.5,
    max: 0.99,
  }),
  rows_per_year: numberOption({
    help: "How many rows make a year. With 1, results are per row.",
    otherwise: "from the dates, else 252",
    above: 0,
    max: 1e8,
  }),
};

type Own = Settings<typeof pathOptions>;

export function replicationsOption(usual: number): Option<number> {
  const help = "The number of bootstrap paths.";
  return numberOption({ help, default: usual, whole: true, min: 19, max: 10_000 });
}

/** Replications times values. */
const MOST_WORK = 5e8;

export function checkWork(replications: number, { values }: OrderedSample): void {
  const most = Math.floor(MOST_WORK / values.length);
  if (replications > most)
    throw wrongInput("replications", `${counted(values.length, "value")} allow at most ${most}.`);
}

export interface DiffusionPath {
  series: OrderedSample;
  perYear: number;
  /** The series itself, or its restored ratio to the trend or distance from it. */
  path: Float64Array;
  /** The residuals are those of the logarithms, unless the model is ou. */
  detrended?: { smoother: Smoother; trend: Float64Array; residuals: Float64Array };
}

function smootherOf(y: Float64Array, kernel: Smoother["kernel"], settings: Own): Smoother {
  const { trend_bandwidth: given, trend_window: window } = settings;
  const size = counted(y.length, "value");
  if (given && window)
    throw wrongInput(
      "trend_window",
      "it chooses trend_bandwidth, but that is given. Leave one out.",
    );
  if (given && 4 * given > y.length)
    throw wrongInput("trend_bandwidth", `${size} allow at most ${Math.floor(y.length / 4)}.`);
  if (!window) return { kernel, bandwidths: [given ?? balancedBandwidth(y, kernel)] };
  const [least, most] = [
    Math.max(Math.ceil(y.length / 20), 2 * FEWEST),
    Math.floor(0.8 * y.length),
  ];
  if (most < least) throw wrongInput("trend_window", `${size} are too few for it. Leave it out.`);
  if (window < least || window > most)
    throw wrongInput("trend_window", `for ${size} it must be from ${least} to ${most}.`);
  return { kernel, bandwidths: flexibleBandwidths(y, kernel, window) };
}

function rowsPerYear({ dates }: OrderedSample): number {
  if (!dates) return 252;
  // Years that stand for dates are no serial numbers.
  const years = (dates[dates.length - 1] - dates[0]) / (dates[0] > 3000 ? 365.25 : 1);
  return (dates.length - 1) / years;
}

function checkLevels(series: OrderedSample, { model, known_mean, central }: Own): void {
  requireVariation("series", series, FEWEST);
  const { values } = series;
  const [from, to] = centralRange(sorted(values), central);
  if (from === to)
    throw wrongInput("series", `nearly all values are ${shown(from)}, but they must vary.`);
  if (model === "ou") return;
  const wrong = values.findIndex((value) => value <= 0);
  if (wrong >= 0) {
    throw wrongInput(
      "series",
      `it is ${shown(values[wrong])} at ${shown(keyAt(series, wrong) ?? null)}, but ${model} needs positive values. Use the model ou, or for gaps add "zeros=missing".`,
    );
  }
  if (known_mean !== undefined && known_mean <= 0)
    throw wrongInput(
      "known_mean",
      `found ${shown(known_mean)}, but ${model} needs a positive one.`,
    );
}

export function diffusionPath(series: OrderedSample, settings: Own): DiffusionPath {
  checkLevels(series, settings);
  const { model, detrend } = settings;
  const { values } = series;
  const perYear = settings.rows_per_year ?? rowsPerYear(series);
  if (detrend === "none") return { series, perYear, path: values };
  const y = model === "ou" ? values : values.map(Math.log);
  const back = (x: Float64Array): Float64Array => (model === "ou" ? x : x.map(Math.exp));
  const smoother = smootherOf(y, detrend, settings);
  const residuals = residualsOf(y, smoother);
  if (standardDeviation(residuals) < 1e-9 * standardDeviation(y))
    throw wrongInput("series", "it is a trend without any noise, so there is no diffusion to fit.");
  const trend = back(y.map((value, t) => value - residuals[t]));
  const path = back(restored(residuals, smoother));
  return { series, perYear, path, detrended: { smoother, trend, residuals } };
}

export const pathValues: Record<string, ValueOutput<DiffusionPath>> = {
  trend_bandwidth: {
    help: "The values on each side that the trend averages, on average if that varies.",
    value: ({ detrended }) => detrended && mean(detrended.smoother.bandwidths),
  },
  rows_per_year: { help: "The rows that make a year.", value: ({ perYear }) => perYear },
  ...levelValues,
};
