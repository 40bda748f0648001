import { blackScholesPrice } from "../../src/models/options/black-scholes";
import { dataFile } from "./data-file";

export const steps = (from, to, step) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, i) => from + i * step);

export const price = (type, strike, maturity, volatility, rate = 0, dividend = 0) =>
  blackScholesPrice({ type, spot: 100, strike, maturity, rate, dividend }, volatility);

/** Unrounded calls and puts on a spot of 100. */
export function chainOf(volatility, strikes, maturities, rate = 0, dividend = 0): any[][] {
  const row = (maturity, strike) => {
    const sigma = volatility(strike, maturity);
    return [
      maturity,
      strike,
      ...[1, -1].map((type) => price(type, strike, maturity, sigma, rate, dividend)),
    ];
  };
  return [
    ["maturity", "strike", "call", "put"],
    ...maturities.flatMap((maturity) => strikes.map((strike) => row(maturity, strike))),
  ];
}

/** A data file's rows by date, each with the header. */
export function daysOf(file: string): any[][][] {
  const [header, ...rows] = dataFile(file);
  return [...new Set(rows.map(([date]) => date))].map((day) => [
    header,
    ...rows.filter(([date]) => date === day),
  ]);
}

/** The worst gains, over the forward, of spreads and butterflies among the rows of a surface. */
export function worstGain(points: Record<string, any>[]): number {
  const calls = points.map((p) => price(1, 100 * p.moneyness, p.maturity, p.volatility) / 100);
  const width = points.filter(({ maturity }) => maturity === points[0].maturity).length;
  return points.reduce((worst, { moneyness: x }, i) => {
    const gains = i >= width ? [calls[i - width] - calls[i]] : [];
    if (i % width > 0 && i % width < width - 1) {
      const [left, right] = [x - points[i - 1].moneyness, points[i + 1].moneyness - x];
      const chord = (right * calls[i - 1] + left * calls[i + 1]) / (left + right);
      gains.push(calls[i] - calls[i - 1], calls[i - 1] - calls[i] - left, calls[i] - chord);
    }
    return Math.max(worst, ...gains);
  }, -Infinity);
}
