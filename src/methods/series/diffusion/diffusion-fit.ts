import { notAvailable, shown, wrongInput } from "../../../cells/cell";
import { seedOption } from "../../../cells/market-options";
import { numberOption, type Settings } from "../../../cells/option";
import type { Entry } from "../../../cells/result";
import { bootstrapBands, centralRange, type Curve } from "../../../models/series/diffusion/bands";
import { fitDetrended } from "../../../models/series/diffusion/detrended-fit";
import {
  fitParametric,
  type Estimate,
  type ParametricFit,
} from "../../../models/series/diffusion/parametric";
import {
  asymptoticCorrection,
  LAGS,
  momentEstimates,
} from "../../../models/series/diffusion/trend";
import { evenlySpaced } from "../../../numerics/elementary";
import type { Job } from "../../../numerics/job";
import { kernelDensity, silvermanBandwidth } from "../../../numerics/kernel-density";
import { Random } from "../../../numerics/random";
import { sorted } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { intervalOption } from "../autoregression";
import { gapWarning, levelInput, levelOptions, levelRows } from "../level-series";
import {
  checkWork,
  DETREND_HELP,
  diffusionPath,
  INDEX_PAPER,
  MODELS_HELP,
  pathOptions,
  pathValues,
  replicationsOption,
  type DiffusionPath,
} from "./diffusion-path";
import { diffusionPlots } from "./diffusion-plots";
import { exampleRates } from "./example-rates";

const LEVELS = 101;
/** At 5%, for a long series. */
const DICKEY_FULLER = { fittedMean: -2.86, knownMean: -1.94 };
/** The standard errors that the speed of a detrended random walk passes about one time in 20. */
const CLEAR_SPEED = 2.5;

const options = {
  ...pathOptions,
  bandwidth: numberOption({
    help: "The standard deviation of the curves' Gaussian kernel, in units of the level.",
    otherwise: "Silverman's rule",
    above: 0,
  }),
  level: {
    ...intervalOption,
    help: "The chance that a band holds the whole true curve. A value under 0.5 means one minus it.",
  },
  replications: replicationsOption(499),
  seed: seedOption,
  ...levelOptions,
};

type Own = Settings<typeof options>;

const scaled = ({ value, error }: Estimate, factor: number): Estimate => ({
  value: value * factor,
  error: error && error * factor,
});

interface Annual {
  speed: Estimate;
  mean?: Estimate;
  volatility: Estimate;
  /** Whether the reversion stands out from that of a random walk. */
  reverts: boolean;
}

/** Annual. With a trend they come from its residuals, since the restored path still reverts too fast. */
function parametersOf(
  { detrended, perYear }: DiffusionPath,
  direct: ParametricFit,
  settings: Own,
): Annual {
  const corrected = detrended && fitDetrended(detrended.residuals, detrended.smoother);
  const { speed, volatility } = corrected ?? direct;
  const critical = DICKEY_FULLER[settings.known_mean === undefined ? "fittedMean" : "knownMean"];
  return {
    speed: scaled(speed, perYear),
    mean: corrected ? undefined : direct.mean,
    volatility: scaled(settings.model === "cir" ? direct.volatility : volatility, perYear ** 0.5),
    reverts: corrected
      ? speed.value > CLEAR_SPEED * (speed.error ?? Infinity)
      : direct.unitRootRatio < critical,
  };
}

function mapped({ estimate, lower, upper, model, p }: Curve, f: (x: number) => number): Curve {
  return {
    estimate: estimate.map(f),
    lower: lower.map(f),
    upper: upper.map(f),
    model: model.map(f),
    p,
  };
}

interface Curves {
  levels: Float64Array;
  density: Float64Array;
  bandwidth: number;
  drift: Curve;
  diffusion: Curve;
}

function curvesOf(
  { path, perYear }: DiffusionPath,
  { model }: ParametricFit,
  settings: Own,
  job: Job,
): Curves {
  const { level, replications } = settings;
  const needed = Math.ceil(level / (1 - level) - 1e-6);
  if (replications < needed)
    throw wrongInput("replications", `a level of ${level} needs at least ${needed}.`);
  const ascending = sorted(path);
  const [lowest, highest] = centralRange(ascending, 0.99);
  const least = Number(((highest - lowest) / 200).toPrecision(2));
  const bandwidth = settings.bandwidth ?? Math.max(silvermanBandwidth(ascending), least);
  if (bandwidth < least || bandwidth > 1000 * least) {
    throw wrongInput(
      "bandwidth",
      `found ${shown(bandwidth)}, but for these levels it must be from ${shown(least)} to ${shown(1000 * least)}.`,
    );
  }
  const levels = evenlySpaced(...centralRange(ascending, settings.central), LEVELS);
  const random = new Random(settings.seed);
  const bands = bootstrapBands({ path, levels, model }, { ...settings, bandwidth }, random, job);
  return {
    ...{ levels, bandwidth, density: kernelDensity(ascending, levels, bandwidth) },
    drift: mapped(bands.drift, (change) => change * perYear),
    diffusion: mapped(bands.variance, (variance) => Math.sqrt(variance * perYear)),
  };
}

const TOO_FEW = notAvailable("Too few values lie near this level. Try a larger bandwidth.");
const orTooFew = (value: number): Entry => (Number.isNaN(value) ? TOO_FEW : value);

export const diffusionFit = defineMethod({
  name: "DIFFUSION_FIT",
  title: "Drift and diffusion",
  group: "Model a time series",
  keywords:
    "ornstein uhlenbeck vasicek cox ingersoll ross cir mean reversion half life short rate sde nonparametric detrend bootstrap bands",
  details: [
    `Fits a mean-reverting diffusion to levels such as yields, spreads or an index. ${MODELS_HELP} Results are annual, in the units of the series.`,
    'The drift and the diffusion are also estimated without a model, with bootstrap bands: see "output=curves". A model that leaves a band anywhere is rejected.',
    `${DETREND_HELP} Taking out a trend makes any series seem to revert, and the speed is corrected for that.`,
    "A speed needs a long history, however dense the data: without a trend it comes out too high by about 4 divided by the number of years.",
  ],
  literature: [
    INDEX_PAPER,
    "Bibby and Sørensen (1995), Martingale Estimation Functions for Discretely Observed Diffusion Processes.",
  ],
  options,
  inputs: { series: levelInput },
  arguments: ["series", "model"],
  maxCells: 1_000_000,

  compute({ series }, settings, job) {
    checkWork(settings.replications, series);
    const data = diffusionPath(series, settings);
    const { path, detrended, perYear } = data;
    const direct = fitParametric(path, settings.model, settings.known_mean);
    const x =
      detrended?.residuals ?? (settings.model === "geometric_ou" ? path.map(Math.log) : path);
    const moments = momentEstimates(x);
    const correction = detrended ? asymptoticCorrection(detrended.smoother) : 0;
    return {
      ...data,
      ...parametersOf(data, direct, settings),
      ...curvesOf(data, direct, settings, job),
      ...{ model: direct.model, shocks: direct.shocks, size: 1 - settings.level },
      speedFromVariance: (moments.fromVariance - correction) * perYear,
      speedFromAutocorrelation: (moments.fromAutocorrelation - correction) * perYear,
      quadraticVolatility: Math.sqrt(moments.variation * perYear),
    };
  },

  plain: "parameters",
  headline: {
    half_life: "Half-life in years",
    drift_p_value: "p-value of the drift",
    diffusion_p_value: "p-value of the diffusion",
  },
  estimates: {
    speed: {
      help: "How fast the level is pulled to its mean, a year.",
      estimate: ({ speed }) => speed.value,
      error: ({ speed }) => speed.error,
    },
    mean: {
      help: "The long-run mean, or for geometric_ou the median. There is none with a trend, or without reversion.",
      estimate: ({ mean, detrended }) => mean?.value ?? (detrended ? undefined : NaN),
      error: ({ mean }) => mean?.error,
    },
    volatility: {
      help: "The size of the noise, a year.",
      estimate: ({ volatility }) => volatility.value,
      error: ({ volatility }) => volatility.error,
    },
  },
  tables: {
    curves: {
      help: "Drift and diffusion by level, a year: without a model, their bands, and the model fitted to the same path. Then the density of the levels.",
      columns: [
        "level",
        ...["drift", "drift_lower", "drift_upper", "model_drift"],
        ...["diffusion", "diffusion_lower", "diffusion_upper", "model_diffusion"],
        "density",
      ],
      rows: ({ levels, drift, diffusion, density }) =>
        Array.from(levels, (level, i) => [
          level,
          ...[drift, diffusion].flatMap(({ estimate, lower, upper, model }) =>
            [estimate[i], lower[i], upper[i], model[i]].map(orTooFew),
          ),
          density[i],
        ]),
    },
    path: {
      help: "For each row of the input the trend, if any, the diffusion Z, and the shock over its standard deviation.",
      columns: ["date", "value", "trend", "level", "residual"],
      rows: ({ series, detrended, path, shocks }) =>
        levelRows(series, [
          detrended?.trend ?? path.map(() => NaN),
          path,
          path.map((_, t) => (t ? shocks[t - 1] : NaN)),
        ]),
    },
  },
  values: {
    half_life: {
      help: "The years after which half of a distance from the mean is gone.",
      value: ({ speed }) =>
        speed.value > 0 ? Math.LN2 / speed.value : notAvailable("The series does not revert."),
    },
    drift_p_value: {
      help: "Small if the model's drift lies outside the band.",
      value: ({ drift }) => orTooFew(drift.p),
    },
    diffusion_p_value: {
      help: "Small if the model's diffusion lies outside the band.",
      value: ({ diffusion }) => orTooFew(diffusion.p),
    },
    speed_from_variance: {
      help: "The paper's first estimate, with its first-order correction for a trend.",
      value: (fit) => fit.speedFromVariance,
    },
    speed_from_autocorrelation: {
      help: `The paper's second estimate, from up to ${LAGS} lags, with the same correction.`,
      value: (fit) => fit.speedFromAutocorrelation,
    },
    quadratic_volatility: {
      help: "The paper's estimate from the squared changes; not for cir.",
      value: (fit) => (fit.model.kind === "cir" ? undefined : fit.quadraticVolatility),
    },
    bandwidth: { help: "Of the curves.", value: (fit) => fit.bandwidth },
    ...pathValues,
  },
  warnings: ({ series, model, reverts, detrended, drift, diffusion, size, mean }) =>
    [
      gapWarning(series),
      !reverts &&
        `A random walk could look like this, so do not rely on the speed${detrended ? "" : " or the mean"}.`,
      model.persistence < 0.3 &&
        "Most of a move fades within one row, so the curves show changes over a row, not the instant's drift and diffusion. Are these returns?",
      model.kind === "cir" &&
        mean !== undefined &&
        mean.value <= 0 &&
        "The mean is not positive, which cir does not allow.",
      drift.p <= size && "The model's drift leaves its band.",
      diffusion.p <= size && "The model's diffusion leaves its band.",
    ].filter((warning) => warning !== false),
  plots: (fit) => diffusionPlots({ ...fit, mean: fit.reverts ? fit.mean?.value : undefined }),

  report: { tables: ["curves"] },
  example: {
    note: "A simulated weekly interest rate in percent, from the cir model with a speed of 2, a mean of 4 and a volatility of 1.2.",
    arguments: () => ({ series: exampleRates(), model: "cir" }),
    options: "replications=99",
  },
});
