import {
  isMissing,
  isVoid,
  listed,
  shown,
  textOf,
  transpose,
  wrongInput,
  type Cell,
  type Range,
} from "../../cells/cell";
import { VOLATILITY } from "../../cells/market-options";
import { findName, nameKey } from "../../cells/names";
import { numberOption, unknownWord, type NumberRule } from "../../cells/option";
import { readOptionEntries, type OptionEntry } from "../../cells/option-text";
import { constantVolatility, NO_JUMPS, type Dynamics } from "../../models/options/dynamics";
import { InputError } from "../../numerics/failure";

// The parameters of an option model: as text, or as a table of names and one or more sets of values.

const variance: NumberRule = {
  min: 0,
  slip: (value) =>
    value > 9
      ? `is a variance, and would be a volatility of ${Math.round(100 * Math.sqrt(value))}%. For ${value}%, write ${shown((value / 100) ** 2)}.`
      : undefined,
};

export const PARAMETERS = {
  v0: { help: "The variance today, which is the volatility squared.", ...variance },
  kappa: { help: "How fast the variance reverts to its mean.", min: 0, max: 1000 },
  theta: { help: "The variance in the long run.", ...variance },
  sigma: { help: "The volatility of the variance.", min: 0, max: 20 },
  rho: { help: "The correlation of the price and its variance.", min: -1, max: 1 },
  volatility: { help: "The volatility between jumps.", ...VOLATILITY },
  lambda: { help: "The expected number of jumps a year.", min: 0, max: 100 },
  jump_mean: { help: "The mean jump as a share of the price.", above: -1, max: 2 },
  jump_sd: { help: "The standard deviation of log(1 + jump).", min: 0, max: 2 },
};

export type ParameterName = keyof typeof PARAMETERS;
export type ParameterValues = Partial<Record<ParameterName, number>>;

const HESTON = ["v0", "kappa", "theta", "sigma", "rho"] as const;
const JUMPS = ["lambda", "jump_mean", "jump_sd"] as const;

export const MODELS = {
  black_scholes: { title: "Black-Scholes", names: ["volatility"] },
  merton: { title: "Merton", names: ["volatility", ...JUMPS] },
  heston: { title: "Heston", names: HESTON },
  bates: { title: "Bates", names: [...HESTON, ...JUMPS] },
} satisfies Record<string, { title: string; names: readonly ParameterName[] }>;

export type ModelName = keyof typeof MODELS;

/** The error measures of a calibration, which head the columns of its comparison. */
export const MEASURES = [
  "absolute_price",
  "relative_price",
  "absolute_vol",
  "relative_vol",
  "volume",
] as const;
export type Measure = (typeof MEASURES)[number];

const NAMES = Object.keys(PARAMETERS) as ParameterName[];
const SYNONYMS = new Map<string, ParameterName>([
  ["vol", "volatility"],
  ["volofvol", "sigma"],
  ["intensity", "lambda"],
  ["kbar", "jump_mean"],
  ["delta", "jump_sd"],
  ["jumpvol", "jump_sd"],
]);

export interface ParameterSets {
  model: ModelName;
  /** One for each column of values, under its header. */
  sets: { label: string; dynamics: Dynamics }[];
}

const MOST_SETS = 50;

function parameterName(cell: Cell): ParameterName | undefined {
  if (typeof cell !== "string") return undefined;
  return findName(cell, NAMES) ?? SYNONYMS.get(nameKey(cell));
}

export function dynamicsOf(values: ParameterValues): Dynamics {
  const { v0 = 0, kappa = 0, theta = 0, sigma = 0, rho = 0, volatility } = values;
  const { lambda = 0, jump_mean: jumpMean = 0, jump_sd: jumpSd = 0 } = values;
  const diffusion =
    volatility === undefined
      ? { v0, kappa, theta, sigma, rho, ...NO_JUMPS }
      : constantVolatility(volatility);
  return { ...diffusion, lambda, jumpMean, jumpSd };
}

/** The field that holds a parameter, or for the volatility its square. */
export function keyOf(name: ParameterName): keyof Dynamics {
  if (name === "jump_mean") return "jumpMean";
  return name === "jump_sd" ? "jumpSd" : name === "volatility" ? "v0" : name;
}

export function valueOf(dynamics: Dynamics, name: ParameterName): number {
  return name === "volatility" ? Math.sqrt(dynamics.v0) : dynamics[keyOf(name)];
}

interface Entries {
  entries: OptionEntry[];
  labels: Cell[];
}

function fromText(argument: string, range: Range): Entries {
  try {
    const entries = readOptionEntries(range).map(({ name, cells }) => ({
      name,
      cells: cells.flatMap<Cell>((cell) =>
        typeof cell === "string" ? cell.trim().split(/\s+(?!%)/) : [cell],
      ),
    }));
    return { entries, labels: [] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw wrongInput(argument, error.message.replace("options: ", "").replace("options", argument));
  }
}

function fromTable(range: Range): Entries {
  const filled = (lines: Range): Range => lines.filter((line) => !line.every(isVoid));
  const named = (lines: Range): number => lines.filter((line) => line.some(parameterName)).length;
  const rows = filled(range);
  const columns = filled(transpose(rows));
  const down = named(rows) >= named(columns) && !inFirstRowAlone(rows);
  const lines = down ? transpose(columns) : columns;
  const first = lines.findIndex((line) => line.some(parameterName));
  if (first < 0) return { entries: [], labels: [] };
  const at = lines[first].findIndex(parameterName);
  const body = lines.slice(first).filter((line) => !line.slice(at).every(isVoid));
  const header = lines[first - 1] ?? [];
  const isValues = (j: number): boolean =>
    j > at &&
    !/^(stderror|standarderror|se)$/.test(nameKey(textOf(header[j] ?? null))) &&
    body.some((line) => !isMissing(line[j]) && !/^\p{L}/u.test(textOf(line[j])));
  const used = lines[first].map((_, j) => j).filter(isValues);
  // A row above with a number in it is a misspelt parameter, not a header.
  const misspelt = lines
    .slice(0, first)
    .filter((line) => typeof line[at] === "string" && used.length > 0)
    .filter((line) => used.every((j) => typeof line[j] === "number" && line[j] !== 0))
    .filter((line) => !/^(name|parameter)s?$/.test(nameKey(textOf(line[at]))));
  return {
    entries: [...misspelt, ...body].map((line) => ({
      name: textOf(line[at]),
      cells: (used.length ? used : [at + 1]).map((j) => line[j] ?? null),
    })),
    labels: used.map((j) => header[j] ?? null),
  };
}

/** A single name with its value below it. */
function inFirstRowAlone(rows: Range): boolean {
  return rows.length === 2 && rows[0].some(parameterName) && !rows[0].some(Number);
}

/** Without `expected`, the names tell the model. */
export function readParameters(
  argument: string,
  range: Range,
  expected?: ModelName,
): ParameterSets {
  const isText = range.some((row) => row.some((cell) => textOf(cell).includes("=")));
  const { entries, labels } = isText ? fromText(argument, range) : fromTable(range);
  const given = new Map<ParameterName, Cell[]>();
  const stochastic = entries.some(({ name }) => findName(name, ["v0", "kappa", "theta", "rho"]));
  for (const entry of entries) {
    let name = parameterName(entry.name);
    if (!name) throw unknownWord(argument, entry.name, expected ? MODELS[expected].names : NAMES);
    // Merton's volatility is often called sigma.
    if (name === "sigma" && (expected ? expected === "merton" : !stochastic)) name = "volatility";
    if (given.has(name)) throw wrongInput(argument, `"${name}" is given twice. Keep one.`);
    given.set(name, entry.cells);
  }
  const jumps = JUMPS.some((name) => given.has(name));
  const model =
    expected ?? (stochastic ? (jumps ? "bates" : "heston") : jumps ? "merton" : "black_scholes");
  checkNames(argument, model, [...given.keys()]);

  const count = Math.max(...[...given.values()].map((cells) => cells.length));
  if (count > MOST_SETS)
    throw wrongInput(argument, `found ${count} sets of values, but the limit is ${MOST_SETS}.`);
  const sets = Array.from({ length: count }, (_, j) => {
    const values: ParameterValues = {};
    for (const [name, cells] of given) {
      if (cells.length > 1 && cells.length < count)
        throw wrongInput(argument, `${name} has ${cells.length} values, but others have ${count}.`);
      const cell = cells[cells.length > 1 ? j : 0];
      values[name] = numberOption(PARAMETERS[name]).parse(`${argument}: ${name}`, [cell]);
    }
    const label = isVoid(labels[j] ?? null) ? `set ${j + 1}` : textOf(labels[j]);
    return { label, dynamics: dynamicsOf(values) };
  });
  return { model, sets };
}

function checkNames(argument: string, model: ModelName, given: ParameterName[]): void {
  const { title } = MODELS[model];
  const names: readonly ParameterName[] = MODELS[model].names;
  const stray = given.filter((name) => !names.includes(name));
  if (stray.length)
    throw wrongInput(
      argument,
      `the ${title} model has no ${listed(stray)}. It takes ${listed(names)}.`,
    );
  const missing = names.filter((name) => !given.includes(name));
  if (missing.length === 0) return;
  throw wrongInput(
    argument,
    `the ${title} model needs ${listed(missing)}. Write "${names.map((name) => `${name}=…`).join("; ")}", or select a table of names and values.`,
  );
}

export function describeParameters({ model, sets }: ParameterSets): string {
  return `${MODELS[model].title} model${sets.length > 1 ? `, ${sets.length} sets of values` : ""}`;
}
