import { counted, isError, wrongInput, type Value } from "../../cells/cell";
import { flagOption } from "../../cells/option";
import type { Entry } from "../../cells/result";
import { tableOptions } from "../../cells/table";
import { edgePower } from "../../models/copulas/archimedean-fit";
import { isElliptical, type CopulaLaw } from "../../models/copulas/copula";
import { copulaCdf, copulaLogDensity } from "../../models/copulas/law";
import { NoAnswer } from "../../numerics/failure";
import { defineMethod, type TableOutput } from "../define";
import type { Example } from "../method";
import { ABOUT_COPULAS, FAMILIES_HELP, THETA_HELP } from "./about";
import { surfacePlot } from "./copula-plots";
import { lawOptions, lawValues, readLaw, type WithLaw } from "./law-options";
import { atEachPoint, describePoints, readPoints, type Points } from "./points";

const MOST_REFLECTED = 16;
const MOST_CELLS = 1_000_000;

interface AtPoints extends WithLaw {
  names: string[];
  results: Value[];
  hasHeader: boolean;
  across: boolean;
  /** Blank rows above the first point, which keep their place. */
  offset: number;
}

function layoutOf({ table, columns }: Points): Omit<AtPoints, "law" | "results"> {
  return {
    dimension: columns.length,
    names: columns.map(({ name }, j) => name || `u${j + 1}`),
    hasHeader: table.hasHeader,
    across: table.across,
    offset: table.blanksAbove,
  };
}

function alignedTable<Fit extends AtPoints>(
  header: string,
  help: string,
  entries: (fit: Fit) => Entry[],
): TableOutput<Fit> {
  return {
    help: `${help} It has a header if u has one.`,
    header: ({ hasHeader }) => (hasHeader ? [header] : undefined),
    across: ({ across }) => across,
    rows: (fit) => [...Array<Entry>(fit.offset).fill(NaN), ...entries(fit)].map((entry) => [entry]),
  };
}

const example: Example = {
  note: "Gumbel's copula with θ = 3 at some points of the unit square.",
  arguments: () => ({
    u: [["u", "v"], ...[0.05, 0.3, 0.5, 0.9].flatMap((u) => [0.1, 0.5, 0.95].map((v) => [u, v]))],
    family: "gumbel",
    theta: 3,
  }),
};
const inputs = { u: { read: readPoints, describe: describePoints } };

/** A point takes microseconds in closed form, but a nested integral or a lattice takes far longer. */
function checkWork(law: CopulaLaw, dimension: number, points: number): void {
  const reflected = !isElliptical(law) && law.rotation === 180;
  if (reflected && dimension > MOST_REFLECTED) {
    throw wrongInput(
      "rotation",
      `the distribution function of a survival copula is offered for up to ${MOST_REFLECTED} variables, but there are ${dimension}.`,
    );
  }
  if (dimension === 2 || !(reflected || isElliptical(law))) return;
  const most = Math.floor(reflected ? 2e8 / 2 ** dimension : dimension > 3 ? 1e4 / dimension : 2e4);
  if (points <= most) return;
  throw wrongInput(
    "u",
    `found ${counted(points, "point")}, but the limit is ${counted(most, "point")} for this copula of ${dimension} variables.`,
  );
}

export const copulaCdfMethod = defineMethod({
  ...ABOUT_COPULAS,
  name: "COPULA_CDF",
  title: "Copula distribution function",
  details: [
    "The chance that every variable is at most its coordinate, for each row of u. Small chances keep their digits, and θ has no cap.",
    FAMILIES_HELP,
    THETA_HELP,
    'Two cases are not exact to rounding, and "output=error" bounds them: a gaussian or t copula of four or more variables with unequal or negative correlations, and a survival copula of three or more.',
  ],
  options: { ...lawOptions, ...tableOptions },
  inputs,
  arguments: ["u", "family", "theta"],
  maxCells: MOST_CELLS,

  compute({ u }, settings, job) {
    const layout = layoutOf(u);
    const law = readLaw(settings, layout.dimension);
    checkWork(law, layout.dimension, u.table.rowCount);
    const cdf = copulaCdf(law);
    const errors = new Float64Array(u.table.rowCount);
    const at = (point: Float64Array, row: number): number => {
      const { value, error = 0 } = cdf(point);
      errors[row] = error;
      if (error <= 0.05 * value) return value;
      throw new NoAnswer(
        `u: the chance at this point is too small to resolve, at most about ${(value + error).toPrecision(2)}.`,
      );
    };
    return { ...layout, law, errors, results: atEachPoint(u, { faces: true }, at, job) };
  },

  plain: "cdf",
  tables: {
    cdf: alignedTable("cdf", "The probability at each point.", ({ results }) => results),
    error: alignedTable(
      "error",
      "A bound on each probability's error, or 0 where it is exact to about ten digits.",
      ({ results, errors }: AtPoints & { errors: Float64Array }) =>
        results.map((result, row) => (isError(result) ? result : errors[row])),
    ),
  },
  values: lawValues,
  warnings: ({ errors, results }) =>
    results.some((result, row) => typeof result === "number" && errors[row] > 1e-8 * result)
      ? ['Some probabilities have fewer than eight exact digits: see "output=error".']
      : [],
  plots: ({ law, names }) => [surfacePlot(law, "cdf", names)],
  example,
});

export const copulaPdfMethod = defineMethod({
  ...ABOUT_COPULAS,
  name: "COPULA_PDF",
  title: "Copula density",
  details: [
    'The density at each row of u, strictly inside the unit cube. θ has no cap, and where the density is too small for a cell, "log=true" still gives its logarithm.',
    FAMILIES_HELP,
    THETA_HELP,
    "Numbers 2, 7 and 8 put a part of their mass on a curve. The density is that of the rest.",
  ],
  options: {
    ...lawOptions,
    log: flagOption({ help: "Return the logarithm.", default: false }),
    ...tableOptions,
  },
  inputs,
  arguments: ["u", "family", "theta"],
  maxCells: MOST_CELLS,

  compute({ u }, settings, job) {
    const layout = layoutOf(u);
    const law = readLaw(settings, layout.dimension);
    const logDensity = copulaLogDensity(law, layout.dimension);
    const at = (point: Float64Array): number => {
      const value = logDensity(point);
      if (settings.log && value === -Infinity)
        throw new NoAnswer("u: the density at this point is zero, which has no logarithm.");
      return settings.log ? value : Math.exp(value);
    };
    return { ...layout, law, results: atEachPoint(u, { faces: false }, at, job) };
  },

  plain: "pdf",
  tables: { pdf: alignedTable("pdf", "The density at each point.", ({ results }) => results) },
  values: lawValues,
  warnings: ({ law, dimension }) =>
    !isElliptical(law) && edgePower(law.family, law.theta, dimension) < -1 + 1e-9
      ? [
          "This copula puts mass on the edge of its support, so the density integrates to less than 1.",
        ]
      : [],
  plots: ({ law, names }) => [surfacePlot(law, "pdf", names)],
  example,
});
