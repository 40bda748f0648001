import { counted, isMissing, isVoid, wrongInput, type Value } from "../../cells/cell";
import { numbersOf } from "../../cells/column-values";
import { nameKey } from "../../cells/names";
import { pairRows } from "../../cells/paired";
import { columnLabel, namedColumn, rowLabel, wrongCell, type Column } from "../../cells/table";
import {
  isOriented,
  WEIGHT_SUMS,
  type Model,
  type Sample,
} from "../../models/efficiency/technology";
import { isCopy, settleLabel, type Naming, type Side, type SideSettings } from "./sides";

export const MOST_CELLS = 1_000_000;
export const MOST_VARIABLES = 50;

/** The units as read. It is flat, since it crosses threads with every output. */
export interface Study {
  /** For each row, its label or else its number. */
  labels: Value[];
  /** The inputs and then the outputs. */
  names: string[];
  inputs: number;
  /** The rows that have every value, and those values, row after row. */
  rows: Int32Array;
  values: Float64Array;
  warnings: string[];
}

export function sampleOf({ rows, values, names: { length }, inputs }: Study): Sample {
  return {
    inputs,
    points: Array.from(rows, (_, i) => values.subarray(i * length, (i + 1) * length)),
  };
}

/** Only variable returns are unmoved by a shift of the origin, and only on a side that is not scaled. */
function negativeMend(model: Model, inputs: number, variable: number): string | undefined {
  const scaled = model.measure !== "additive" && isOriented(model, inputs, variable);
  if (!scaled && model.returns === "variable") return undefined;
  const needs = [
    ...(model.returns === "variable" ? [] : ["returns=variable"]),
    ...(scaled ? [`orientation=${variable < inputs ? "output" : "input"}`] : []),
  ];
  const kind = variable < inputs ? "input" : "output";
  return `but a negative ${kind} has no meaning in this model. It has one with "${needs.join("; ")}".`;
}

function checkColumns(inputs: Side, outputs: Side): void {
  const variables = inputs.columns.length + outputs.columns.length;
  if (variables > MOST_VARIABLES) {
    throw wrongInput(
      inputs.table.argument,
      `there are ${variables} inputs and outputs, but the limit is ${MOST_VARIABLES}. If each unit is a column, add "layout=rows".`,
    );
  }
  const inBoth = inputs.columns.filter((input) => outputs.columns.some((o) => isCopy(input, o)));
  const twice =
    inBoth.find(({ name }) => name) ??
    (2 * inBoth.length === variables && variables > 2 && inBoth[0]);
  if (!twice) return;
  throw wrongInput(
    outputs.table.argument,
    `${columnLabel(inputs.table, twice)} is an input too. Select other columns, or pick them with input_columns and output_columns.`,
  );
}

function labelOf(label: Column | undefined, row: number): Value {
  const cell = label?.cells[row] ?? null;
  if (cell === null || isMissing(cell)) return row + 1;
  if (typeof cell !== "string") return cell;
  // A number stored as text is that number, unless it has leading zeros.
  return /^\s*[1-9]\d{0,14}\s*$/.test(cell) ? Number(cell) : cell.trim();
}

/** From sides whose rows are paired and whose labels are settled. */
export function studyOf(
  inputs: Side,
  outputs: Side,
  { label, warning }: Naming,
  model: Model,
  settings: SideSettings,
): Study {
  checkColumns(inputs, outputs);
  const count = inputs.columns.length;
  const variables = [inputs, outputs].flatMap(({ table, columns }, side) =>
    columns.map((column, j) => ({
      ...{ table, column, numbers: numbersOf(table, column) },
      name: column.name || `${side ? "output" : "input"}_${j + 1}`,
    })),
  );
  variables.forEach(({ table, column, numbers }, k) => {
    const row = numbers.findIndex((value) => value < 0);
    const mend = row >= 0 && negativeMend(model, count, k);
    if (mend) throw wrongCell(table, column, row, mend);
    const wild = numbers.findIndex(
      (value) => value !== 0 && Math.abs(Math.log10(Math.abs(value))) > 50,
    );
    if (wild >= 0)
      throw wrongCell(table, column, wild, "but sizes run from 1E-50 to 1E+50. Use other units.");
  });

  const isEmpty = (row: number): boolean => variables.every(({ numbers }) => !numbers[row]);
  let length = inputs.table.rowCount;
  while (length > 0 && isEmpty(length - 1) && isVoid(label?.cells[length - 1] ?? null)) length--;
  const zeroIsMissing = settings.zeros === "missing";
  const rows: number[] = [];
  const values = new Float64Array(length * variables.length);
  let withZeros = 0;
  for (let row = 0; row < length; row++) {
    let [zeros, gaps] = [0, 0];
    for (let k = 0; k < variables.length; k++) {
      const value = (values[rows.length * variables.length + k] = variables[k].numbers[row]);
      if (Number.isNaN(value)) gaps++;
      else if (value === 0) zeros++;
    }
    if (gaps > 0 || zeros === variables.length || (zeros > 0 && zeroIsMissing)) continue;
    if (zeros > 0) withZeros++;
    rows.push(row);
  }

  const skipped = length - rows.length;
  return {
    labels: Array.from({ length }, (_, row) => labelOf(label, row)),
    names: variables.map(({ name }) => name),
    inputs: count,
    rows: Int32Array.from(rows),
    values: values.slice(0, rows.length * variables.length),
    warnings: [
      warning,
      skipped > 0 && `Left out for missing values: ${counted(skipped, "row")}.`,
      withZeros > 0 &&
        settings.zeros === undefined &&
        `Zeros in ${counted(withZeros, "row")} count as amounts. If they are blanks, add "zeros=missing".`,
    ].filter((text) => typeof text === "string"),
  };
}

/** Refuses a `label_column` that none of the ranges has. */
export function checkLabelFound(label: Column | undefined, { table }: Side, chosen?: string): void {
  if (!label && chosen !== undefined && nameKey(chosen) !== "none")
    namedColumn(table, "label_column", chosen);
}

export function checkUnitCount({ rows }: Study, argument: string, fewest: number): void {
  if (rows.length >= fewest) return;
  throw wrongInput(
    argument,
    `found ${counted(rows.length, "unit")} with every input and output, but it takes at least ${fewest}. Select a row for each unit.`,
  );
}

/** A unit that makes output from nothing, once scaled up, would make anything from nothing. */
export function checkInputsUsed(study: Study, { table }: Side, { returns }: Model): void {
  const unit = WEIGHT_SUMS[returns][1] === Infinity ? unitWithoutInput(study) : -1;
  if (unit < 0) return;
  throw wrongInput(
    table.argument,
    `${rowLabel(table, study.rows[unit])} makes output from no input, so under ${returns} returns every other unit would score 0. Correct that row, or add "zeros=missing" if it is blank.`,
  );
}

export function unitWithoutInput({ rows, values, names, inputs }: Study): number {
  return rows.findIndex((_, unit) => {
    for (let k = 0; k < inputs; k++) if (values[unit * names.length + k] !== 0) return false;
    return true;
  });
}

export function readStudy(
  inputs: Side,
  outputs: Side,
  model: Model,
  settings: SideSettings,
  fewest = 2,
): Study {
  pairRows(inputs.table, outputs.table);
  const naming = settleLabel(inputs, outputs);
  checkLabelFound(naming.label, inputs, settings.label_column);
  const study = studyOf(inputs, outputs, naming, model, settings);
  checkUnitCount(study, inputs.table.argument, fewest);
  checkInputsUsed(study, inputs, model);
  return study;
}
