import { wrongInput } from "./cell";
import { CHAIN_ROLES } from "./chain-columns";
import { nameKey } from "./names";
import { columnOption, type Option } from "./option";
import { columnList, findColumn, type Column, type Table } from "./table";

// Which column holds what, in a table of option quotes over many days.

const { date, maturity, days, expiry, iv, strike, price, bid, ask, call, put, type } = CHAIN_ROLES;

/** Each role of a column, with what it holds and its usual headers, the likeliest first. */
const ROLES = {
  date: [date[0], [...date[1], "day"]],
  moneyness: ["strikes over forwards", ["moneyness", "forwardmoneyness", "kf", "kappa"]],
  ...{ maturity, days, expiry, iv, strike },
  forward: ["forward prices", ["forward", "forwardprice", "fwd", "future", "futures", "f"]],
  spot: [
    "prices of the underlying",
    ["spot", "spotprice", "underlying", "underlyingprice", "underlyinglast", "index", "s"],
  ],
  rate: CHAIN_ROLES.rate,
  dividend: ["dividend yields", ["dividend", "dividendyield", "divyield", "q"]],
  ...{ price, bid, ask, call, put, type },
} satisfies Record<string, [string, string[]]>;

export type QuoteRole = keyof typeof ROLES;
export type RoleColumns = Partial<Record<QuoteRole, Column>>;
type ColumnOptions = { [Role in QuoteRole as `${Role}_column`]: Option<string | undefined> };
type Chosen = { [Name in keyof ColumnOptions]: string | undefined };

export const QUOTE_ROLES = Object.keys(ROLES) as QuoteRole[];

export const quoteColumnOptions = Object.fromEntries(
  QUOTE_ROLES.map((role) => [
    `${role}_column`,
    columnOption(`The column of ${ROLES[role][0]}, or "none".`),
  ]),
) as ColumnOptions;

/** Only the columns that are needed. Of several ways to say a thing, a chosen column selects its own. */
export function findQuoteColumns(table: Table, chosen: Chosen): RoleColumns {
  const given = (role: QuoteRole): string | undefined => chosen[`${role}_column`];
  const isChosen = (role: QuoteRole): boolean => nameKey(given(role) ?? "none") !== "none";
  if (!table.hasHeader && !QUOTE_ROLES.some(isChosen)) return byPosition(table);

  const picked = new Map(
    QUOTE_ROLES.filter(isChosen).map((role) => [role, findColumn(table, role, given(role), [])]),
  );
  const taken = [...picked.values()];
  const rest = { ...table, columns: table.columns.filter((column) => !taken.includes(column)) };
  const find = (role: QuoteRole): Column | undefined =>
    given(role) === undefined
      ? findColumn(rest, role, undefined, ROLES[role][1])
      : picked.get(role);
  const columns: RoleColumns = {};
  const take = (...ways: QuoteRole[][]): boolean => {
    const selected = ways.filter((roles) => roles.some(isChosen));
    const way = (selected.length ? selected : ways).find((roles) => roles.every(find));
    way?.forEach((role) => (columns[role] = find(role)));
    return way !== undefined;
  };
  const need = (found: boolean, what: string, role: QuoteRole): void => {
    if (found) return;
    throw wrongInput(
      table.argument,
      `no column of ${what} was found among ${columnList(table)}. Call one "${role}", or add "${role}_column=" and its header.`,
    );
  };

  need(take(["date"]), "dates", "date");
  need(take(["maturity"], ["days"], ["expiry"]), "maturities or expiries", "maturity");
  const quoted = take(["iv"], ["bid", "ask"], ["price"], ["call", "put"], ["call"], ["put"]);
  need(quoted, "implied volatilities or option prices", "iv");
  const raw = !columns.iv || (["strike", "forward", "spot"] as const).some(isChosen);
  if (raw || !take(["moneyness"])) {
    need(take(["strike"]), raw ? "strikes" : "moneyness or strikes", raw ? "strike" : "moneyness");
    need(take(["forward"], ["spot"]), "spot or forward prices", "spot");
    if (columns.spot || !columns.iv) take(["rate"]);
    if (columns.spot) take(["dividend"]);
  }
  if (columns.price ?? columns.bid) need(take(["type"]), "option types", "type");

  const idle = QUOTE_ROLES.find((role) => isChosen(role) && !columns[role]);
  if (idle) {
    throw wrongInput(
      `${idle}_column`,
      `it is not needed, since the quotes are read from their ${Object.keys(columns).join(", ")}. Leave it out.`,
    );
  }
  return columns;
}

function byPosition(table: Table): RoleColumns {
  const [date, moneyness, maturity, iv, ...more] = table.columns;
  if (iv && more.length === 0) return { date, moneyness, maturity, iv };
  throw wrongInput(
    table.argument,
    `without headers there must be four columns: date, moneyness, maturity and iv. Found ${table.columns.length}; include the header row.`,
  );
}
