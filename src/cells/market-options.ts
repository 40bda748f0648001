import { shown, wrongInput, type Cell } from "./cell";
import { numberOption, numbersOption, required, type NumberRule, type Option } from "./option";

// The arguments that mean the same in every function, with the slips that people make in them.

const asDecimal = (value: number): string =>
  `would be ${shown(100 * value)}% a year. For ${value}%, write ${shown(value / 100)}.`;

export const RATE: NumberRule = {
  slip: (rate) => (Math.abs(rate) >= 1 ? asDecimal(rate) : undefined),
};

export const HIGHEST_VOLATILITY = 5;

export const VOLATILITY: NumberRule = {
  min: 0,
  slip: (volatility) => (volatility >= HIGHEST_VOLATILITY ? asDecimal(volatility) : undefined),
};

export function maturitySlip(years: number): string | undefined {
  if (years > 10_000)
    return "looks like a date, but maturities are years. Use (expiry − today) / 365.";
  return years > 50 ? `is too long for years. If these are days, write ${years}/365.` : undefined;
}

export function positiveArgument(help: string): Option<number> {
  return required(numberOption({ help, above: 0 }));
}

/** In a column that also holds ones, a zero is a put; anywhere else it may be a blank. */
export function zerosArePuts(cells: Cell[]): Cell[] {
  const is = (cell: Cell, digit: number): boolean =>
    cell === digit || (typeof cell === "string" && cell.trim() === String(digit));
  const flags = cells.some((cell) => is(cell, 1)) && !cells.some((cell) => is(cell, -1));
  return flags ? cells.map((cell) => (is(cell, 0) ? -1 : cell)) : cells;
}

export function optionSign(cell: Cell): 1 | -1 | undefined {
  if (cell === 1 || cell === -1) return cell;
  const word = typeof cell === "string" ? cell.trim().toLowerCase().replace("−", "-") : "";
  if (["c", "call", "calls", "1", "+1"].includes(word)) return 1;
  return ["p", "put", "puts", "-1"].includes(word) ? -1 : undefined;
}

export const OPTION_TYPES = "call or put (C or P, 1 or −1)";

export const typeArgument = required<1 | -1>({
  kind: "text",
  help: "Call or put.",
  takes: OPTION_TYPES,
  fallback: undefined,
  prepare: zerosArePuts,
  parse(name, [cell]) {
    const sign = optionSign(cell);
    if (!sign) throw wrongInput(name, `found ${shown(cell)}, but it must be ${OPTION_TYPES}.`);
    return sign;
  },
});

const levels = numbersOption({
  help: "The confidence level. A value under 0.5 means one minus it.",
  default: [0.99],
  above: 0,
  below: 1,
  most: 100,
  slip: (level) =>
    level > 1 && level < 100
      ? `is not a probability. Write ${shown(level / 100)} or ${level}%.`
      : undefined,
});

export const levelOption: Option<number[]> = {
  ...levels,
  // Rounded, so that 0.07 gives the very double that 0.93 does.
  parse: (name, cells) =>
    levels
      .parse(name, cells)
      .map((level) => (level < 0.5 ? Number((1 - level).toFixed(15)) : level)),
};

export const seedOption = numberOption({
  help: "Starts the random numbers. Equal seeds give equal draws.",
  default: 1,
  whole: true,
  min: 0,
  max: 2 ** 32 - 1,
});
