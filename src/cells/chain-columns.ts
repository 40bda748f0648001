import { wrongInput } from "./cell";
import { DATE_HEADERS } from "./layout";
import { optionSign } from "./market-options";
import { nameKey } from "./names";
import { columnOption, type Option } from "./option";
import { columnList, findColumn, type Column, type Table } from "./table";

const PRICE = [
  "price",
  "optionprice",
  "optionvalue",
  "premium",
  "mid",
  "midprice",
  "mark",
  "settlement",
  "settle",
  "settlementprice",
  "last",
  "lastprice",
  "close",
  "value",
];
const BID = ["bid", "bidprice"];
const ASK = ["ask", "askprice", "offer"];
const VOLATILITY = [
  "iv",
  "impliedvolatility",
  "impliedvol",
  "implvol",
  "ivol",
  "volatility",
  "sigma",
].flatMap((name) => [name, `${name}%`, `${name}pct`]);

function sided(side: string, headers: string[]): string[] {
  return headers.flatMap((name) => [
    side + name,
    `${side}s${name}`,
    name + side,
    side[0] + name,
    name + side[0],
  ]);
}

/** Each role of a column, with what it holds and its usual headers, the likeliest first. */
const ROLES = {
  strike: ["strikes", ["strike", "strikes", "strikeprice", "exerciseprice", "exercise", "k", "x"]],
  call: ["call prices", ["call", "calls", ...sided("call", PRICE), "c"]],
  put: ["put prices", ["put", "puts", ...sided("put", PRICE), "p"]],
  call_bid: ["call bids", sided("call", BID)],
  call_ask: ["call asks", sided("call", ASK)],
  put_bid: ["put bids", sided("put", BID)],
  put_ask: ["put asks", sided("put", ASK)],
  call_iv: ["implied volatilities of calls", sided("call", [...VOLATILITY, "vol"])],
  put_iv: ["implied volatilities of puts", sided("put", [...VOLATILITY, "vol"])],
  type: [
    "option types",
    ["type", "optiontype", "cp", "cpflag", "callput", "putcall", "pc", "right", "kind", "flag"],
  ],
  price: ["prices", PRICE],
  bid: ["bids", [...BID, "bestbid"]],
  ask: ["asks", [...ASK, "bestask", "bestoffer"]],
  iv: ["implied volatilities", [...VOLATILITY, "vol"]],
  date: ["dates of the quotes", DATE_HEADERS],
  expiry: [
    "expiry dates",
    ["expiry", "expirydate", "expiration", "expirationdate", "exdate", "maturitydate"],
  ],
  days: [
    "calendar days to expiry",
    ["daystoexpiry", "daystoexpiration", "daystomaturity", "dte", "days", "maturitydays"],
  ],
  maturity: [
    "years to expiry",
    [
      "tauyears",
      "maturity",
      "maturityyears",
      "timetomaturity",
      "timetoexpiry",
      "ttm",
      "tau",
      "years",
      "t",
    ],
  ],
  time: [
    "times of the trades",
    ["time", "tradetime", "timeofday", "secondsaftermidnight", "seconds"],
  ],
  underlying: [
    "prices of the underlying at each trade",
    ["underlying", "underlyingprice", "spot", "spotprice"],
  ],
  rate: [
    "interest rates",
    ["rate", "interestrate", "riskfreerate", "riskfree", "rfrate", "rf", "r"],
  ],
} satisfies Record<string, [string, string[]]>;

export { ROLES as CHAIN_ROLES };
export type ChainRole = keyof typeof ROLES;
export type ChainColumns = Partial<Record<ChainRole, Column>>;
type ColumnOptions = { [Role in ChainRole as `${Role}_column`]: Option<string | undefined> };
export type ChosenColumns = { [Name in keyof ColumnOptions]?: string };

const roles = Object.keys(ROLES) as ChainRole[];

/** Only an estimator that uses the times of trades offers their column. */
export const { time_column: timeColumnOption, ...chainColumnOptions } = Object.fromEntries(
  roles.map((role) => [`${role}_column`, columnOption(`The column of ${ROLES[role][0]}.`)]),
) as ColumnOptions;

/** The ways to quote, best first. Only one is read, and a chosen column selects its own. */
const QUOTE_FORMS: ChainRole[][] = [
  ["call_bid", "call_ask", "put_bid", "put_ask"],
  ["bid", "ask"],
  ["call", "put"],
  ["price"],
  ["call_iv", "put_iv"],
  ["iv"],
];

export function findChainColumns(table: Table, chosen: ChosenColumns): ChainColumns {
  const isChosen = (role: ChainRole): boolean => chosen[`${role}_column`] !== undefined;
  if (!table.hasHeader && !roles.some(isChosen)) return byPosition(table);
  const columns: ChainColumns = {};
  const taken = new Set<Column | undefined>();
  for (const role of roles.filter(isChosen)) {
    taken.add((columns[role] = findColumn(table, role, chosen[`${role}_column`], [])));
  }
  const rest = { ...table, columns: table.columns.filter((column) => !taken.has(column)) };
  const find = (role: ChainRole): Column | undefined =>
    (columns[role] ??= findColumn(rest, role, undefined, ROLES[role][1]));
  (["strike", "type", "date", "expiry", "days", "maturity"] as const).forEach(find);
  // Most methods do without these, so headers that come twice are passed over.
  for (const role of ["time", "underlying", "rate"] as const) {
    columns[role] ??= ROLES[role][1]
      .map((header) => rest.columns.filter(({ name }) => nameKey(name) === header))
      .find((found) => found.length === 1)?.[0];
  }
  const selected = QUOTE_FORMS.filter((form) => form.some(isChosen));
  if (selected.length > 1) {
    const [first, second] = selected.map((form) => form.find(isChosen));
    throw wrongInput(
      `${second}_column`,
      `quotes are read in one form only, and "${first}_column" chooses another.`,
    );
  }
  const usable = (form: ChainRole[]): boolean => {
    const found = form.map((role) => find(role) !== undefined);
    const paired = !form[0].endsWith("bid") || form.every((_, i) => found[i] === found[i ^ 1]);
    if (found.includes(true) && paired) return true;
    form.forEach((role) => delete columns[role]);
    return false;
  };
  const quoted = (selected.length ? selected : QUOTE_FORMS).some(usable);
  if (!columns.strike) {
    throw wrongInput(
      table.argument,
      `no column is called "strike" among ${columnList(table)}. Rename it, or add "strike_column=" and its header.`,
    );
  }
  if (!quoted) {
    throw wrongInput(
      table.argument,
      `no quotes were found among ${columnList(table)}. Use the headers call and put, type and price, ` +
        'call_bid, call_ask, put_bid and put_ask, or iv; or add "call_column=" and the like.',
    );
  }
  if ((columns.price ?? columns.bid) && !columns.type) {
    throw wrongInput(
      table.argument,
      'nothing says whether these are calls or puts. Add a "type" column, or use headers like "call" and "put".',
    );
  }
  return columns;
}

function byPosition(table: Table): ChainColumns {
  const type = table.columns.find(({ kind, cells }) => kind === "text" && cells.some(optionSign));
  const [strike, first, second, ...more] = table.columns.filter((column) => column !== type);
  if (first && type && !second) return { strike, type, price: first };
  if (first && !type && more.length === 0) return { strike, call: first, put: second };
  throw wrongInput(
    table.argument,
    `without headers the columns must be strike, call and perhaps put, but there are ${table.columns.length}. Include the header row.`,
  );
}
