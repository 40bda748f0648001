import { counted, notAvailable, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import { choiceOption, numberOption } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { sampleOptions } from "../../cells/sample";
import {
  FIT_TESTS,
  testNormal,
  testStable,
  type FitTest,
  type Verdict,
} from "../../models/distributions/goodness-of-fit";
import { fitStable, STABLE_METHODS } from "../../models/distributions/stable/fit";
import { inForm } from "../../models/distributions/stable/law";
import { partOf } from "../../numerics/job";
import { Random } from "../../numerics/random";
import { defineMethod, type ValueOutput } from "../define";
import { ascendingSample, sampleInput, sampleValues, zerosWarning } from "./sample";
import { stableExample } from "./stable-example";
import { formOption, STABLE_CHAPTER } from "./stable-law";
import { stablePlots } from "./stable-plots";

const FEWEST = 20;
/** Values times replications. */
const MOST_SIMULATED = 5e8;

const LAWS = ["stable", "normal"] as const;
const TEST_NAMES = { anderson_darling: "Anderson-Darling", kolmogorov: "Kolmogorov" };

type Verdicts = Record<(typeof LAWS)[number], Verdict>;

function statistic({ statistics }: Verdict, test: FitTest): Entry {
  return statistics[test] === Infinity
    ? notAvailable("Some values lie outside the fitted law's range, so this is infinite.")
    : statistics[test];
}

const testValues = Object.fromEntries(
  LAWS.flatMap((law) =>
    FIT_TESTS.flatMap((test): [string, ValueOutput<Verdicts>][] => [
      [
        `${law}_${test}`,
        {
          help: `The ${TEST_NAMES[test]} statistic of the ${law} law.`,
          value: (fit) => statistic(fit[law], test),
        },
      ],
      [`${law}_${test}_p`, { help: "Its p-value.", value: (fit) => fit[law].pValues[test] }],
    ]),
  ),
);

export const stableTest = defineMethod({
  name: "STABLE_TEST",
  title: "Test a stable law",
  group: "Fit distributions",
  keywords: "goodness of fit anderson darling kolmogorov smirnov lilliefors normality bootstrap",
  details: [
    "Fits a stable and a normal law, and measures how far each lies from the sample. Kolmogorov's statistic is the largest gap between the distribution functions, times √n; Anderson and Darling's gives more weight to the tails. A p-value under 0.05 speaks against the law.",
    "The p-values come from samples that are drawn from the fitted law and each fitted anew, since tables for a known law would be far too lenient. None can be smaller than 1 / (replications + 1).",
    "The values are taken to be independent. Where volatility clusters, as in daily returns, the tests reject more often than they should.",
  ],
  literature: [STABLE_CHAPTER],
  options: {
    method: choiceOption(STABLE_METHODS, {
      help: "The estimator, as in STABLEFIT. ml takes about twenty times as long as the others.",
      default: "koutrouvelis",
    }),
    form: formOption,
    replications: numberOption({
      help: "The number of simulated samples for each law.",
      default: 999,
      whole: true,
      min: 19,
      max: 100_000,
    }),
    seed: seedOption,
    ...sampleOptions,
  },
  inputs: { sample: sampleInput },
  arguments: ["sample"],
  maxCells: 2_200_000,

  compute({ sample }, { method, form, replications, seed }, job) {
    const data = ascendingSample(sample, FEWEST);
    const { ascending } = data;
    if (ascending.length * replications > MOST_SIMULATED) {
      throw wrongInput(
        "replications",
        `${replications} samples of ${counted(ascending.length, "value")} exceed the limit of ${counted(MOST_SIMULATED, "value")}. Use fewer.`,
      );
    }
    const { law } = fitStable(ascending, method, "S0", partOf(job, 0, 0.01));
    const bootstrap = { replications, random: new Random(seed) };
    return {
      ...data,
      law: inForm(law, form),
      stable: testStable(ascending, law, method, { ...bootstrap, job: partOf(job, 0.01, 0.9) }),
      normal: testNormal(ascending, { ...bootstrap, job: partOf(job, 0.9, 1) }),
    };
  },

  plain: "tests",
  headline: {
    stable_anderson_darling_p: "p-value, stable",
    normal_anderson_darling_p: "p-value, normal",
  },
  values: {
    ...testValues,
    alpha: { help: "The fitted tail index.", value: ({ law }) => law.alpha },
    beta: { help: "The fitted skewness.", value: ({ law }) => law.beta },
    sigma: { help: "The fitted scale.", value: ({ law }) => law.sigma },
    mu: { help: "The fitted location.", value: ({ law }) => law.mu },
    ...sampleValues,
  },
  tables: {
    tests: {
      help: "Both tests of both laws, with the Monte Carlo error of each p-value.",
      columns: ["law", "test", "statistic", "p_value", "p_std_error"],
      rows: (fit) =>
        LAWS.flatMap((law) =>
          FIT_TESTS.map((test) => {
            const p = fit[law].pValues[test];
            const error = Math.sqrt((p * (1 - p)) / fit[law].replications);
            return [law, test, statistic(fit[law], test), p, error];
          }),
        ),
    },
  },
  warnings(fit) {
    const { ascending, stable, normal } = fit;
    const failed = normal.replications - stable.replications;
    return [
      normal.replications < 199 && "With so few replications the p-values are rough.",
      failed > 0 && `Left out, since no stable law fitted: ${counted(failed, "simulated sample")}.`,
      zerosWarning(fit, "makes both laws fit worse", 0.5 / Math.sqrt(ascending.length)),
    ].filter((warning) => warning !== false);
  },
  plots: ({ ascending, law }) => stablePlots(ascending, law),

  example: { ...stableExample, options: "replications=39" },
});
