import { qfFunction, tokensOf } from "../formula-text";

/** Functions that only compute. Any other might fetch from the web, open a link or run a macro. */
const HARMLESS = new Set(
  `ABS AND AVERAGE AVERAGEIF AVERAGEIFS BYCOL BYROW CEILING CHOOSE CHOOSECOLS CHOOSEROWS COLUMN
  COLUMNS CONCAT CONCATENATE CORREL COUNT COUNTA COUNTIF COUNTIFS DATE DAY DAYS DROP EDATE EOMONTH
  EXP FALSE FILTER FIND FLOOR HLOOKUP HSTACK IF IFERROR IFNA IFS INDEX INT ISBLANK ISERROR ISNA
  ISNUMBER ISTEXT LAMBDA LARGE LEFT LEN LET LN LOG LOG10 LOOKUP LOWER MAP MATCH MAX MEDIAN MID MIN
  MINVERSE MMULT MOD MONTH N NA NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV NOT NOW OFFSET OR
  PERCENTILE PERCENTILE.EXC PERCENTILE.INC PI POWER PRODUCT RAND RANDBETWEEN RANK REDUCE RIGHT ROUND
  ROUNDDOWN ROUNDUP ROW ROWS SCAN SEQUENCE SIGN SMALL SORT SORTBY SQRT STDEV STDEV.P STDEV.S
  SUBSTITUTE SUM SUMIF SUMIFS SUMPRODUCT SUMSQ SWITCH TAKE TEXT TEXTJOIN TOCOL TODAY TOROW TRANSPOSE
  TRIM TRUE TRUNC UNIQUE UPPER VALUE VAR VAR.P VAR.S VLOOKUP VSTACK XLOOKUP XMATCH YEAR YEARFRAC`.split(
    /\s+/,
  ),
);

/**
 * Why a stored formula must be shown to the user before it is entered, if it must. Excel warns of
 * links and outside data when it opens a file, but cannot see them in the text of a record.
 */
export function reasonToAsk(formula: string): string | undefined {
  const tokens = tokensOf(formula, "");
  // What is left before a "!" is a name in another file, or the topic of a link to a program.
  if (tokens.some(({ kind, text }) => kind === "foreign" || text === "|" || text === "!"))
    return "It may refer to something outside this workbook.";
  const other = tokens.find(
    (token) =>
      token.kind === "call" && !qfFunction(token) && !HARMLESS.has(token.text.toUpperCase()),
  );
  return (
    other && `It also calls ${other.text.slice(0, 40)}, which QF does not know to be harmless.`
  );
}
