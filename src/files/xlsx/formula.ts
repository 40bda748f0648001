// A file spells some formulas otherwise than people type them.

/** Texts, quoted sheets and bracketed names, in which nothing is rewritten. */
const LITERAL = /"(?:[^"]|"")*"|'(?:[^']|'')*'|\[[^\]]*\]/g;
/** Private-use characters stand in for those meanwhile. */
const MASK = /\ue000(\d+)\ue001/g;
const CELL = String.raw`(?:(?:\ue000\d+\ue001|[\p{L}\p{N}_.]+)!)?\$?[A-Z]{1,3}\$?\d+`;
const CALL = /(?<![\p{L}\p{N}_.])([\p{L}_][\p{L}\p{N}_.]*)\(/gu;
const WORD = /(?<![\p{L}\p{N}_.$!#])[\p{L}_][\p{L}\p{N}_.]*(?![\p{L}\p{N}_.$!])/gu;

/** Functions that came after Excel 2007. A file marks them, or Excel does not know them. */
const LATER = new Set(
  `ACOT ACOTH AGGREGATE ANCHORARRAY ARABIC ARRAYTOTEXT BASE BETA.DIST BETA.INV BINOM.DIST
  BINOM.DIST.RANGE BINOM.INV BITAND BITLSHIFT BITOR BITRSHIFT BITXOR BYCOL BYROW CEILING.MATH
  CEILING.PRECISE CHISQ.DIST CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT CHISQ.TEST CHOOSECOLS CHOOSEROWS
  COMBINA CONCAT CONFIDENCE.NORM CONFIDENCE.T COT COTH COVARIANCE.P COVARIANCE.S CSC CSCH DAYS
  DECIMAL DROP ENCODEURL ERF.PRECISE ERFC.PRECISE EXPAND EXPON.DIST F.DIST F.DIST.RT F.INV F.INV.RT
  F.TEST FILTERXML FLOOR.MATH FLOOR.PRECISE FORECAST.ETS FORECAST.ETS.CONFINT
  FORECAST.ETS.SEASONALITY FORECAST.ETS.STAT FORECAST.LINEAR FORMULATEXT GAMMA GAMMA.DIST GAMMA.INV
  GAMMALN.PRECISE GAUSS GROUPBY HSTACK HYPGEOM.DIST IFNA IFS IMAGE IMCOSH IMCOT IMCSC IMCSCH IMSEC
  IMSECH IMSINH IMTAN ISFORMULA ISOMITTED ISOWEEKNUM LAMBDA LET LOGNORM.DIST LOGNORM.INV MAKEARRAY
  MAP MAXIFS MINIFS MODE.MULT MODE.SNGL MUNIT NEGBINOM.DIST NORM.DIST NORM.INV NORM.S.DIST
  NORM.S.INV NUMBERVALUE PDURATION PERCENTILE.EXC PERCENTILE.INC PERCENTOF PERCENTRANK.EXC
  PERCENTRANK.INC PERMUTATIONA PHI PIVOTBY POISSON.DIST QUARTILE.EXC QUARTILE.INC RANDARRAY RANK.AVG
  RANK.EQ REDUCE REGEXEXTRACT REGEXREPLACE REGEXTEST RRI SCAN SEC SECH SEQUENCE SHEET SHEETS SINGLE
  SKEW.P SORTBY STDEV.P STDEV.S SWITCH T.DIST T.DIST.2T T.DIST.RT T.INV T.INV.2T T.TEST TAKE
  TEXTAFTER TEXTBEFORE TEXTJOIN TEXTSPLIT TOCOL TOROW TRIMRANGE UNICHAR UNICODE UNIQUE VALUETOTEXT
  VAR.P VAR.S VSTACK WEBSERVICE WEIBULL.DIST WRAPCOLS WRAPROWS XLOOKUP XMATCH XOR Z.TEST`.split(
    /\s+/,
  ),
);
const TOTAL_OF_RANGES =
  /\b(?:SUM|AVERAGE|MEDIAN|MIN|MAX|COUNTA?|PRODUCT|STDEV(?:\.[PS])?|CORREL|ISREF)\((?:[\w.$:!,\ue000\ue001]|#REF)*\)/gi;
const SCALAR =
  /^(?:IF|IFERROR|AND|OR|NOT|ABS|EXP|LN|LOG|SQRT|POWER|ROUND|MIN|MAX|DATE|TRUE|FALSE|[A-Z]{1,3}\d+|E\d*)$/i;

function withoutLiterals(formula: string, literals: string[] = []): string {
  return formula.replace(LITERAL, (literal) => `\ue000${literals.push(literal) - 1}\ue001`);
}

function rewrite(formula: string, change: (code: string) => string): string {
  const literals: string[] = [];
  const changed = change(withoutLiterals(formula, literals));
  return changed.replace(MASK, (_, place: string) => literals[Number(place)]);
}

/** The names that LET and LAMBDA introduce. */
function parameterNames(code: string): Set<string> {
  const names = new Set<string>();
  const open: { name: string; argument: number; start: number }[] = [];
  for (const { 0: token, index } of code.matchAll(/[\w.]*\(|[{}),]/g)) {
    const call = open.at(-1);
    if (token === ")" || token === "}") open.pop();
    else if (token !== ",")
      open.push({ name: token.toUpperCase(), argument: 0, start: index + token.length });
    else if (call) {
      if (call.name === "LAMBDA(" || (call.name === "LET(" && call.argument % 2 === 0))
        names.add(code.slice(call.start, index).trim().toUpperCase());
      [call.argument, call.start] = [call.argument + 1, index + 1];
    }
  }
  return names;
}

function storedName(name: string): string {
  const upper = name.toUpperCase();
  // Excel binds an add-in's function only under this spelling.
  if (upper.startsWith("QF.")) return `_xldudf_QF_${upper.slice(3)}`;
  if (upper === "FILTER" || upper === "SORT") return `_xlfn._xlws.${upper}`;
  return LATER.has(upper) ? `_xlfn.${upper}` : name;
}

export function storedFormula(formula: string): string {
  return rewrite(formula.replace(/^=/, ""), (code) => {
    const parameters = parameterNames(code);
    return code
      .replace(new RegExp(`(${CELL})#`, "giu"), "ANCHORARRAY($1)")
      .replace(new RegExp(String.raw`@(${CELL}(?::${CELL})?|[\p{L}\w.$:!]+)`, "giu"), "SINGLE($1)")
      .replace(WORD, (word) => (parameters.has(word.toUpperCase()) ? `_xlpm.${word}` : word))
      .replace(CALL, (_, name: string) => `${storedName(name)}(`);
  });
}

export function typedFormula(stored: string): string {
  const typed = rewrite(stored.replace(/^=/, ""), (code) =>
    code
      // Excel sometimes saves another add-in's path before it.
      .replace(/(?:\ue000\d+\ue001!)?_xldudf_QF_/gi, "QF.")
      .replace(/_xl(?:fn|ws|pm)\./gi, "")
      .replace(new RegExp(String.raw`\bANCHORARRAY\((${CELL})\)`, "giu"), "$1#")
      .replace(new RegExp(String.raw`\bSINGLE\((${CELL}(?::${CELL})?)\)`, "giu"), "@$1"),
  );
  return `=${typed}`;
}

/**
 * Excel cuts the ranges of a formula down to single cells unless the file marks it as dynamic. The
 * mark is always right, but other programs show it as braces, so plain formulas go without.
 */
export function mayUseArrays(formula: string): boolean {
  const code = withoutLiterals(formula).replace(TOTAL_OF_RANGES, "0");
  return /[:{#]/.test(code) || (code.match(WORD) ?? []).some((word) => !SCALAR.test(word));
}

/** In capitals, and without those that the formula defines itself. */
export function functionsIn(formula: string): string[] {
  const code = withoutLiterals(formula);
  const own = parameterNames(code);
  return [...code.matchAll(CALL)].map(([, name]) => name.toUpperCase()).filter((n) => !own.has(n));
}

/** It refers to another workbook, or to a column of a table. */
export function refersBeyondCells(formula: string): boolean {
  return (formula.match(LITERAL) ?? []).some((literal) => /^\[|^'.*\[/.test(literal));
}
