import {
  counted,
  isVoid,
  shown,
  textOf,
  wrongInput,
  type Cell,
  type Range,
} from "../../cells/cell";
import { numbersOf } from "../../cells/column-values";
import { optionSign } from "../../cells/market-options";
import { findName } from "../../cells/names";
import { numberOption } from "../../cells/option";
import {
  columnList,
  findColumn,
  readTable,
  wrongCell,
  type Column,
  type Table,
  type TableSettings,
} from "../../cells/table";
import { LEG_PAYOFFS, type Leg } from "../../models/densities/payoff";

/** Options, the corners of a payoff diagram, or one value for each row of the density. */
export type GivenPayoff =
  | { form: "legs"; legs: Leg[] }
  | { form: "points"; prices: number[]; values: number[] }
  | { form: "column"; values: number[] };

const TYPES = Object.keys(LEG_PAYOFFS) as Leg["type"][];
const MOST_LEGS = 1000;
const aNumber = numberOption({ help: "A strike or a quantity.", min: 0 });

function legType(cell: Cell): Leg["type"] | undefined {
  const sign = optionSign(cell);
  return sign ? (sign === 1 ? "call" : "put") : findName(textOf(cell), TYPES);
}

export function readPayoff(argument: string, range: Range, settings: TableSettings): GivenPayoff {
  const [first, ...others] = range.flat().filter((cell) => !isVoid(cell));
  if (typeof first === "string" && others.length === 0)
    return { form: "legs", legs: legsOfText(argument, first) };
  const guessed = readTable(argument, range, settings);
  // Legs that stand side by side show their types as headers.
  const turned = !settings.layout && guessed.columns.some(({ name }) => legType(name));
  const table = turned ? readTable(argument, range, { ...settings, layout: "rows" }) : guessed;
  const find = (role: string, headers: string[], otherwise?: Column): Column | undefined =>
    table.hasHeader ? findColumn(table, role, undefined, headers) : otherwise;
  const numeric = table.columns.filter(({ kind }) => kind !== "text");
  const words = table.columns.find(({ kind }) => kind === "text");
  const type = find("type", ["type", "optiontype", "kind", "leg"], words);
  const price = find("strike", ["strike", "price", "underlying", "level", "k", "x"], numeric[0]);
  const plain = table.hasHeader || numeric.length <= 2;
  if (type && price && plain) {
    const headers = ["quantity", "qty", "position", "amount", "units", "contracts", "weight"];
    const quantity = find("quantity", headers, numeric[1]);
    const unread = numeric.find((column) => column !== price && column !== type);
    if (!quantity && unread) {
      throw wrongInput(
        argument,
        `no column is called "quantity" among ${columnList(table)}. Rename it, or select type and strike alone.`,
      );
    }
    return { form: "legs", legs: legsOfTable(table, type, price, quantity) };
  }
  if (table.columns.length === 1 && numeric.length === 1)
    return { form: "column", values: filledRows(table, numeric).map(([value]) => value) };
  const value = find("payoff", ["payoff", "payout", "value", "y"], numeric[1]);
  if (price && value && plain) return pointsOf(table, price, value);
  throw wrongInput(
    argument,
    `it needs the columns type, strike and quantity, or price and payoff, but has ${columnList(table)}.`,
  );
}

/** Such as "call 95 - 2 call 100 + call 105". */
function legsOfText(argument: string, text: string): Leg[] {
  const terms = text.replaceAll("−", "-").replace(/\s+/g, " ").trim();
  const parts = terms.split(/(?=[-+])/);
  if (parts.length > MOST_LEGS) throw wrongInput(argument, `give at most ${MOST_LEGS} legs.`);
  return parts.map((term) => {
    const found = /^([-+]?) ?([\d.,]*) ?[*×]? ?([a-z][a-z_ ]{0,20}?) ?([\d.,]+) ?$/i.exec(term);
    const type = found && legType(found[3]);
    if (!found || !type) {
      throw wrongInput(
        argument,
        `${shown(term.trim())} is not understood. Write it like "call 95 - 2 call 100 + call 105", with ${TYPES.join(", ")}.`,
      );
    }
    const [size, strike] = [found[2] || "1", found[4]].map(
      (digits) => aNumber.parse(argument, [digits]) as number,
    );
    return { type, strike, quantity: found[1] === "-" ? -size : size };
  });
}

/** The numbers of each row that is not blank, and then its place. */
function filledRows(table: Table, columns: Column[]): number[][] {
  const lists = columns.map((column) => numbersOf(table, column));
  return Array.from(lists[0].keys()).flatMap((row) => {
    if (table.columns.every(({ cells }) => cells[row] === null)) return [];
    const blank = lists.findIndex((list) => Number.isNaN(list[row]));
    if (blank >= 0) throw wrongCell(table, columns[blank], row, "but it must be a number.");
    return [[...lists.map((list) => list[row]), row]];
  });
}

function legsOfTable(table: Table, types: Column, strikes: Column, quantities?: Column): Leg[] {
  const rows = filledRows(table, quantities ? [strikes, quantities] : [strikes]);
  if (rows.length > MOST_LEGS) throw wrongInput(table.argument, `give at most ${MOST_LEGS} legs.`);
  return rows.map((numbers) => {
    const row = numbers[numbers.length - 1];
    const type = legType(types.cells[row]);
    if (!type) throw wrongCell(table, types, row, `but the types are ${TYPES.join(", ")}.`);
    if (!(numbers[0] > 0 || (numbers[0] === 0 && type === "forward")))
      throw wrongCell(table, strikes, row, "but strikes must be positive.");
    return { type, strike: numbers[0], quantity: quantities ? numbers[1] : 1 };
  });
}

function pointsOf(table: Table, priceColumn: Column, valueColumn: Column): GivenPayoff {
  const rows = filledRows(table, [priceColumn, valueColumn]);
  // Blanks may arrive as zeros, and only the lowest point can truly be (0, 0).
  while (rows.length > 1 && !rows[rows.length - 1][0] && !rows[rows.length - 1][1]) rows.pop();
  if (rows[0][0] > rows[rows.length - 1][0]) rows.reverse();
  const wrong = rows.find(([price], i) => price < rows[i - 1]?.[0] || price === rows[i - 2]?.[0]);
  if (wrong) {
    const rule = "but the prices must be in order, and come at most twice, for a jump.";
    throw wrongCell(table, priceColumn, wrong[2], rule);
  }
  if (rows.length < 2) throw wrongInput(table.argument, "a payoff needs at least two points.");
  return { form: "points", prices: rows.map(([price]) => price), values: rows.map(([, y]) => y) };
}

export function describePayoff(payoff: GivenPayoff): string {
  return payoff.form === "legs"
    ? counted(payoff.legs.length, "leg")
    : counted(payoff.values.length, payoff.form === "points" ? "point" : "value");
}
