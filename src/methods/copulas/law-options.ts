import { isMissing, shown, textOf, wrongInput, type Cell } from "../../cells/cell";
import { kindOfCell } from "../../cells/layout";
import { nameKey } from "../../cells/names";
import {
  choiceOption,
  numberOption,
  required,
  type Option,
  type Settings,
} from "../../cells/option";
import { readOptionEntries } from "../../cells/option-text";
import { ARCHIMEDEAN, ARCHIMEDEAN_NAMES, type Rotation } from "../../models/copulas/archimedean";
import { isElliptical, type CopulaFamily, type CopulaLaw } from "../../models/copulas/copula";
import { pairsOf } from "../../models/copulas/empirical";
import { dependenceOf } from "../../models/copulas/law";
import { cholesky } from "../../numerics/cholesky";
import { mean } from "../../numerics/statistics";
import type { ValueOutput } from "../define";
import { checkDimension, familyOption, ROTATION_HELP, ROTATIONS } from "./family-option";

export const MOST_VARIABLES = 100;

/** What the argument `theta` may say. A fit's table also holds what is otherwise an option. */
interface Parameters {
  /** One number, or a matrix row by row. */
  values: number[];
  df?: number;
  rotation?: (typeof ROTATIONS)[number];
  family?: CopulaFamily;
}

const anyNumber = numberOption({ help: "" });
const numberOf = (cell: Cell): number => anyNumber.parse("theta", [cell]) ?? NaN;
const df = numberOption({
  help: "The t copula's degrees of freedom.",
  otherwise: "as in theta",
  min: 1,
  max: 10_000,
  only: { family: ["t"] },
});
const rotation = choiceOption(ROTATIONS, {
  help: ROTATION_HELP,
  otherwise: "0",
  only: { family: ARCHIMEDEAN_NAMES },
});

const PAIR_NAME = /^rho_(\d{1,3})_(\d{1,3})$/i;
const isName = (cell: Cell): boolean =>
  ["theta", "rho", "df", "rotation", "family"].includes(nameKey(textOf(cell))) ||
  PAIR_NAME.test(textOf(cell));

/** Each name is followed by its value; standard errors and headers are passed over. */
function fromNames(cells: Cell[]): Parameters {
  const found: Parameters = { values: [] };
  const byPair = new Map<string, number>();
  const seen = new Set<string>();
  let size = 0;
  cells.forEach((cell, i) => {
    if (!isName(cell)) return;
    const name = textOf(cell).toLowerCase().replace(/^rho$/, "theta");
    const next = cells[i + 1] ?? null;
    if (seen.has(name)) throw wrongInput("theta", `${shown(cell)} is given twice. Keep one.`);
    seen.add(name);
    if (name === "df") found.df = df.parse("df", [next]);
    else if (name === "rotation") found.rotation = rotation.parse("rotation", [next]);
    else if (name === "family") found.family = familyOption.parse("family", [next]);
    else if (name === "theta") found.values = [numberOf(next)];
    else byPair.set(name, numberOf(next));
    size = Math.min(MOST_VARIABLES, Math.max(size, Number(PAIR_NAME.exec(name)?.[2] ?? 0)));
  });
  if (size === 0 && found.values.length === 0)
    throw wrongInput("theta", "neither theta nor rho is among these parameters. Add it.");
  if (size === 0) return found;
  const values = Array.from({ length: size * size }, (_, at) => {
    const [a, b] = [Math.floor(at / size) + 1, (at % size) + 1].sort((x, y) => x - y);
    const rho = a === b ? 1 : byPair.get(`rho_${a}_${b}`);
    if (rho !== undefined) return rho;
    throw wrongInput("theta", `rho_${a}_${b} is missing. Select the whole table.`);
  });
  return { ...found, values };
}

/** A square of numbers, with or without names above and beside it. */
function fromMatrix(cells: Cell[]): Parameters {
  const side = Math.sqrt(cells.length);
  const labelled = side > 2 && kindOfCell(cells[1]) === "text";
  const body = labelled ? cells.filter((_, at) => at > side && at % side) : cells;
  if (!Number.isInteger(side) || (body.length > 1 && body.some(isMissing))) {
    throw wrongInput(
      "theta",
      `found ${cells.length} cells, but it must be one number or a square correlation matrix without blanks.`,
    );
  }
  return { values: body.map(numberOf) };
}

const theta: Option<Parameters> = required<Parameters>({
  kind: "text",
  help: "The family's parameter: for gaussian and t a correlation, or a matrix of them.",
  takes: "a number, a correlation matrix, or the parameters that COPULA_FIT returned",
  fallback: undefined,
  parse(_, cells) {
    if (!textOf(cells[0]).includes("="))
      return cells.some(isName) ? fromNames(cells) : fromMatrix(cells);
    const entries = readOptionEntries([cells]);
    const stray = entries.find(({ name }) => !isName(name));
    if (stray)
      throw wrongInput("theta", `${shown(stray.name)} is no parameter. Put it in the options.`);
    return fromNames(entries.flatMap(({ name, cells: [value] }) => [name, value]));
  },
});

export const lawOptions = { family: required(familyOption), theta, df, rotation };
type LawSettings = Settings<typeof lawOptions>;

/** The number of variables, where a matrix fixes it. */
export function matrixSize({ theta: { values } }: LawSettings): number | undefined {
  return values.length > 1 ? Math.sqrt(values.length) : undefined;
}

export function readLaw(settings: LawSettings, dimension: number): CopulaLaw {
  const { family, theta: given } = settings;
  for (const name of ["family", "df", "rotation"] as const) {
    const [inTable, asked] = [given[name], settings[name]];
    if (inTable === undefined || asked === undefined || inTable === asked) continue;
    throw wrongInput(name, `found ${asked}, but theta says ${inTable}. Make them agree.`);
  }
  const degrees = given.df ?? settings.df;
  const turn = Number(given.rotation ?? settings.rotation ?? 0) as Rotation;
  if ((family === "t") !== (degrees !== undefined)) {
    const mend = family === "t" ? 'a t copula needs it. Add "df=4", say.' : `${family} has none.`;
    throw wrongInput("df", mend);
  }
  if (family === "t" || family === "gaussian") {
    if (turn) throw wrongInput("rotation", `a ${family} copula has none. Leave it out.`);
    return { family, df: degrees ?? Infinity, correlation: correlationOf(given.values, dimension) };
  }
  checkDimension("family", family, turn, dimension, "variables");
  if (given.values.length > 1)
    throw wrongInput("theta", `found a matrix, but ${family} takes one number.`);
  const [value] = given.values;
  const [lowest, highest] = ARCHIMEDEAN[family].range(dimension) ?? [NaN, NaN];
  if (value >= lowest && value <= highest) return { family, rotation: turn, theta: value };
  const rule =
    highest === Infinity
      ? `at least ${shown(lowest)}`
      : `from ${shown(lowest)} to ${shown(highest)}`;
  throw wrongInput(
    "theta",
    `found ${shown(value)}, but for ${family} with ${dimension} variables it must be ${rule}.`,
  );
}

function correlationOf(values: number[], size: number): Float64Array {
  if (values.length === 1) {
    const [rho] = values;
    const least = -1 / (size - 1);
    if (rho > least && rho < 1)
      return new Float64Array(size * size).map((_, at) => (at % (size + 1) ? rho : 1));
    throw wrongInput(
      "theta",
      `found ${shown(rho)}, but a correlation among ${size} variables must be above ${shown(least)} and below 1.`,
    );
  }
  if (values.length !== size * size) {
    throw wrongInput(
      "theta",
      `the matrix is for ${Math.sqrt(values.length)} variables, but there are ${size}.`,
    );
  }
  const correlation = Float64Array.from(values, (entry, at) => {
    const [row, column] = [Math.floor(at / size), at % size];
    const expected = row === column ? 1 : values[column * size + row];
    if (Math.abs(entry - expected) < 1e-9) return row > column ? entry : expected;
    throw wrongInput(
      "theta",
      `row ${row + 1}, column ${column + 1} is ${shown(entry)}, but a correlation matrix is symmetric with ones on its diagonal.`,
    );
  });
  if (cholesky(correlation, size)) return correlation;
  throw wrongInput(
    "theta",
    "the matrix is not positive definite: its correlations contradict each other, or one is ±1.",
  );
}

export interface WithLaw {
  law: CopulaLaw;
  dimension: number;
}

export function meanDependence({ law, dimension }: WithLaw): number[] {
  const all = dependenceOf(law, pairsOf(isElliptical(law) ? dimension : 2));
  return (["tau", "lowerTail", "upperTail"] as const).map((measure) =>
    mean(all.map((pair) => pair[measure])),
  );
}

/** θ, or the mean correlation. */
export function strengthOf({ law, dimension }: WithLaw): number {
  if (!isElliptical(law)) return law.theta;
  return mean(pairsOf(dimension).map(([a, b]) => law.correlation[a * dimension + b]));
}

export const lawValues: Record<string, ValueOutput<WithLaw>> = {
  family: { help: "The family's name.", value: ({ law }) => law.family },
  number: {
    help: "An Archimedean family's number in Nelsen's table.",
    value: ({ law }) => (isElliptical(law) ? undefined : ARCHIMEDEAN[law.family].number),
  },
  rotation: {
    help: "Its rotation in degrees.",
    value: ({ law }) => (isElliptical(law) ? undefined : law.rotation),
  },
  theta: {
    help: "An Archimedean family's parameter, or the correlation where all pairs have the same.",
    value({ law }) {
      if (!isElliptical(law)) return law.theta;
      const rho = law.correlation[1];
      return law.correlation.every((entry) => entry === 1 || entry === rho) ? rho : undefined;
    },
  },
  df: { help: df.help, value: ({ law }) => (law.family === "t" ? law.df : undefined) },
  variables: { help: "The number of variables.", value: ({ dimension }) => dimension },
  tau: {
    help: "The copula's Kendall's tau; of several pairs, the mean.",
    value: (fit) => meanDependence(fit)[0],
  },
  lower_tail: {
    help: "The chance that one variable is extremely low given that another is; of several pairs, the mean.",
    value: (fit) => meanDependence(fit)[1],
  },
  upper_tail: { help: "The same for extremely high.", value: (fit) => meanDependence(fit)[2] },
};
