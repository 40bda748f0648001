import { counted, notAvailable, wrongInput, type Range } from "../../../cells/cell";
import { seedOption } from "../../../cells/market-options";
import { choiceOption, numbersOption, type Settings } from "../../../cells/option";
import type { Entry } from "../../../cells/result";
import type { OrderedSample } from "../../../cells/sample";
import {
  bootstrapPValues,
  driftTester,
  type DriftTests,
} from "../../../models/series/diffusion/drift-test";
import { FEWEST_IN_BIN, TEST_KERNELS } from "../../../models/series/diffusion/empirical-likelihood";
import {
  DIFFUSION_MODELS,
  fitParametric,
  wildPaths,
} from "../../../models/series/diffusion/parametric";
import { Random } from "../../../numerics/random";
import { defineMethod } from "../../define";
import type { Plot } from "../../plot";
import { companionOption, gapWarning, levelOptions, readWithCompanion } from "../level-series";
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
import { levelTitle } from "./diffusion-plots";
import { exampleRates } from "./example-rates";

const FITTED = { model: DIFFUSION_MODELS };

const options = {
  ...pathOptions,
  model: choiceOption([...DIFFUSION_MODELS, "given"], {
    help: "The diffusion whose drift is tested, or given for a drift of your own.",
    default: "ou",
  }),
  detrend: { ...pathOptions.detrend, only: FITTED },
  known_mean: { ...pathOptions.known_mean, only: { ...FITTED, ...pathOptions.known_mean.only } },
  drift_column: {
    ...companionOption("The column with each row's expected change up to the next row.", "drift"),
    only: { model: ["given"] },
  },
  bandwidths: numbersOption({
    help: "Half the width of a window, as a share of the range that is tested.",
    default: [0.02, 0.03, 0.04, 0.06, 0.1],
    min: 0.005,
    max: 0.25,
    most: 20,
  }),
  kernel: choiceOption(TEST_KERNELS, { help: "The weights in a window.", default: "quartic" }),
  replications: { ...replicationsOption(199), only: FITTED },
  seed: { ...seedOption, only: FITTED },
  ...levelOptions,
};

/** The series, and the expected changes if they are given. */
function readTested(
  argument: string,
  range: Range,
  settings: Settings<typeof options>,
): OrderedSample[] {
  const name = settings.model === "given" ? (settings.drift_column ?? "drift") : undefined;
  return readWithCompanion(argument, range, { ...settings, data: "values" }, [
    "drift_column",
    name,
  ]);
}

interface Tested extends DiffusionPath, DriftTests {
  bandwidths: number[];
  /** One for each bandwidth, and last that of all together. */
  pValues: number[];
}

/** The windows of each bandwidth, in the units of the series and a year. */
function windowsOf({ tests, range: [from, to], perYear }: Tested): number[][][] {
  return tests.map(({ bins }) =>
    bins.map(({ x, count, estimate, model, ratio }) => [
      ...[from + x * (to - from), count],
      ...[estimate * perYear, model * perYear, ratio],
    ]),
  );
}

function testPlots(fit: Tested): Plot[] {
  const { bandwidths, tests, pValues } = fit;
  const usable = [...bandwidths.keys()]
    .filter((i) => tests[i].bins.length)
    .sort((a, b) => bandwidths[a] - bandwidths[b]);
  const x = usable.map((i) => bandwidths[i]);
  const middle = usable[usable.length >> 1];
  const windows = windowsOf(fit)[middle];
  const [levels, drift, model] = [0, 2, 3].map((j) => windows.map((window) => window[j]));
  return [
    {
      title: "p-value by bandwidth",
      x: { title: "bandwidth" },
      y: { title: "p-value", range: [0, 1.02] },
      traces: [
        {
          name: "p-value",
          style: x.length > 1 ? "line" : "points",
          x,
          y: usable.map((i) => pValues[i]),
        },
        { name: "5%", style: "dashed", tone: "alert", x, y: x.map(() => 0.05) },
      ],
    },
    {
      title: `Drift at bandwidth ${bandwidths[middle]}`,
      x: { title: levelTitle(fit) },
      y: { title: "annual drift" },
      traces: [
        { name: "observed", style: "points", tone: "first", x: levels, y: drift },
        { name: "model", style: "line", tone: "second", x: levels, y: model },
      ],
    },
  ];
}

const NO_WINDOW = notAvailable(`No window of this bandwidth holds ${FEWEST_IN_BIN} values.`);
const ONE_SIDED = notAvailable(
  "It is infinite: in a window, all changes lie on one side of the model.",
);
const statisticCell = (value: number): Entry => (value === Infinity ? ONE_SIDED : value);

export const diffusionTest = defineMethod({
  name: "DIFFUSION_TEST",
  title: "Test of a diffusion's drift",
  group: "Model a time series",
  keywords:
    "empirical likelihood goodness of fit specification nonlinear mean reversion vasicek cir ornstein uhlenbeck",
  details: [
    "Tests whether a model has the right drift. In windows of the level, the mean change is compared with the model's by empirical likelihood, which assumes nothing about the size or the law of the noise. A small p-value rejects the drift. To judge the noise, use DIFFUSION_FIT.",
    `${MODELS_HELP} So ou and cir share a straight drift. With the model given, a second column headed "drift" holds your own expected changes.`,
    'Read the row "all", which allows for trying several bandwidths. Its p-value comes from paths of the fitted model. The chi-square p-value of the literature is too large with few windows, since it ignores the fit, and too small where windows hold few values.',
    DETREND_HELP,
  ],
  literature: [
    "Chen, Härdle and Kleinow (2002), An Empirical Likelihood Goodness-of-Fit Test for Diffusions, in Applied Quantitative Finance.",
    INDEX_PAPER,
  ],
  options,
  inputs: {
    series: { read: readTested, describe: ([first]: OrderedSample[]) => first.description },
  },
  arguments: ["series", "model"],
  maxCells: 1_000_000,

  compute({ series: [series, given] }, settings, job): Tested {
    const { bandwidths, replications, known_mean: knownMean } = settings;
    const kind = settings.model === "given" ? "ou" : settings.model;
    if (!given) checkWork(replications, series);
    const data = diffusionPath(series, { ...settings, model: kind });
    const { path } = data;
    const fit = given ? undefined : fitParametric(path, kind, knownMean);
    const test = driftTester(path.length, given?.values ?? { kind, knownMean }, settings);
    const observed = test(path);
    const usable = observed.tests.filter(({ bins }) => bins.length).map(({ p }) => p);
    if (usable.length === 0) {
      throw wrongInput(
        "series",
        `with ${counted(path.length, "value")} no window holds the ${FEWEST_IN_BIN} that the test needs. Give more, or larger "bandwidths".`,
      );
    }
    const draw = fit && wildPaths(fit, path[0], new Random(settings.seed));
    const pValues = draw
      ? bootstrapPValues(observed, () => test(draw()), replications, job)
      : // Nothing was fitted, so the chi-square law holds, and Bonferroni's bound joins the tests.
        [...observed.tests.map(({ p }) => p), Math.min(usable.length * Math.min(...usable), 1)];
    return { ...data, ...observed, bandwidths, pValues };
  },

  plain: "tests",
  headline: { p_value: "p-value" },
  tables: {
    tests: {
      help: "The test at each bandwidth, and at all together. The windows are its degrees of freedom.",
      columns: ["bandwidth", "p_value", "windows", "statistic", "chi_square_p_value"],
      rows: ({ bandwidths, tests, pValues }) => [
        ...tests.map(({ bins, statistic, p }, i) =>
          bins.length
            ? [bandwidths[i], pValues[i], bins.length, statisticCell(statistic), p]
            : [bandwidths[i], NO_WINDOW, 0, NO_WINDOW, NO_WINDOW],
        ),
        ["all", pValues[tests.length], null, null, null],
      ],
    },
    windows: {
      help: "Where the model misses: each window's mean change a year, the model's, and its part of the statistic, which above 3.84 is significant at 5% on its own.",
      columns: ["bandwidth", "level", "observations", "drift", "model_drift", "statistic"],
      rows: (fit) =>
        windowsOf(fit).flatMap((windows, i) =>
          windows.map((window) => [fit.bandwidths[i], ...window.map(statisticCell)]),
        ),
    },
  },
  values: {
    p_value: { help: "Of all bandwidths together.", value: ({ pValues }) => pValues.at(-1) },
    ...pathValues,
  },
  warnings: ({ series, tests, path }) =>
    [
      gapWarning(series),
      tests.every(({ bins }) => bins.length < 4) &&
        `With ${counted(path.length, "value")} there are under 4 windows, so the test can show little.`,
    ].filter((warning) => warning !== false),
  plots: testPlots,

  report: { tables: ["windows"] },
  example: {
    note: "A simulated weekly interest rate in percent, which follows the cir model.",
    arguments: () => ({ series: exampleRates(), model: "cir" }),
    options: "replications=99",
  },
});
