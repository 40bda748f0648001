import { counted, isMissing, shown, textOf, wrongInput, type Value } from "../../cells/cell";
import { DATE_HEADERS } from "../../cells/layout";
import { labelKey, nameKey } from "../../cells/names";
import { columnOption, type Settings } from "../../cells/option";
import { pairRows } from "../../cells/paired";
import { readPeriodTable, timesOf } from "../../cells/periods";
import { datesOption } from "../../cells/series";
import {
  columnList,
  findColumn,
  rowLabel,
  wrongCell,
  type Column,
  type Table,
} from "../../cells/table";
import { UNIT_HEADERS } from "../../cells/units";
import type { Model } from "../../models/efficiency/technology";
import type { Input } from "../define";
import { isCopy, setAside, settleLabel, sideOptions, type Side } from "./sides";
import { checkInputsUsed, checkLabelFound, checkUnitCount, studyOf, type Study } from "./study";

const PERIOD_HEADERS = ["period", "year", "quarter", "month", "week", "time", ...DATE_HEADERS];

export const panelOptions = {
  ...sideOptions,
  period_column: columnOption("The column of periods, if that range has several."),
  dates: datesOption,
};

type PanelSettings = Settings<typeof panelOptions>;

interface Periods {
  table: Table;
  column: Column;
}

export const periodsInput: Input<Periods, PanelSettings> = {
  read(argument, range, settings) {
    const table = readPeriodTable(argument, range, settings);
    const { columns } = table;
    const likely = columns.length === 1 ? columns : columns.filter(({ kind }) => kind !== "text");
    const column =
      findColumn(table, "period", settings.period_column, PERIOD_HEADERS) ??
      (likely.length === 1 ? likely[0] : undefined);
    if (column) return { table, column };
    throw wrongInput(
      argument,
      `it is not clear which of ${columnList(table)} holds the periods. Add "period_column=" and its header or number.`,
    );
  },
  describe({ table, column }) {
    const times = new Set(timesOf(table, column).filter(Number.isFinite));
    return `${counted(table.rowCount, "row")}, ${counted(times.size, "period")}`;
  },
};

/** Labels repeat in a panel, so they are not known by being distinct. */
function panelLabel(inputs: Side, outputs: Side, periods: Periods, chosen?: string): Column {
  const sides = [inputs, outputs].map((side): Side => {
    const label = side.label && !isCopy(side.label, periods.column) ? side.label : undefined;
    const texts = side.table.columns.filter(
      (column) => column.kind === "text" && !isCopy(column, periods.column),
    );
    const only = chosen === undefined && texts.length === 1 ? texts[0] : undefined;
    return { table: side.table, columns: side.columns, label: label ?? only };
  });
  const beside = periods.table.columns.filter((column) => column !== periods.column);
  const label =
    settleLabel(sides[0], sides[1]).label ??
    beside.find(({ name }) =>
      chosen === undefined
        ? beside.length === 1 || UNIT_HEADERS.includes(nameKey(name))
        : nameKey(name) === nameKey(chosen),
    );
  checkLabelFound(label, inputs, chosen);
  if (label) return label;
  throw wrongInput(
    "inputs",
    'no column names the units. Select one with the inputs or the periods, and if need be add "label_column=" and its header.',
  );
}

export interface PanelStudy {
  study: Study;
  /** The periods as they were written, in time order. */
  periods: Value[];
  /** For each row of the data the number of its period, or −1. */
  periodOfRow: Int32Array;
  /** Each unit's rows in time order, also those with a missing value. */
  histories: number[][];
}

export function readPanel(
  data: { inputs: Side; outputs: Side; periods: Periods },
  model: Model,
  settings: PanelSettings,
): PanelStudy {
  const { inputs, outputs } = data;
  const { table, column } = data.periods;
  pairRows(inputs.table, outputs.table, table);
  const label = panelLabel(inputs, outputs, data.periods, settings.label_column);
  for (const key of [label, column]) setAside(key, inputs, outputs);
  const study = studyOf(inputs, outputs, { label }, model, settings);
  checkUnitCount(study, "inputs", 2);
  checkInputsUsed(study, inputs, model);

  const times = timesOf(table, column);
  const isNamed = (row: number): boolean => !isMissing(label.cells[row]);
  for (const row of study.rows) {
    if (Number.isNaN(times[row]))
      throw wrongCell(table, column, row, "but that row has data. Fill in its period.");
    if (!isNamed(row))
      throw wrongInput(
        "inputs",
        `${rowLabel(inputs.table, row)} has data but no unit. Fill in its name.`,
      );
  }
  const rows = study.labels.flatMap((_, row) =>
    isNamed(row) && !Number.isNaN(times[row]) ? [row] : [],
  );
  const histories = new Map<string, number[]>(rows.map((row) => [keyOf(study, row), []]));
  const periods: Value[] = [];
  const periodOfRow = new Int32Array(study.labels.length).fill(-1);
  rows.sort((a, b) => times[a] - times[b]);
  rows.forEach((row, i) => {
    if (i === 0 || times[row] !== times[rows[i - 1]])
      periods.push(column.kind === "number" ? times[row] : textOf(column.cells[row]));
    periodOfRow[row] = periods.length - 1;
    const history = histories.get(keyOf(study, row)) ?? [];
    const last = history.at(-1);
    if (last !== undefined && times[last] === times[row]) {
      throw wrongInput(
        "periods",
        `${rowLabel(table, last)} and ${rowLabel(table, row)} are both ${shown(study.labels[row])} in ${shown(periods[periods.length - 1])}. Keep one.`,
      );
    }
    history.push(row);
  });
  return { study, periods, periodOfRow, histories: [...histories.values()] };
}

function keyOf({ labels }: Study, row: number): string {
  return labelKey(textOf(labels[row]));
}
