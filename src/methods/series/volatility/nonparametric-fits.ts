import { counted, shown, wrongInput } from "../../../cells/cell";
import type { OrderedSample } from "../../../cells/sample";
import {
  armaBandwidths,
  estimateArma,
  type Bandwidths,
} from "../../../models/series/deconvolution/arma";
import {
  amplification,
  deconvolve,
  hiddenGrid,
} from "../../../models/series/deconvolution/estimate";
import {
  checkedEstimates,
  logSquare,
  type Checked,
} from "../../../models/series/deconvolution/garch";
import { GridLaw } from "../../../models/series/deconvolution/grid-law";
import { logSquareNoise, plainNoise, type Noise } from "../../../models/series/deconvolution/noise";
import { fitGarch } from "../../../models/series/garch/fit";
import { evenlySpaced } from "../../../numerics/elementary";
import { NoAnswer } from "../../../numerics/failure";
import type { Job } from "../../../numerics/job";
import { mean, median, quantile, sorted, standardDeviation } from "../../../numerics/statistics";
import { ZigguratRandom } from "../../../numerics/ziggurat";

export const MODELS = ["symmetric", "asymmetric", "arma", "regression"] as const;
export const FEWEST = 200;

export interface NonparametricSettings {
  model: (typeof MODELS)[number];
  errors: "normal" | "t";
  df: number | undefined;
  mean: "fitted" | "zero";
  noise_sd: number | undefined;
  direction: "increasing" | "decreasing";
  bandwidth: number | undefined;
  deconvolution_bandwidth: number | undefined;
  density_bandwidth: number | undefined;
  grid: number;
  draws: number;
  seed: number;
}

/** What only the models of volatility have. */
export interface VolatilityPart {
  /** The parametric fit's median, at which the news impact is taken. */
  variance: number;
  /** One for each x. */
  impact: Checked[];
  /** Those of each y. */
  surface: Checked[][];
  zeros: number;
}

export interface Deconvolved {
  model: NonparametricSettings["model"];
  df: number | undefined;
  bandwidths: Partial<Bandwidths>;
  hidden: { grid: Float64Array; density: Float64Array };
  x: Float64Array;
  /** Empty for a regression. */
  y: Float64Array;
  /** One row for each y, or one in all for a regression. NaN where the data says too little. */
  z: Float64Array[];
  volatility?: VolatilityPart;
}

const MOST_AMPLIFIED = 1e6;
const MOST_SIMULATED = 50_000_000;

function checkedBandwidths(
  values: Float64Array,
  pairs: number,
  noise: Noise,
  settings: NonparametricSettings,
): Bandwidths {
  for (const name of ["deconvolution_bandwidth", "density_bandwidth"] as const) {
    const given = settings[name];
    if (given === undefined) continue;
    if (given > standardDeviation(values) / 25 && amplification(noise, given) < MOST_AMPLIFIED)
      continue;
    const usual = armaBandwidths(values, pairs, noise, {}).conditional;
    throw wrongInput(
      name,
      `with ${shown(given)} the estimate would be all chance. Use about ${usual.toPrecision(2)}, or leave it out.`,
    );
  }
  return armaBandwidths(values, pairs, noise, {
    smoothing: settings.bandwidth,
    conditional: settings.deconvolution_bandwidth,
    marginal: settings.density_bandwidth,
  });
}

/** The hidden variable's density, and a grid over its middle 90%. */
function hiddenOf(
  values: Float64Array,
  noise: Noise,
  bandwidth: number,
  points: number,
): { hidden: Deconvolved["hidden"]; middle: Float64Array } {
  const grid = hiddenGrid(values, noise, bandwidth);
  const { density } = deconvolve(values, noise, bandwidth, grid);
  const law = GridLaw.of(grid, density);
  if (!law) throw new NoAnswer("returns: the estimated density has no mass. Use wider bandwidths.");
  return {
    hidden: { grid, density },
    middle: evenlySpaced(law.quantile(0.05), law.quantile(0.95), points),
  };
}

export function volatilityFit(
  { values }: OrderedSample,
  settings: NonparametricSettings,
  job: Job,
): Deconvolved {
  const { model, errors, grid, draws } = settings;
  const possible = Math.floor(MOST_SIMULATED / values.length);
  if (draws > possible)
    throw wrongInput("draws", `with these returns the limit is ${counted(possible, "draw")}.`);
  const [asymmetric, zeroMean] = [model === "asymmetric", settings.mean === "zero"];
  const centre = zeroMean ? 0 : mean(values);
  // A zero is a holiday or a rounded price, and its logarithm would swamp the rest.
  const shocks = values.map((value) => (value === 0 || value === centre ? NaN : value - centre));
  const sizes = sorted(shocks.filter((shock) => !Number.isNaN(shock)).map(Math.abs));
  const pairs = shocks.filter((shock, t) => !Number.isNaN(shock + shocks[t + 1])).length;
  if (pairs < FEWEST - 1) {
    throw wrongInput(
      "returns",
      `found ${counted(pairs, "pair")} of successive returns that are not zero, but this needs at least ${FEWEST - 1}.`,
    );
  }
  const parametric = fitGarch(values, {
    form: asymmetric ? "threshold" : "standard",
    errors,
    zeroMean,
  });
  if (!parametric)
    throw new NoAnswer("returns: no GARCH model fits them, as happens with many equal returns.");
  const df = settings.df ?? parametric.model.df;
  const noise = logSquareNoise(df);
  const logs = sizes.map(logSquare);
  const bandwidths = checkedBandwidths(logs, asymmetric ? pairs / 2 : pairs, noise, settings);
  const { hidden, middle } = hiddenOf(logs, noise, bandwidths.marginal, grid);
  const rises = evenlySpaced(quantile(sizes, 0.1), quantile(sizes, 0.98), grid);
  if (!(rises[0] < 0.9 * rises[grid - 1]))
    throw wrongInput(
      "returns",
      "nearly all are of one size, so there is no volatility to explain.",
    );
  const places = asymmetric
    ? Float64Array.of(...rises.map((size) => -size).reverse(), ...rises)
    : rises;
  const y = evenlySpaced(Math.exp(middle[0] / 2), Math.exp(middle[grid - 1] / 2), grid);
  const variance = median(parametric.variances);
  const [impact, ...surface] = checkedEstimates(
    shocks,
    { places, asymmetric, bandwidths, df },
    [variance, ...y.map((volatility) => volatility ** 2)],
    { model: parametric.model, draws, random: new ZigguratRandom(settings.seed) },
    job,
  );
  return {
    ...{ model, df, bandwidths, hidden, x: places, y },
    z: surface.map((row) => Float64Array.from(row, ({ corrected }) => corrected)),
    volatility: { variance, impact, surface, zeros: values.length - sizes.length },
  };
}

function knownNoise(
  values: Float64Array,
  { model, errors, df, noise_sd }: NonparametricSettings,
): Noise {
  const needed = (name: string, what: string): Error =>
    wrongInput(
      name,
      `model=${model} needs the ${what} of the noise. Add "${name}=" and its value.`,
    );
  if (noise_sd === undefined) throw needed("noise_sd", "standard deviation");
  if (errors === "t" && df === undefined) throw needed("df", "degrees of freedom");
  const deviation = standardDeviation(values);
  // Values that are noise alone may by chance vary a little less than it does.
  if (noise_sd < deviation * (1 + 3 / Math.sqrt(values.length))) return plainNoise(noise_sd, df);
  throw wrongInput(
    "noise_sd",
    `${shown(noise_sd)} is more than the standard deviation of the values themselves, ${deviation.toPrecision(3)}. Check its units.`,
  );
}

export function armaFit({ values }: OrderedSample, settings: NonparametricSettings): Deconvolved {
  const { model, df, grid, direction } = settings;
  const noise = knownNoise(values, settings);
  const bandwidths = checkedBandwidths(values, values.length - 1, noise, settings);
  const ascending = sorted(values);
  const x = evenlySpaced(quantile(ascending, 0.025), quantile(ascending, 0.975), grid);
  const y = evenlySpaced(-2 * noise.deviation, 2 * noise.deviation, grid);
  const pairs = { current: values.subarray(0, -1), next: values.subarray(1) };
  const estimate = estimateArma(pairs, x, noise, bandwidths, direction);
  const { hidden } = hiddenOf(values, noise, bandwidths.marginal, grid);
  const z = Array.from(y, (shock) => x.map((_, i) => estimate(i, shock)));
  return { model, df, bandwidths, hidden, x, y, z };
}

/** The regression is a ratio, and is not given where its denominator is under this share of its peak. */
const THIN = 0.1;

export function regressionFit(
  { values }: OrderedSample,
  responses: Float64Array,
  settings: NonparametricSettings,
): Deconvolved {
  const { model, df, grid } = settings;
  const noise = knownNoise(values, settings);
  const { conditional } = checkedBandwidths(values, values.length, noise, settings);
  const { hidden, middle: x } = hiddenOf(values, noise, conditional, grid);
  const { density, regression } = deconvolve(values, noise, conditional, x, responses);
  const least = THIN * Math.max(...density);
  const z = [density.map((height, i) => (regression && height > least ? regression[i] : NaN))];
  return { model, df, bandwidths: { conditional }, hidden, x, y: new Float64Array(), z };
}
