import { counted, notAvailable, type Range } from "../../../cells/cell";
import type { Entry } from "../../../cells/result";
import type { GroupComponents } from "../../../models/surfaces/components/components";
import { NoAnswer } from "../../../numerics/failure";
import { Random } from "../../../numerics/random";
import { sum } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { rounded, weekday } from "../../example-data";
import { numbered } from "../dsfm-format";
import { MOST_QUOTE_CELLS } from "../quote-input";
import { curveInput } from "./curve-input";
import { fitComponents, type PcaFit } from "./pca-fit";
import { pcaOptions } from "./pca-options";
import { pcaPlots } from "./pca-plots";

const NO_ERROR = "Smoothed components have no standard errors.";

/** Two maturities whose smiles move in level, slope and curvature. */
function exampleSmiles(): Range {
  const random = new Random(6);
  const moneyness = [85, 90, 95, 100, 105, 110];
  const states = [0, 1].map(() => [0, 0, 0]);
  const rows = Array.from({ length: 80 }, (_, day) => [
    weekday(day),
    ...states.flatMap((state, g) => {
      [0.03, 0.012, 0.004].forEach(
        (size, l) => (state[l] = 0.95 * state[l] + (size / (1 + g / 2)) * random.normal()),
      );
      return moneyness.map((strike) => {
        const x = (strike - 97.5) / 10;
        const log = state[0] + (state[1] - 0.15) * x + (state[2] + 0.03) * (2 * x * x - 1.5);
        return rounded(0.22 * Math.exp(log + 0.002 * random.normal()), 4);
      });
    }),
  ]);
  return [["date", ...states.flatMap(() => moneyness.map((strike) => `m${strike}`))], ...rows];
}

function byPoint(fit: PcaFit, of: (group: GroupComponents) => number[][] | undefined): Entry[][] {
  return fit.result.groups.slice(0, fit.common ? 1 : undefined).flatMap((group, g) => {
    const rows = of(group);
    if (!rows) throw new NoAnswer(`output: ${NO_ERROR}`);
    return rows.map((row, j) => [fit.common ? "all" : fit.groups[g].name, fit.names[j], ...row]);
  });
}

const pointHeader = ({ count }: PcaFit): string[] => ["group", "point", ...numbered("pc", count)];

export const volPca = defineMethod({
  name: "VOL_PCA",
  title: "Principal components of smiles",
  group: "Model volatility surfaces",
  keywords:
    "pca functional smoothed common cpc flury gautschi level slope curvature term structure factors implied volatility",
  details: [
    "The few shapes, such as level, slope and curvature, that explain how smiles or term structures move. The data has a row for each day and a column for each moneyness or maturity. Groups, such as the smiles of several maturities, stand side by side, or below each other with a column called group.",
    "Option quotes of many days, as DSFM_FIT reads them, serve too. Each expiry's smile is then smoothed, and interpolated to fixed maturities, which are the groups.",
    "ordinary takes the columns as they are. functional expands each curve in a basis, so that uneven points get their due weight, and smoothed also penalises rough components. These three analyse each group alone.",
    "common finds components that all groups share, each with its own variances, and tests that model against separate components. With a basis or smoothing they are functional. The test and the standard errors assume independent normal curves, so with heavy tails, or with groups from the same days, they are only a guide.",
  ],
  literature: [
    "Fengler, Härdle and Schmidt (2002), The Analysis of Implied Volatilities, in Applied Quantitative Finance.",
    "Benko and Härdle (2005), Common Functional Implied Volatility Analysis, in Statistical Tools for Finance and Insurance.",
    "Flury (1988), Common Principal Components and Related Multivariate Models.",
  ],
  options: pcaOptions,
  inputs: { data: curveInput },
  arguments: ["data", "components"],
  maxCells: MOST_QUOTE_CELLS,
  compute: ({ data }, settings, job) => fitComponents(data, settings, job),

  plain: "loadings",
  headline: {
    explained_variance: "Explained variance",
    observations: "Curves",
    p_value: "p-value of common components",
  },
  tables: {
    loadings: {
      help: "The components pc1, pc2, … at each point. Each has length one, as a list or as a function, and starts above zero.",
      header: pointHeader,
      rows: (fit) => byPoint(fit, ({ loadings }) => loadings),
    },
    loading_errors: {
      help: "Their standard errors.",
      header: pointHeader,
      rows: (fit) => byPoint(fit, ({ loadingErrors }) => loadingErrors),
    },
    variance: {
      help: "The variance along every component, and the share of its group's variance that it explains.",
      columns: ["group", "component", "variance", "std_error", "share", "cumulative"],
      rows: ({ groups, result }) =>
        result.groups.flatMap(({ variances, varianceErrors, shares }, g) =>
          variances.map((variance, l) => [
            ...[groups[g].name, l + 1, variance, varianceErrors?.[l] ?? notAvailable(NO_ERROR)],
            ...[shares[l], sum(shares.slice(0, l + 1))],
          ]),
        ),
    },
    scores: {
      help: "How far each curve lies from the mean along each component, oldest first.",
      header: ({ count }) => ["group", "date", ...numbered("pc", count)],
      rows: ({ groups, result }) =>
        groups.flatMap(({ name, labels }, g) =>
          result.groups[g].scores.map((row, t) => [name, labels[t], ...row]),
        ),
    },
    fitted: {
      help: "Each curve, or change, as the mean and the components give it.",
      header: ({ names }) => ["group", "date", ...names],
      rows: ({ groups, result }) =>
        groups.flatMap(({ name, labels }, g) =>
          result.groups[g].fitted.map((row, t) => [name, labels[t], ...row]),
        ),
    },
    test: {
      help: "The likelihood ratio test of common components. A small p-value speaks against them.",
      columns: ["statistic", "df", "p_value"],
      rows({ result: { test } }) {
        if (!test)
          throw new NoAnswer('output: the test is of common components. Add "method=common".');
        return [[test.statistic, test.df, test.pValue]];
      },
    },
  },
  values: {
    explained_variance: {
      help: "The share of the variance that the components explain, for each group.",
      value: ({ result, count }) => result.groups.map(({ shares }) => sum(shares.slice(0, count))),
    },
    statistic: {
      help: "The statistic of the test of common components.",
      value: ({ result }) => result.test?.statistic,
    },
    df: { help: "Its degrees of freedom.", value: ({ result }) => result.test?.df },
    p_value: { help: "Its p-value.", value: ({ result }) => result.test?.pValue },
    observations: {
      help: "The curves or changes that were analysed, for each group.",
      value: ({ groups }) => groups.map(({ curves }) => curves.length),
    },
    skipped: {
      help: "The curves that have a gap, or that the quotes do not give.",
      value: ({ skipped }) => skipped,
    },
    components: { help: "The number of components.", value: ({ count }) => count },
    groups: { help: "The number of groups.", value: ({ groups }) => groups.length },
    transform: { help: "What was analysed.", value: ({ transform }) => transform },
    points: {
      help: "Where the columns were taken to lie. The summary shows the first.",
      value: ({ points, names }) => points ?? names.map((_, j) => j + 1),
    },
    basis: { help: "The basis.", value: ({ basis }) => basis?.name },
    basis_size: { help: "Its size.", value: ({ basis }) => basis?.size },
    smoothing: {
      help: "The weight of the roughness.",
      value: ({ smoothing, basis }) => basis && smoothing,
    },
  },
  warnings: ({ skipped, transform, basis, points }) => [
    ...(skipped
      ? [
          `Left out ${counted(skipped, "incomplete curve")}${transform === "none" ? "" : ", so a change can span several days"}.`,
        ]
      : []),
    ...(basis && !points
      ? ['The columns were taken as evenly spaced. If they are not, add "points=".']
      : []),
  ],
  plots: pcaPlots,

  report: { tables: ["variance", "test"] },
  example: {
    note: "Simulated smiles of two maturities, side by side.",
    arguments: () => ({ data: exampleSmiles() }),
    options: "method=common",
  },
});
