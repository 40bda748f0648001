import { counted, notAvailable } from "../../cells/cell";
import { isoDate } from "../../cells/date-text";
import type { Entry } from "../../cells/result";
import type { Factors } from "../../models/surfaces/basis";
import { fittedValues, forEachFittedRun } from "../../models/surfaces/fitted-smiles";
import { FATES } from "../../models/surfaces/filters";
import { stringsOf, type Panel } from "../../models/surfaces/panel";
import { suspectQuotes } from "../../models/surfaces/suspects";
import type { TableOutput } from "../define";
import { droppedWarnings, REASONS, type Sifted, type Tally } from "./quote-input";

/** The quotes as a fit keeps them. It is copied for each output, so it holds each number once. */
export interface FittedQuotes {
  factors: Factors;
  loadings: Float64Array;
  panel: Panel;
  /** The input's row of each quote of the panel. */
  rows: Int32Array;
  fates: Uint8Array;
  tally: Tally;
  /** The date, moneyness, maturity and volatility of each row that was left out. */
  others: Float64Array;
  /** For each day, the sum of the squared errors of the volatilities. */
  squares: Float64Array;
}

type Used = Pick<FittedQuotes, "panel" | "rows" | "factors" | "loadings">;

export function fittedQuotes(quotes: Sifted, used: Used): FittedQuotes {
  const { fates, tally, date, moneyness, maturity, volatility } = quotes;
  const others = new Float64Array(4 * (fates.length - tally.used));
  for (let row = 0, at = 0; at < others.length; row++) {
    if (fates[row] === 0) continue;
    others.set(
      [date[row], moneyness[row], maturity[row], volatility[row] > 0 ? volatility[row] : NaN],
      at,
    );
    at += 4;
  }
  return { ...used, fates, tally, others, squares: dailySquares(used, volatility) };
}

function dailySquares(
  { factors, loadings, panel, rows }: Used,
  quoted: Float64Array,
): Float64Array {
  const squares = new Float64Array(panel.dates.length);
  forEachFittedRun(factors, loadings, panel, (fitted, from, to, day) => {
    let total = 0;
    for (let q = from; q < to; q++) {
      const error = Math.exp(fitted[q - from]) - quoted[rows[q]];
      total += error * error;
    }
    squares[day] += total;
  });
  return squares;
}

function fittedRows({ factors, loadings, panel, rows, fates, others }: FittedQuotes): Entry[][] {
  const table = new Array<Entry[]>(fates.length);
  const fitted = fittedValues(factors, loadings, panel).map(Math.exp);
  panel.dates.forEach((date, day) => {
    for (let q = panel.starts[day]; q < panel.starts[day + 1]; q++) {
      // Fifteen digits undo the rounding of the logarithm.
      const quoted = Number(Math.exp(panel.logVolatility[q]).toPrecision(15));
      table[rows[q]] = [
        date,
        panel.moneyness[q],
        panel.maturity[q],
        quoted,
        fitted[q],
        quoted - fitted[q],
      ];
    }
  });
  const reasons = FATES.map((fate) =>
    notAvailable(
      fate === "used" || fate === "blank"
        ? "This row is blank."
        : `This quote was left out: it is ${REASONS[fate]}.`,
    ),
  );
  for (let row = 0, at = 0; row < fates.length; row++) {
    if (fates[row] === 0) continue;
    const reason = reasons[fates[row]];
    const known = Array.from(others.subarray(at, (at += 4)), (value) =>
      Number.isNaN(value) ? reason : value,
    );
    table[row] = [...known, reason, reason];
  }
  return table;
}

export const quoteTables: Record<string, TableOutput<FittedQuotes>> = {
  fitted: {
    help: "Each row of the quotes with its fitted volatility, or #N/A with the reason why it was left out.",
    columns: ["date", "moneyness", "maturity", "iv", "fitted", "residual"],
    rows: fittedRows,
  },
  daily_fit: {
    help: "For each day, its quotes, their number of maturities, and the root mean square error of the volatilities.",
    columns: ["date", "quotes", "maturities", "rmse"],
    rows(fit) {
      const { dates, starts } = fit.panel;
      return Array.from(fit.squares, (squares, day) => {
        const quotes = starts[day + 1] - starts[day];
        return [dates[day], quotes, stringsOf(fit.panel, day).length, Math.sqrt(squares / quotes)];
      });
    },
  },
};

function outlierWarnings({ factors, loadings, panel }: FittedQuotes): string[] {
  const suspects = suspectQuotes(panel, fittedValues(factors, loadings, panel));
  if (suspects.length === 0) return [];
  const [{ day, quote }] = suspects;
  const place = `moneyness ${panel.moneyness[quote].toFixed(3)} and maturity ${panel.maturity[quote].toFixed(3)}`;
  return [
    `Found ${counted(suspects.length, "quote")} far from the smile or the fit, the first on ${isoDate(panel.dates[day])} at ${place}. Wrong quotes distort the fit, so check them.`,
  ];
}

export function quoteWarnings(fit: FittedQuotes): string[] {
  return [...droppedWarnings(fit.tally), ...thinDayWarnings(fit), ...outlierWarnings(fit)];
}

function thinDayWarnings({ panel, factors: { count } }: FittedQuotes): string[] {
  const thin = panel.dates.filter((_, day) => {
    const [from, to] = [panel.starts[day], panel.starts[day + 1]];
    return to - from <= 2 * count || panel.maturity[to - 1] - panel.maturity[from] < 1 / 365;
  }).length;
  return thin
    ? [
        `On ${thin} of ${panel.dates.length} days there is one maturity or a handful of quotes, so the rest of the surface leans on what is usual.`,
      ]
    : [];
}
