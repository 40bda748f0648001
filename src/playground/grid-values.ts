import {
  ArrayValueObject,
  BooleanValueObject,
  ErrorValueObject,
  NumberValueObject,
  StringValueObject,
  type BaseValueObject,
  type ErrorType,
} from "@univerjs/engine-formula";
import { isError, type Cell, type Range, type Value } from "../cells/cell";

export const PENDING = "#GETTING_DATA";

function toCell(value: BaseValueObject | null | undefined | void): Cell {
  if (!value || value.isNull()) return null;
  return value.isError() ? { error: String(value.getValue()) } : value.getValue();
}

/** An argument as Excel would pass it. */
export function fromGrid(value: BaseValueObject): Range | null {
  if (!value.isArray()) return value.isNull() ? null : [[toCell(value)]];
  const array = value as ArrayValueObject;
  return Array.from({ length: array.getRowCount() }, (_, i) =>
    Array.from({ length: array.getColumnCount() }, (_, j) => toCell(array.get(i, j))),
  );
}

export function gridValue(value: Value): BaseValueObject {
  if (isError(value)) return ErrorValueObject.create(value.error as ErrorType);
  if (typeof value === "number") return NumberValueObject.create(value);
  return typeof value === "string"
    ? StringValueObject.create(value)
    : BooleanValueObject.create(value);
}

export function toGrid(rows: Value[][]): BaseValueObject {
  if (rows.length * rows[0].length === 1) return gridValue(rows[0][0]);
  return ArrayValueObject.create({
    calculateValueList: rows.map((row) => row.map(gridValue)),
    rowCount: rows.length,
    columnCount: rows[0].length,
    ...{ unitId: "", sheetId: "", row: -1, column: -1 },
  });
}
