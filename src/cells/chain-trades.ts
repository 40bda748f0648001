import type { Cell } from "./cell";
import type { ChainColumns } from "./chain-columns";
import { numbersOf } from "./column-values";
import { dateTextReadings } from "./date-text";
import { RATE } from "./market-options";
import { numberReadings } from "./number-text";
import { wrongCell, type Column, type Table } from "./table";

/** In any unit, since only the ratios of gaps count. NaN if the cell holds no time. */
function timeOf(cell: Cell): number {
  if (typeof cell !== "string") return typeof cell === "number" ? cell : NaN;
  const stamp = dateTextReadings(cell) ?? dateTextReadings(`2000-01-01 ${cell}`);
  if (stamp) return (stamp.day_first || stamp.month_first) % 1;
  const number = numberReadings(cell);
  return number ? (Number.isNaN(number.point) ? number.comma : number.point) : NaN;
}

export function ratesOf(table: Table, column: Column): Float64Array {
  const values = numbersOf(table, column);
  const slip = values.findIndex((value) => RATE.slip?.(value) !== undefined);
  if (slip >= 0) throw wrongCell(table, column, slip, `which ${RATE.slip?.(values[slip])}`);
  return values;
}

/** When each row was traded, and where the underlying and the rate then stood. What is not said is NaN. */
export function readTrades(
  table: Table,
  { time, date, underlying, rate }: ChainColumns,
): (row: number) => { time: number; underlying: number; rate: number } {
  const clock = time ?? date;
  // A column "underlying" often holds a ticker.
  const levels = underlying?.kind === "number" ? numbersOf(table, underlying) : undefined;
  const rates = rate?.kind === "number" ? ratesOf(table, rate) : undefined;
  let last: { cell?: Cell; time: number } = { time: NaN };
  return (row) => {
    const cell = clock?.cells[row] ?? null;
    if (cell !== last.cell) last = { cell, time: timeOf(cell) };
    return {
      time: last.time,
      underlying: levels && levels[row] > 0 ? levels[row] : NaN,
      rate: rates?.[row] ?? NaN,
    };
  };
}
