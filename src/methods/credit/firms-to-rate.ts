import {
  counted,
  isMissing,
  isVoid,
  listed,
  shown,
  transpose,
  wrongInput,
  type Range,
} from "../../cells/cell";
import { tableFrom, tableUnderHeaders } from "../../cells/known-headers";
import { nameKey } from "../../cells/names";
import type { Settings } from "../../cells/option";
import { columnList, tableOptions, wrongCell, type Column, type Table } from "../../cells/table";
import type { Ratio } from "../../models/credit/firms";
import type { InputError } from "../../numerics/failure";
import { categoriesOf, isBookkeeping, ratioValues, readFirms, zerosOption } from "./ratio-columns";
import { levelOf, type RatioColumn } from "./sample";
import type { SvmModel } from "./svm-schema";

export const rateOptions = {
  zeros: zerosOption(
    "Whether a zero is a gap, in a ratio that had no zeros in the fit.",
    "refused if the ratio had gaps, else a value",
  ),
  ...tableOptions,
};

type RateSettings = Settings<typeof rateOptions>;

interface Located {
  table: Table;
  /** One for each of the model's ratios. */
  columns: Column[];
}

function byHeader(table: Table, model: SvmModel): Located {
  const spellings = [(name: string) => name.toLowerCase(), nameKey];
  const matches = model.columns.map(({ name }) =>
    spellings
      .map((spelled) => table.columns.filter((column) => spelled(column.name) === spelled(name)))
      .find((found) => found.length > 0),
  );
  const absent = model.columns.filter((_, j) => !matches[j]).map(({ name }) => shown(name));
  if (absent.length > 0) {
    const present = columnList(
      table,
      table.columns.filter(({ name }) => name),
    );
    throw wrongInput(
      table.argument,
      `the model needs ${listed(absent, 6)}, but the headers are ${present}. Add what is missing, if only as an empty column under its header.`,
    );
  }
  const columns = matches.map((found) => found?.[0] as Column);
  const unclear = columns.find(
    (column, j) => matches[j]?.length !== 1 || columns.indexOf(column) < j,
  );
  if (unclear) {
    throw wrongInput(
      table.argument,
      `the header ${shown(unclear.name)} fits more than one ratio or column. Rename them as in the fit.`,
    );
  }
  return { table, columns };
}

/** Without headers to go by: the model's ratios alone and in order, or the columns as they lay in the fit. */
function byPosition(
  argument: string,
  range: Range,
  model: SvmModel,
  settings: RateSettings,
): Located {
  const count = model.columns.length;
  const fits = (size: number): boolean => size === count || size === model.width;
  const isOneFirm = range[0].length === 1 && fits(range.length);
  const shape = fits(range[0].length) ? "columns" : isOneFirm ? "rows" : undefined;
  const layout = settings.layout ?? shape;
  const { table: found, data } = readFirms(argument, range, {
    ...settings,
    layout,
    label_column: undefined,
  });
  if (found.hasHeader && model.hasHeader) return byHeader(found, model);

  const grid = found.across ? transpose(range) : range;
  // In a lone column of categories, nothing tells a title from the first firm.
  const onlyWords = model.columns.every(({ levels }) => levels) && !found.hasHeader;
  const start = onlyWords ? 0 : found.firstRow - 1 - found.blanksAbove;
  const place = { start, hasHeader: false, across: found.across };
  const table = tableFrom(argument, grid, place, settings);
  const usable = data.filter((column) => !isBookkeeping(column));
  const positions = [
    grid[0].length === count && table.columns,
    grid[0].length === model.width &&
      model.columns.every((c) => c.position <= model.width) &&
      model.columns,
    usable.length === count && usable,
  ].find((choice) => choice !== false);
  if (!positions) {
    throw wrongInput(
      argument,
      `the range has ${counted(usable.length, "column")} of data, but the model has ${counted(count, "ratio")}: ${listed(
        model.columns.map(({ name }) => shown(name)),
        6,
      )}. Select those, in that order${model.hasHeader ? " or with their headers" : ""}.`,
    );
  }
  return { table, columns: positions.map(({ position }) => table.columns[position - 1]) };
}

function locate(argument: string, range: Range, model: SvmModel, settings: RateSettings): Located {
  const keys = new Set(model.columns.map(({ name }) => nameKey(name)));
  const isKnown = (header: string): boolean => keys.has(nameKey(header));
  const headed = model.hasHeader
    ? tableUnderHeaders(argument, range, isKnown, settings)
    : undefined;
  return headed ? byHeader(headed, model) : byPosition(argument, range, model, settings);
}

export interface FirmsToRate {
  ratios: Ratio[];
  rowCount: number;
  /** Why a firm is not rated, by its row. */
  refused: Map<number, InputError>;
}

export function readFirmsToRate(
  argument: string,
  range: Range,
  model: SvmModel,
  settings: RateSettings,
): FirmsToRate {
  const { table, columns } = locate(argument, range, model, settings);
  const refused = new Map<number, InputError>();
  const read = (column: Column, { name, levels, gaps, zeros }: RatioColumn): Ratio => {
    const zeroIsGap = zeros === 0 && settings.zeros === "missing";
    if (levels) {
      const categories = categoriesOf(table, column, zeros === 0 && settings.zeros !== "value");
      return { name, levels, values: Float64Array.from(categories, (key) => levelOf(levels, key)) };
    }
    const values = ratioValues(table, column);
    const doubt =
      'but in the fit this ratio had gaps and no zeros, and Excel may hand over a blank as 0. Add "zeros=missing" or "zeros=value".';
    if (gaps > 0 && zeros === 0 && !settings.zeros) {
      values.forEach(
        (value, row) => value === 0 && refused.set(row, wrongCell(table, column, row, doubt)),
      );
    }
    return { name, values: zeroIsGap ? values.map((value) => value || NaN) : values };
  };
  const ratios = columns.map((column, j) => read(column, model.columns[j]));
  if (ratios.every(({ values }) => values.every(Number.isNaN))) {
    throw wrongInput(
      argument,
      "the range holds no firms, only blanks or a header. Select the cells with the numbers.",
    );
  }
  // Where no gap arrives as one, the other firms' zeros may be blanks too, and none can be trusted.
  const gapsArrive = columns.some(({ cells }) =>
    cells.some(
      (cell, row) => isMissing(cell) && columns.some((other) => !isVoid(other.cells[row])),
    ),
  );
  const [first] = refused.values();
  if (first && !gapsArrive) throw first;
  return { ratios, rowCount: table.rowCount, refused };
}
