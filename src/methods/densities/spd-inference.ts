import { shown, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import { flagOption, numberOption, viewOption, type Settings } from "../../cells/option";
import { bandRadii, errorDraws } from "../../models/densities/bands";
import {
  densityShare,
  priceFromPart,
  priceInPart,
  type Blend,
} from "../../models/densities/between";
import { observationsOf } from "../../models/densities/observations";
import { shapeTest, type ShapeTest } from "../../models/densities/shape-test";
import { fitSobolev } from "../../models/densities/sobolev";
import { NoAnswer } from "../../numerics/failure";
import { partOf, type Job } from "../../numerics/job";
import { Random } from "../../numerics/random";
import { fitExpiry, type EstimatorSettings } from "./estimator";

// The outputs that simulate, and so are computed only when they are asked for.

export const inferenceOptions = {
  level: viewOption(
    numberOption({
      help: "The confidence level of the bands. A value under 0.5 means one minus it.",
      default: 0.95,
      above: 0,
      below: 1,
      slip: (level) =>
        level > 1 && level < 100
          ? `is not a probability. Write ${shown(level / 100)} or ${level}%.`
          : undefined,
    }),
  ),
  draws: viewOption(
    numberOption({
      help: "The simulated chains behind the bands and the shape test.",
      default: 399,
      whole: true,
      min: 19,
      max: 10_000,
    }),
  ),
  seed: viewOption(seedOption),
  plot_bands: viewOption(flagOption({ help: "Whether the plots show the bands.", default: false })),
};

type InferenceSettings = EstimatorSettings & Settings<typeof inferenceOptions>;

export const BAND_COLUMNS = [
  "strike",
  "density",
  "lower",
  "upper",
  "uniform_lower",
  "uniform_upper",
] as const;

export type Bands = Record<(typeof BAND_COLUMNS)[number], Float64Array>;

/** Bands leave out this much mass on each side, where there is too little to estimate. */
const FRINGE = 0.002;
const MOST_STRIKES = 120;

/** The rows of the table that rest on quotes, of both expiries if there are two. */
function bandRows({ table, parts }: Blend): number[] {
  const [lows, highs] = [0, 1].map((end) =>
    parts.map((part) => priceFromPart(part, part.estimate.quoted[end])),
  );
  const [from, to] = [Math.max(...lows) * (1 - 1e-9), Math.min(...highs) * (1 + 1e-9)];
  const { strikes, cdf } = table;
  const [first, last] = [
    cdf.findIndex((mass) => mass > FRINGE),
    cdf.findLastIndex((mass) => mass < cdf[cdf.length - 1] - FRINGE),
  ];
  const rows = [...strikes.keys()].filter(
    (i) => i >= first && i <= last && strikes[i] >= from && strikes[i] <= to,
  );
  if (rows.length === 0)
    throw new NoAnswer("output: bands need quotes where the density has its mass.");
  const stride = Math.ceil(rows.length / MOST_STRIKES);
  return rows.filter((_, n) => n % stride === 0);
}

export function bandsOf(blend: Blend, settings: InferenceSettings, job: Job): Bands {
  const { draws, seed } = settings;
  const level = Math.max(settings.level, 1 - settings.level);
  const needed = Math.ceil(level / (1 - level) - 1e-6);
  if (draws < needed)
    throw wrongInput(
      "draws",
      `${draws} are too few for this level, which needs at least ${needed}.`,
    );
  const rows = bandRows(blend);
  const [strike, density] = [blend.table.strikes, blend.table.density].map((column) =>
    Float64Array.from(rows, (i) => column[i]),
  );
  const random = new Random(seed);
  const errors = Array.from({ length: draws }, () => new Float64Array(rows.length));
  blend.parts.forEach((part, n, { length }) => {
    const share = partOf(job, n / length, (n + 1) / length);
    const fitted = fitExpiry(part.expiry, settings, partOf(share, 0, 0.1));
    const own = strike.map((price) => priceInPart(part, price));
    const weights = strike.map((price) => densityShare(part, price));
    errorDraws(part.expiry, fitted, own, { draws, random }, partOf(share, 0.1, 1)).forEach(
      (drawn, d) => drawn.forEach((error, i) => (errors[d][i] += weights[i] * error)),
    );
  });
  const { pointwise, uniform } = bandRadii(errors, level);
  const below = (radii: Float64Array): Float64Array =>
    density.map((value, i) => Math.max(value - radii[i], Math.min(value, 0)));
  const above = (radii: Float64Array): Float64Array => density.map((value, i) => value + radii[i]);
  return {
    strike,
    density,
    lower: below(pointwise),
    upper: above(pointwise),
    uniform_lower: below(uniform),
    uniform_upper: above(uniform),
  };
}

/** One for each expiry that was used. */
export function shapeTests({ parts }: Blend, settings: InferenceSettings, job: Job): ShapeTest[] {
  if (settings.method !== "sobolev")
    throw wrongInput("output", 'the shape test needs "method=sobolev".');
  const random = new Random(settings.seed);
  return parts.map(({ expiry }, n, { length }) => {
    const observations = observationsOf(expiry);
    const fit = fitSobolev(expiry, observations, settings);
    return shapeTest(
      fit,
      observations.list,
      settings.draws,
      random,
      partOf(job, n / length, (n + 1) / length),
    );
  });
}
