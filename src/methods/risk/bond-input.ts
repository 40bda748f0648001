import { counted, isVoid, textOf, wrongInput, type Range } from "../../cells/cell";
import { numbersOf } from "../../cells/column-values";
import { kindOfCell } from "../../cells/layout";
import { nameKey } from "../../cells/names";
import { maturitySlip } from "../../cells/market-options";
import { columnOption, type Settings } from "../../cells/option";
import {
  columnList,
  findColumn,
  readTable,
  rowLabel,
  wrongCell,
  type Column,
  type TableSettings,
} from "../../cells/table";
import type { Bond } from "../../models/risk/bonds";

const MOST_BONDS = 2000;

export const bondOptions = {
  maturity_column: columnOption("The bonds' column of years to maturity."),
  face_column: columnOption("The bonds' column of face amounts."),
  coupon_column: columnOption("The bonds' column of coupon rates."),
};

const HEADERS = {
  maturity: ["maturity", "years", "yearstomaturity", "timetomaturity", "term", "tenor"],
  face: ["face", "facevalue", "faceamount", "notional", "nominal", "principal", "par"],
  coupon: ["coupon", "couponrate", "coupon%", "cpn", "interestrate", "rate"],
  frequency: ["frequency", "freq", "couponfrequency", "couponsperyear"],
};

export function readBonds(
  argument: string,
  range: Range,
  settings: Settings<typeof bondOptions> & Pick<TableSettings, "decimal">,
): Bond[] {
  // A few bonds are too few to show by their shape which way they run, but the header does.
  const across = range.some(
    (row) =>
      row.some((cell) => HEADERS.maturity.includes(nameKey(textOf(cell)))) &&
      row.some((cell) => kindOfCell(cell) === "number"),
  );
  const table = readTable(argument, range, {
    decimal: settings.decimal,
    layout: across ? "rows" : "columns",
  });
  const numeric = table.columns.filter(({ kind }) => kind !== "text");
  const roles = ["maturity", "face", "coupon", "frequency"] as const;
  const [maturity, face, coupon, frequency] = roles.map((role, j): Column | undefined => {
    const chosen = role === "frequency" ? undefined : settings[`${role}_column`];
    return (
      findColumn(table, role, chosen, HEADERS[role]) ?? (table.hasHeader ? undefined : numeric[j])
    );
  });
  if (!maturity || (!face && numeric.length > 1)) {
    const role = maturity ? "face" : "maturity";
    throw wrongInput(
      argument,
      `no column is called ${role} among ${columnList(table)}. Rename one, or add "${role}_column=" and its header.`,
    );
  }
  const rows = [...maturity.cells.keys()].filter((row) =>
    table.columns.some(({ cells }) => !isVoid(cells[row])),
  );
  if (rows.length === 0 || rows.length > MOST_BONDS)
    throw wrongInput(
      argument,
      `found ${counted(rows.length, "bond")}, but there must be 1 to ${MOST_BONDS}.`,
    );
  const read = (
    column: Column | undefined,
    otherwise: number,
    fault: (value: number) => string | undefined,
  ): number[] => {
    if (!column) return rows.map(() => otherwise);
    const values = numbersOf(table, column);
    return rows.map((row) => {
      const problem = fault(values[row]);
      if (problem) throw wrongCell(table, column, row, problem);
      return values[row] || (column === face ? 0 : otherwise);
    });
  };
  if (maturity.kind === "date")
    throw wrongCell(
      table,
      maturity,
      rows[0],
      "but maturities are years. Use (maturity − today) / 365.",
    );
  const maturities = read(maturity, NaN, (years) => {
    if (!(years > 0)) return "but a maturity must be above 0.";
    return years > 100 ? `which ${maturitySlip(years)}` : undefined;
  });
  const faces = read(face, 1, (amount) =>
    Number.isNaN(amount) ? "but every bond needs a face amount. Write 0 for none." : undefined,
  );
  const coupons = read(coupon, 0, (rate) =>
    rate < 0 || rate >= 0.25
      ? "but a coupon is a rate from 0 to under 25%, such as 0.05 or 5%."
      : undefined,
  );
  const frequencies = read(frequency, 1, (count) =>
    count && ![1, 2, 4, 12].includes(count)
      ? "but coupons are paid 1, 2, 4 or 12 times a year."
      : undefined,
  );
  if (faces.every((amount) => amount === 0))
    throw wrongInput(argument, "all face amounts are 0, so nothing is at risk.");
  const label = table.columns.find(({ kind }) => kind === "text");
  return rows.map((row, i) => ({
    name: textOf(label?.cells[row] ?? null) || rowLabel(table, row),
    maturity: maturities[i],
    face: faces[i],
    coupon: coupons[i],
    frequency: frequencies[i],
  }));
}

export function describeBonds(bonds: Bond[]): string {
  const paying = bonds.filter(({ coupon }) => coupon > 0).length;
  return `${counted(bonds.length, "bond")}, ${paying} with coupons`;
}
