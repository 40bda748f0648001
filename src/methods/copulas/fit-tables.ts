import { counted, notAvailable, wrongInput } from "../../cells/cell";
import type { Settings } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { aic, isElliptical, rankCopulas } from "../../models/copulas/copula";
import { pairsOf, rowsOf, sampleTaus } from "../../models/copulas/empirical";
import { goodnessOfFit } from "../../models/copulas/goodness";
import { dependenceOf } from "../../models/copulas/law";
import { parametersOf, standardErrors } from "../../models/copulas/standard-errors";
import { NoAnswer } from "../../numerics/failure";
import type { TableOutput } from "../define";
import { scoresOf, type CopulaFit, type fitOptions } from "./fitting";
import { meanDependence, strengthOf } from "./law-options";

const NO_ERROR = notAvailable(
  "This estimate has no standard error: it is on a boundary, or its method gives none.",
);
const NOT_IN_FAMILY = notAvailable("This family has no such parameter.");
const NO_FIT = notAvailable("No copula could be fitted in this window.");

/** Replications times rows times variables, and for three or more variables times the rows over 1,000. */
const MOST_IN_TEST = 2e8;

function parameterNames({ law, dimension }: CopulaFit): string[] {
  if (!isElliptical(law)) return ["theta"];
  const names =
    dimension === 2 ? ["rho"] : pairsOf(dimension).map(([a, b]) => `rho_${a + 1}_${b + 1}`);
  return [...names, "df"];
}

export const fitTables: Record<string, TableOutput<CopulaFit, Settings<typeof fitOptions>>> = {
  parameters: {
    help: "The estimates and their standard errors; below them a rotation, and the family if AIC chose it. COPULA_CDF, COPULA_PDF and COPULA_RAND take this table as theta.",
    columns: ["parameter", "estimate", "std_error"],
    rows(fit, job) {
      const { law, plan, sample, ranking } = fit;
      const names = parameterNames(fit);
      const errors = standardErrors(plan, law, sample.columns, job);
      return [
        ...parametersOf(law).map((estimate, k) => [
          names[k],
          estimate,
          errors[k] > 0 ? errors[k] : NO_ERROR,
        ]),
        ...(plan.rotation ? [["rotation", plan.rotation, null]] : []),
        ...(ranking ? [["family", plan.family, null]] : []),
      ];
    },
  },
  moving: {
    help: "The fit in each moving window, by its last row. For gaussian and t, theta is the mean correlation.",
    columns: ["date", "theta", "df", "tau", "lower_tail", "upper_tail"],
    rows({ windows, sample }) {
      if (!windows) throw new NoAnswer('output: moving needs a length. Add "window=250", say.');
      return windows.map(({ last, measures }): Entry[] => [
        sample.keys[last],
        ...(measures?.map((x) => (Number.isNaN(x) ? NOT_IN_FAMILY : x)) ??
          Array<Entry>(5).fill(NO_FIT)),
      ]);
    },
  },
  dependence: {
    help: "Each pair's Kendall's tau in the sample and in the copula, and the copula's tail dependence.",
    columns: ["first", "second", "sample_tau", "tau", "lower_tail", "upper_tail"],
    rows({ law, dimension, sample: { names, columns } }) {
      const pairs = pairsOf(dimension);
      const observed = sampleTaus(rowsOf(columns)).pairs;
      return dependenceOf(law, pairs).map(({ tau, lowerTail, upperTail }, k) => [
        ...pairs[k].map((j) => names[j]),
        observed[k].tau,
        tau,
        lowerTail,
        upperTail,
      ]);
    },
  },
  correlation: {
    help: "The correlation matrix of a gaussian or t copula, headed by variable and the variables' names.",
    header: ({ sample }) => ["variable", ...sample.names],
    rows({ law, dimension, sample }) {
      if (!isElliptical(law)) {
        throw new NoAnswer(
          `output: a ${law.family} copula has no correlation matrix. Use "output=theta".`,
        );
      }
      return sample.names.map((name, j) => [
        name,
        ...law.correlation.subarray(j * dimension, (j + 1) * dimension),
      ]);
    },
  },
  ranking: {
    help: "Every family and rotation whose likelihood has a maximum, best first by AIC. For gaussian and t, theta is the mean correlation.",
    columns: [
      ...["family", "rotation", "log_likelihood", "aic", "theta", "df"],
      ...["tau", "lower_tail", "upper_tail", "on_boundary"],
    ],
    rows: ({ ranking, sample, plan, dimension }, job) =>
      (ranking ?? rankCopulas(scoresOf(sample, plan.margins), job)).map((law) => [
        law.family,
        isElliptical(law) ? 0 : law.rotation,
        law.logLikelihood,
        aic(law),
        strengthOf({ law, dimension }),
        law.family === "t" ? law.df : NOT_IN_FAMILY,
        ...meanDependence({ law, dimension }),
        !isElliptical(law) && law.onBoundary,
      ]),
  },
  goodness_of_fit: {
    help: "Cramér and von Mises's test on ranks, with a bootstrap p-value and its Monte Carlo error. A small p-value rejects the family.",
    columns: ["statistic", "p_value", "p_value_std_error", "replications"],
    rows({ plan, sample: { columns }, dimension }, job, settings) {
      const { replications } = settings;
      const count = columns[0].length;
      const each = count * dimension * (dimension > 2 ? Math.max(1, count / 1000) : 1);
      if (replications * each > MOST_IN_TEST) {
        throw wrongInput(
          "replications",
          `found ${replications}, but the limit for this data is ${counted(Math.floor(MOST_IN_TEST / each), "replication")}. Use fewer, or fewer rows.`,
        );
      }
      const { statistic, pValue } = goodnessOfFit(plan, columns, settings, job);
      return [[statistic, pValue, Math.sqrt((pValue * (1 - pValue)) / replications), replications]];
    },
  },
};
