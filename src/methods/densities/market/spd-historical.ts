import { counted, shown, wrongInput } from "../../../cells/cell";
import { maturitySlip, RATE, seedOption } from "../../../cells/market-options";
import { choiceOption, numberOption, required, type Settings } from "../../../cells/option";
import { readOrderedPrices, sampleOptions, type OrderedSample } from "../../../cells/sample";
import { seriesOptions } from "../../../cells/series";
import {
  tableMoments,
  type DensityTable,
  type Moments,
} from "../../../models/densities/density-table";
import {
  diffusionStep,
  fitDiffusion,
  type Diffusion,
} from "../../../models/densities/market/diffusion";
import {
  diffusionPath,
  garchPath,
  simulatePaths,
  type Path,
} from "../../../models/densities/market/paths";
import { momentErrors, smoothedPaths } from "../../../models/densities/market/smoothed-paths";
import { fitGarch, type GarchFit } from "../../../models/series/garch/fit";
import { GARCH_FORMS, persistence } from "../../../models/series/garch/model";
import { logReturns } from "../../../models/series/returns";
import { NoAnswer } from "../../../numerics/failure";
import type { Job } from "../../../numerics/job";
import { Random } from "../../../numerics/random";
import { mean, standardDeviation, sum } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { densityOutput } from "../density-output";
import { historicalPlots } from "./plots";
import { exampleIndex } from "./examples";

const FEWEST = 30;
const MOST_STEPS = 1e9;
const DIFFUSION = { method: ["diffusion"] };
const GARCH = { method: ["garch"] };

const options = {
  maturity: required(numberOption({ help: "Years ahead.", above: 0, slip: maturitySlip })),
  method: choiceOption(["diffusion", "garch"], {
    help: "Whether the volatility depends on the price, or on the latest returns.",
    default: "diffusion",
  }),
  drift: numberOption({
    help: "The annual growth of the expected price. For a risk-neutral density, the interest rate less the dividend yield.",
    otherwise: "that of the history",
    ...RATE,
  }),
  forward: numberOption({
    help: "The density's mean, in place of a drift.",
    otherwise: "from the drift",
    above: 0,
  }),
  sd: numberOption({
    help: "A standard deviation of the price to come near, by smoothing more or less.",
    otherwise: "that of the paths",
    above: 0,
  }),
  window: numberOption({
    help: "How many of the latest returns to use.",
    otherwise: "all",
    whole: true,
    min: FEWEST,
  }),
  rows_per_year: numberOption({
    help: "How many rows make a year.",
    otherwise: "from the dates, else 252",
    min: 1,
    max: 1e6,
  }),
  bandwidth: numberOption({
    help: "Of the diffusion's kernel, in units of the price.",
    otherwise: "by generalised cross-validation",
    above: 0,
    only: DIFFUSION,
  }),
  extrapolation: choiceOption(["proportional", "linear"], {
    help: "The diffusion beyond the prices seen: in proportion to the price, or along its last slope as in the chapter.",
    default: "proportional",
    only: DIFFUSION,
  }),
  model: choiceOption(GARCH_FORMS, { help: "As in GARCH_FIT.", default: "standard", only: GARCH }),
  errors: choiceOption(["normal", "residuals"], {
    help: "Whether shocks are normal, or drawn from the fit's residuals.",
    default: "normal",
    only: GARCH,
  }),
  draws: numberOption({
    help: "The number of paths.",
    default: 100_000,
    whole: true,
    min: 1000,
    max: 5_000_000,
  }),
  seed: seedOption,
  column: sampleOptions.column,
  ...seriesOptions,
};

type Own = Settings<typeof options>;

function latest(
  { values, dates }: OrderedSample,
  { window, rows_per_year: given }: Own,
): { history: Float64Array; perYear: number } {
  if (values.length <= (window ?? FEWEST)) {
    const need = window ? `"window" asks for ${window}` : `this needs at least ${FEWEST}`;
    throw wrongInput(
      "prices",
      `they give ${counted(Math.max(values.length - 1, 0), "return")}, but ${need}.`,
    );
  }
  const history = values.slice(window ? -window - 1 : 0);
  if (history.every((price) => price === history[0]))
    throw wrongInput("prices", `all are ${shown(history[0])}, but this needs prices that move.`);
  // Years that stand for dates are no serial numbers.
  const [first, last] = [dates?.at(-history.length) ?? 0, dates?.at(-1) ?? 0];
  const years = (last - first) / (first > 3000 ? 365 : 1);
  return { history, perYear: given ?? (years > 0 ? (history.length - 1) / years : 252) };
}

function growthOf(history: Float64Array, perYear: number, settings: Own): number {
  const { drift, forward, maturity } = settings;
  if (forward === undefined)
    return drift ?? perYear * Math.log(mean(logReturns(history).map(Math.exp)));
  if (drift !== undefined) throw wrongInput("drift", 'it is set by "forward" too. Keep one.');
  const spot = history[history.length - 1];
  if (Math.abs(Math.log(forward / spot)) < 0.3 + 0.3 * maturity)
    return Math.log(forward / spot) / maturity;
  throw wrongInput(
    "forward",
    `${shown(forward)} is far from the last price, ${shown(spot)}. Check that the prices end on the day of the forward.`,
  );
}

function modelOf(
  history: Float64Array,
  perYear: number,
  drift: number,
  settings: Own,
): { path: Path; steps: number; diffusion?: Diffusion; garch?: GarchFit } {
  const random = new Random(settings.seed);
  const rows = settings.maturity * perYear;
  if (settings.method === "diffusion") {
    const diffusion = fitDiffusion(history, 1 / perYear, settings.bandwidth);
    // A step a day is fine enough, however often the prices were seen.
    const steps = Math.ceil(252 * settings.maturity);
    const motion = { drift, step: settings.maturity / steps };
    const move = diffusionStep(diffusion, settings.extrapolation, motion, random);
    return { diffusion, steps, path: diffusionPath(move, history[history.length - 1], steps) };
  }
  const garch = fitGarch(logReturns(history), {
    form: settings.model,
    errors: "normal",
    zeroMean: false,
  });
  if (!garch)
    throw new NoAnswer(
      'prices: the GARCH likelihood has no clear maximum. Use more prices, or "method=diffusion".',
    );
  return { garch, steps: Math.ceil(rows), path: garchPath(garch, rows, settings.errors, random) };
}

interface Historical {
  table: DensityTable;
  moments: Moments;
  errors: Omit<Moments, "mean">;
  target: { mean: number; sd?: number };
  spot: number;
  perYear: number;
  /** Of the simulated log returns. */
  deviation: number;
  diffusion?: Diffusion;
  persistence?: number;
  drift: number;
  /** The drift is the history's, which has this standard error. */
  ownDrift: boolean;
  driftError: number;
  observations: number;
  skipped: number;
}

function compute({ prices }: { prices: OrderedSample }, settings: Own, job: Job): Historical {
  const { history, perYear } = latest(prices, settings);
  const drift = growthOf(history, perYear, settings);
  const { path, steps, diffusion, garch } = modelOf(history, perYear, drift, settings);
  if (steps * settings.draws > MOST_STEPS) {
    throw wrongInput(
      "draws",
      `${counted(settings.draws, "path")} of ${counted(steps, "step")} are over the limit of a billion steps. Ask for fewer.`,
    );
  }
  const returns = simulatePaths(path, settings.draws, job);
  const deviation = standardDeviation(returns);
  const gains = returns.map(Math.exp);
  // One path must not carry the mean.
  if (!(deviation > 0 && gains.reduce((a, b) => Math.max(a, b)) < 0.05 * sum(gains))) {
    throw new NoAnswer(
      `maturity: over ${shown(settings.maturity)} years the simulated volatility ${deviation === 0 ? "is zero" : "explodes"}. Try a shorter one, more prices, or the other method.`,
    );
  }
  const spot = history[history.length - 1];
  const target = { mean: spot * Math.exp(drift * settings.maturity), sd: settings.sd };
  const table = smoothedPaths(returns, target);
  return {
    ...{ table, spot, drift, perYear, deviation, diffusion, target },
    moments: tableMoments(table),
    errors: momentErrors(returns, target.mean),
    persistence: garch && persistence(garch.model),
    ownDrift: settings.drift === undefined && settings.forward === undefined,
    driftError: standardDeviation(logReturns(history)) * (perYear / Math.sqrt(history.length - 1)),
    observations: history.length - 1,
    skipped: prices.skipped,
  };
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export const spdHistorical = defineMethod({
  name: "SPD_HISTORICAL",
  title: "Density from past prices",
  group: "Read densities from options",
  keywords: "time series physical subjective real-world florens-zmirou garch simulation",
  details: [
    "The density of the price at a maturity, from the history of the price instead of options. Paths start at the last price, and their ends are smoothed. The table has the form of SPD's, so PRICING_KERNEL, SPD_TRADE, SPD_PRICE and SPD_INV take it.",
    'The history tells the volatility well and the drift badly. To compare with an implied density, give "forward=" or the interest rate as "drift="; for a pricing kernel, give the return that you expect.',
  ],
  literature: [
    "Blaskowitz and Schmidt (2002), Trading on Deviations of Implied and Historical Densities, in Applied Quantitative Finance.",
    "Giacomini, Handel and Härdle, Time Dependent Relative Risk Aversion.",
  ],
  options,
  inputs: {
    prices: {
      read: readOrderedPrices,
      describe: ({ description }: OrderedSample) => description,
    },
  },
  arguments: ["prices", "maturity"],
  maxCells: 2_200_000,
  compute,

  plain: "density",
  headline: { mean: "Mean", sd: "Standard deviation", skewness: "Skewness", kurtosis: "Kurtosis" },
  tables: {
    density: densityOutput,
    diffusion: {
      help: "The annual volatility at each price, with method=diffusion.",
      columns: ["price", "volatility"],
      rows({ diffusion }) {
        if (!diffusion) throw wrongInput("output", '"diffusion" needs "method=diffusion".');
        return Array.from(diffusion.prices, (price, i) => [price, diffusion.sigmas[i] / price]);
      },
    },
  },
  values: {
    spot: { help: "The last price.", value: ({ spot }) => spot },
    mean: { help: "The density's mean.", value: ({ target }) => target.mean },
    sd: {
      help: "Its standard deviation, in units of the price.",
      value: ({ moments }) => moments.sd,
    },
    skewness: { help: "Its skewness.", value: ({ moments }) => moments.skewness },
    kurtosis: {
      help: "Its kurtosis; 3 for a normal law.",
      value: ({ moments }) => moments.kurtosis,
    },
    sd_error: { help: "The Monte Carlo error of sd.", value: ({ errors }) => errors.sd },
    skewness_error: { help: "That of the skewness.", value: ({ errors }) => errors.skewness },
    kurtosis_error: { help: "That of the kurtosis.", value: ({ errors }) => errors.kurtosis },
    drift: { help: "The annual growth of the expected price.", value: ({ drift }) => drift },
    bandwidth: { help: "That of the diffusion.", value: ({ diffusion }) => diffusion?.bandwidth },
    rows_per_year: { help: "The rows that make a year.", value: ({ perYear }) => perYear },
    observations: { help: "The returns used.", value: ({ observations }) => observations },
    skipped: { help: "The rows without a price.", value: ({ skipped }) => skipped },
  },
  warnings: ({ ownDrift, drift, driftError, target, moments, persistence = 0 }) =>
    [
      ownDrift &&
        `The drift of ${percent(drift)} a year is the history's, with a standard error of ${percent(driftError)}. Consider "drift=".`,
      Math.abs((moments.sd / (target.sd ?? moments.sd)) ** 2 - 1) > 0.05 &&
        `Smoothing alone cannot bring the standard deviation to ${shown(target.sd ?? 0)}.`,
      persistence >= 1 && "The GARCH variance never settles, so the tails are doubtful.",
    ].filter((warning) => warning !== false),
  plots: ({ table, target, deviation, diffusion }) =>
    historicalPlots(table, target.mean, deviation, diffusion),

  example: {
    note: "Two years of a simulated index, three months ahead.",
    arguments: () => ({ prices: exampleIndex(), maturity: 0.25 }),
    options: "method=garch; drift=0.07; draws=20000",
  },
});
