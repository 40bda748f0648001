export const ITEMS = [
  "total_assets",
  "current_assets",
  "quick_assets",
  "cash",
  "receivables",
  "inventories",
  "intangible_assets",
  "land_and_buildings",
  "total_liabilities",
  "current_liabilities",
  "payables",
  "debt",
  "short_term_debt",
  "equity",
  "working_capital",
  "sales",
  "cost_of_goods_sold",
  "operating_income",
  "ebit",
  "depreciation",
  "interest_expense",
  "net_income",
  "change_in_inventories",
  "change_in_liabilities",
  "change_in_cash",
] as const;

export type Item = (typeof ITEMS)[number];

/** One firm in one year, with NaN for an item that is not known. */
export type Statement = Record<Item, number>;

export function statementOf(amount: (item: Item) => number): Statement {
  return Object.fromEntries(ITEMS.map((item) => [item, amount(item)])) as Statement;
}

/** Fills in the items that follow from others, and from the statement of the year before. */
export function completed(given: Statement, before?: Statement): Statement {
  const s = { ...given };
  const derive = (item: Item, amount: number): void => {
    if (Number.isNaN(s[item])) s[item] = amount;
  };
  derive("equity", s.total_assets - s.total_liabilities);
  derive("total_liabilities", s.total_assets - s.equity);
  derive("working_capital", s.current_assets - s.current_liabilities);
  derive("quick_assets", s.current_assets - s.inventories);
  if (before) {
    const last = completed(before);
    derive("change_in_inventories", s.inventories - last.inventories);
    derive("change_in_liabilities", s.total_liabilities - last.total_liabilities);
    derive("change_in_cash", s.cash - last.cash);
  }
  return s;
}

export interface RatioDefinition {
  formula: string;
  /** Not finite where an item is unknown or the denominator is zero. */
  value(s: Statement): number;
}

function quotient(above: Item, below: Item): RatioDefinition {
  return { formula: `${above} / ${below}`, value: (s) => s[above] / s[below] };
}

/** X1 to X28 of Härdle, Lee, Schäfer and Yeh, and then the three that only the 2005 chapter has. */
export const RATIOS: Record<string, RatioDefinition> = {
  ni_ta: quotient("net_income", "total_assets"),
  ni_sales: quotient("net_income", "sales"),
  oi_ta: quotient("operating_income", "total_assets"),
  oi_sales: quotient("operating_income", "sales"),
  ebit_ta: quotient("ebit", "total_assets"),
  ebitda_ta: {
    formula: "(ebit + depreciation) / total_assets",
    value: (s) => (s.ebit + s.depreciation) / s.total_assets,
  },
  ebit_sales: quotient("ebit", "sales"),
  equity_ta: quotient("equity", "total_assets"),
  adjusted_equity: {
    formula:
      "(equity − intangible_assets) / (total_assets − intangible_assets − cash − land_and_buildings)",
    value: (s) =>
      (s.equity - s.intangible_assets) /
      (s.total_assets - s.intangible_assets - s.cash - s.land_and_buildings),
  },
  cl_ta: quotient("current_liabilities", "total_assets"),
  net_cl_ta: {
    formula: "(current_liabilities − cash) / total_assets",
    value: (s) => (s.current_liabilities - s.cash) / s.total_assets,
  },
  tl_ta: quotient("total_liabilities", "total_assets"),
  debt_ta: quotient("debt", "total_assets"),
  ebit_interest: quotient("ebit", "interest_expense"),
  cash_ta: quotient("cash", "total_assets"),
  cash_cl: quotient("cash", "current_liabilities"),
  qa_cl: quotient("quick_assets", "current_liabilities"),
  ca_cl: quotient("current_assets", "current_liabilities"),
  wc_ta: quotient("working_capital", "total_assets"),
  cl_tl: quotient("current_liabilities", "total_liabilities"),
  ta_sales: quotient("total_assets", "sales"),
  inv_sales: quotient("inventories", "sales"),
  ar_sales: quotient("receivables", "sales"),
  ap_sales: quotient("payables", "sales"),
  log_ta: { formula: "ln(total_assets)", value: (s) => Math.log(s.total_assets) },
  inv_growth: quotient("change_in_inventories", "inventories"),
  tl_growth: quotient("change_in_liabilities", "total_liabilities"),
  cash_growth: quotient("change_in_cash", "cash"),
  std_debt: quotient("short_term_debt", "debt"),
  sales_ta: quotient("sales", "total_assets"),
  inv_cogs: quotient("inventories", "cost_of_goods_sold"),
};
