import {
  counted,
  isError,
  isVoid,
  listed,
  shown,
  textOf,
  wrongInput,
  type Cell,
  type Range,
} from "../../../cells/cell";
import { findName, nameKey } from "../../../cells/names";
import { isAmbiguous, numberReadings } from "../../../cells/number-text";
import { unknownWord } from "../../../cells/option";
import { columnLabel, wrongCell, type Column } from "../../../cells/table";
import { startKinds } from "../../../models/series/state-space/start";
import {
  isColumn,
  isVariance,
  MATRICES,
  STARTS,
  type MatrixName,
  type System,
  type SystemData,
  type Term,
  type Unknown,
} from "../../../models/series/state-space/system";
import {
  listIn,
  matrixIn,
  readBlocks,
  vectorIn,
  wrongBlock,
  type Block,
  type BlockName,
} from "./system-blocks";
import { dataColumn, namesOf, refuseConstant, slug, valuesIn, type Timeline } from "./timeline";

export const MOST_STATES = 60;
const MOST_SERIES = 50;

/** The names of unknowns, which are outputs too: a user's own begin with "?". */
export const UNKNOWN_NAMES =
  /^(?:\?\S+|noise_variance|intercept|(?:transition|constant|variance|covariance|loading|intercept|noise_variance|noise_covariance|start_mean|start_variance|start_covariance)_\S+|(?:ar|ma)_\d+)$/;

export interface StatedSystem {
  system: System;
  data: SystemData;
  /** The names of the series, and of the columns that entries refer to. */
  series: string[];
  columns: string[];
}

/** The number that a text stands for, if there is no doubt. */
export function numberIn(text: string): number | undefined {
  const readings = numberReadings(text);
  if (!readings || (isAmbiguous(readings) && text.includes(","))) return undefined;
  return Number.isNaN(readings.point) ? readings.comma : readings.point;
}

function autoName(matrix: MatrixName, [row, column]: string[], oneSeries: boolean): string {
  if (oneSeries && (matrix === "noise_variance" || matrix === "intercept")) return matrix;
  const stem = matrix.replace("state_", "");
  if (matrix === "transition" || matrix === "loading") return `${stem}_${row}_${column}`;
  if (!isVariance(matrix) || row === column) return `${stem}_${column}`;
  return `${stem.replace("variance", "covariance")}_${column}_${row}`;
}

/** Turns cells into terms, and keeps count of the unknowns and the columns that they name. */
class Terms {
  readonly unknowns: Unknown[] = [];
  readonly columns: Column[] = [];
  readonly fixedNames = new Set<string>();
  readonly names: string[];

  constructor(
    private readonly timeline: Timeline,
    private readonly fixed: Record<string, number>,
  ) {
    this.names = namesOf(timeline.columns);
  }

  columnNamed(cell: Cell): Column | undefined {
    if (typeof cell !== "string" || cell.trim().startsWith("?")) return undefined;
    const { table, columns } = this.timeline;
    const found =
      columns[this.names.indexOf(cell)] ??
      table.columns.find(({ name }) => name === cell.trim()) ??
      table.columns.find(({ name }) => name && nameKey(name) === nameKey(cell)) ??
      columns[this.names.indexOf(slug(cell))];
    return found && dataColumn(this.timeline, "model", found);
  }

  read(block: Block, cell: Cell, automatic: string): Term {
    if (cell === null || typeof cell === "number") return cell ?? 0;
    const text = textOf(cell);
    const marked = /^\?\s*([\p{L}\p{N}_]*)\s*(?:=(.*))?$/u.exec(text);
    if (marked && !/^\d/.test(marked[1])) {
      const own = marked[1].toLowerCase();
      const name = !own ? automatic : UNKNOWN_NAMES.test(own) ? own : `?${own}`;
      const guess = marked[2] === undefined ? undefined : numberIn(marked[2]);
      if (marked[2] === undefined || guess !== undefined) return this.unknown(name, guess, !own);
    }
    const number = isError(cell) ? undefined : numberIn(text);
    if (number !== undefined) return number;
    const column = this.columnNamed(cell);
    if (!column) {
      throw wrongBlock(
        block,
        `has ${shown(cell)}. An entry is a number, an unknown like ? or ?phi or ?phi=0.9, or the header of a column: ${listed(this.names)}.`,
      );
    }
    if (!this.columns.includes(column)) this.columns.push(column);
    return { column: this.columns.indexOf(column) };
  }

  private unknown(given: string, guess: number | undefined, alone: boolean): Term {
    let name = given;
    while (alone && this.unknowns.some((other) => other.name === name)) name += "_";
    const key = findName(name, Object.keys(this.fixed));
    if (key !== undefined) {
      this.fixedNames.add(key);
      return this.fixed[key];
    }
    const known = this.unknowns.findIndex((other) => other.name === name);
    const unknown = known < 0 ? this.unknowns.push({ name }) - 1 : known;
    this.unknowns[unknown].guess ??= guess;
    return { unknown };
  }
}

function statesIn(block: Block | undefined): string[] {
  if (!block) {
    throw wrongInput(
      "model",
      'the range has no row that starts with "states" and names them. "output=template" shows how to lay out a model.',
    );
  }
  const states = listIn(block).map((cell) =>
    isError(cell) || isVoid(cell) ? "" : slug(textOf(cell)),
  );
  if (states.length === 0 || states.includes("") || new Set(states).size < states.length)
    throw wrongBlock(block, "must give each state a name of its own.");
  if (states.length > MOST_STATES)
    throw wrongInput("model", `it has ${states.length} states, but the limit is ${MOST_STATES}.`);
  return states;
}

/** Those that the model names, or else all columns that no entry refers to. */
function seriesIn(
  blocks: Partial<Record<BlockName, Block>>,
  terms: Terms,
  timeline: Timeline,
): Column[] {
  const { series: block } = blocks;
  const entries = MATRICES.flatMap((name) => blocks[name]?.rows.flat() ?? []);
  const referred = entries.map((cell) =>
    numberIn(textOf(cell)) === undefined ? terms.columnNamed(cell) : undefined,
  );
  const series = block
    ? listIn(block).map((cell) => {
        const column = terms.columnNamed(textOf(cell));
        if (column) return column;
        throw wrongBlock(
          block,
          `names ${shown(cell)}, but the columns are ${listed(terms.names)}.`,
        );
      })
    : timeline.columns.filter((column) => !referred.includes(column));
  if (series.length === 0 || new Set(series).size < series.length)
    throw wrongInput(
      "model",
      'it must observe at least one column, and each once. Name them in a row "series".',
    );
  if (series.length > MOST_SERIES)
    throw wrongInput(
      "series",
      `found ${counted(series.length, "series", "series")}, but the limit is ${MOST_SERIES}.`,
    );
  series.forEach((column) => refuseConstant(timeline, column));
  return series;
}

function startsIn(blocks: Partial<Record<BlockName, Block>>, states: string[]): System["starts"] {
  const { start, start_mean: mean, start_variance: variance } = blocks;
  if (mean && !variance)
    throw wrongBlock(mean, "needs a start_variance too; that is 0 for a state that is known.");
  const words = start ? vectorIn(start, states.length, counted(states.length, "state")) : [];
  const starts = states.map((_, i) => {
    if (isVoid(words[i] ?? null)) return variance && "given";
    const kind = findName(textOf(words[i]), STARTS);
    if (!kind) throw unknownWord("model", words[i], STARTS);
    return kind;
  });
  if (start && !variance && starts.includes("given"))
    throw wrongBlock(start, 'says "given", which needs a start_variance.');
  return starts;
}

function checkStarts(system: System): void {
  const { states, matrices } = system;
  const kinds = startKinds(system);
  kinds.forEach((kind, i) => {
    const stated = [matrices.start_mean[0][i], ...matrices.start_variance[i]].some(
      (term) => term !== 0,
    );
    if (stated && kind !== "given")
      throw wrongInput(
        "model",
        `${states[i]} starts ${kind}, so its start_mean and start_variance must be blank.`,
      );
    const source = matrices.transition[i].findIndex(
      (term, j) => term !== 0 && kinds[j] !== "stationary",
    );
    if (kind === "stationary" && source >= 0)
      throw wrongInput(
        "model",
        `${states[i]} cannot start stationary, since it follows ${states[source]}, which does not.`,
      );
  });
}

/** Only an observation can be missing, and no column can make a variance negative. */
function checkColumns({ matrices }: System, columns: Column[], timeline: Timeline): void {
  const { table, frame } = timeline;
  for (const name of MATRICES) {
    matrices[name].forEach((terms, i) =>
      terms.forEach((term, j) => {
        if (!isColumn(term)) return;
        const column = columns[term.column];
        const covaries = matrices[name].some((row, a) =>
          row.some((entry, b) => a !== b && entry !== 0),
        );
        if (name.startsWith("start") || (isVariance(name) && (covaries || i !== j))) {
          const where = name.startsWith("start") ? name : `a ${name} with covariances`;
          throw wrongInput(
            "model",
            `the column ${columnLabel(table, column)} cannot stand in ${where}.`,
          );
        }
        const ofStates = name === "transition" || name.startsWith("state");
        const fault = valuesIn(timeline, column).findIndex(
          (value) => (ofStates && Number.isNaN(value)) || (isVariance(name) && value < 0),
        );
        if (fault < 0) return;
        const needs = isVariance(name) ? "a variance" : "a number";
        throw wrongCell(
          table,
          column,
          frame.first + frame.rows[fault],
          `but ${name} needs ${needs} in every row.`,
        );
      }),
    );
  }
}

export function readSystem(
  range: Range,
  timeline: Timeline,
  fixed: Record<string, number>,
): StatedSystem {
  const blocks = readBlocks(range);
  const states = statesIn(blocks.states);
  const absent = (["transition", "loading"] as const).find((name) => !blocks[name]);
  if (absent)
    throw wrongInput(
      "model",
      `the range has no row that starts with "${absent}". Add that matrix.`,
    );
  const terms = new Terms(timeline, fixed);
  const observed = seriesIn(blocks, terms, timeline);
  const nameOf = (column: Column): string => terms.names[timeline.columns.indexOf(column)];
  const series = observed.map(nameOf);

  function matrixOf(name: MatrixName): Term[][] {
    const block = blocks[name];
    const cells = matrixIn(block, name, { states: states.length, series: series.length });
    const across = name === "intercept" || name === "noise_variance" ? series : states;
    const down = name === "loading" ? series : across;
    const lower = cells.map((row, i) =>
      row.map((cell, j) =>
        !block || (isVariance(name) && j > i)
          ? 0
          : terms.read(block, cell, autoName(name, [down[i], across[j]], series.length === 1)),
      ),
    );
    return isVariance(name)
      ? lower.map((row, i) => row.map((term, j) => (j > i ? lower[j][i] : term)))
      : lower;
  }

  const matrices = Object.fromEntries(
    MATRICES.map((name) => [name, matrixOf(name)]),
  ) as System["matrices"];
  const stray = Object.keys(fixed).find((name) => !terms.fixedNames.has(name));
  if (stray !== undefined) {
    const names = terms.unknowns.map(({ name }) => name);
    throw names.length
      ? unknownWord("fixed", stray, names)
      : wrongInput("fixed", `the model has no unknown ${shown(stray)}.`);
  }
  const idle = matrices.loading.findIndex((row) => row.every((term) => term === 0));
  if (idle >= 0)
    throw wrongInput(
      "model",
      `${series[idle]} has no loading on any state. Give it one, or leave it out with a row "series".`,
    );
  const system = { states, matrices, starts: startsIn(blocks, states), unknowns: terms.unknowns };
  checkStarts(system);
  checkColumns(system, terms.columns, timeline);
  const [values, columns] = [observed, terms.columns].map((all) =>
    all.map((column) => valuesIn(timeline, column)),
  );
  return { system, data: { series: values, columns }, series, columns: terms.columns.map(nameOf) };
}
