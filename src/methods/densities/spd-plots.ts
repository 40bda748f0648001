import { inYears } from "../../cells/chain-expiry";
import type { DensityTable } from "../../models/densities/density-table";
import { lognormalDensity } from "../../models/densities/lognormal";
import { impliedVolatility } from "../../models/options/black-scholes";
import { intrinsicValue, mid } from "../../models/options/chain";
import { NoAnswer } from "../../numerics/failure";
import { countBelow } from "../../numerics/statistics";
import type { Plot } from "../plot";
import type { PricedChain } from "./chain-market";
import type { Bands } from "./spd-inference";

/** Beside the lognormal with the same forward and the same price at the money. */
export function densityPlot(
  { strikes, density, cdf }: DensityTable,
  forward: number,
  deviation: number,
): Plot {
  const lognormal = strikes.map((strike) => lognormalDensity(forward, deviation, strike));
  const at = (p: number): number => strikes[Math.min(countBelow(cdf, p), strikes.length - 1)];
  return {
    title: "Density at expiry",
    x: {
      title: "price of the underlying",
      range: [at(0.002), Math.max(at(0.998), forward * Math.exp(2.5 * deviation))],
    },
    y: { title: "density" },
    traces: [
      { name: "implied", style: "area", x: strikes, y: density },
      { name: "lognormal", style: "dashed", x: strikes, y: lognormal },
    ],
    marks: [{ x: forward, label: "forward" }],
  };
}

export function bandsPlot(bands: Bands): Plot {
  const { strike } = bands;
  // One trace for both limits of a band, with a gap between them.
  const pair = (lower: Float64Array, upper: Float64Array): Record<"x" | "y", number[]> => ({
    x: [...strike, strike[0], ...strike],
    y: [...lower, NaN, ...upper],
  });
  return {
    title: "Confidence bands",
    x: { title: "price of the underlying" },
    y: { title: "density" },
    traces: [
      { name: "implied", style: "line", x: strike, y: bands.density },
      { name: "pointwise", style: "line", ...pair(bands.lower, bands.upper) },
      { name: "uniform", style: "dashed", ...pair(bands.uniform_lower, bands.uniform_upper) },
    ],
  };
}

export function smilePlot(chain: PricedChain, prices: Float64Array, oneOfTwo: boolean): Plot {
  const { maturity } = chain;
  const all = chain.quotes.map((quote, i) => ({ quote, fitted: prices[i] }));
  const outside = all.filter(({ quote }) => intrinsicValue(quote, chain) === 0);
  const quotedOutside = new Set(outside.map(({ quote }) => quote.strike));
  const shown = all.filter(
    (entry) =>
      entry.quote.bid > 0 && (outside.includes(entry) || !quotedOutside.has(entry.quote.strike)),
  );
  const volatilities = (price: (entry: (typeof all)[number]) => number): number[] =>
    shown.map((entry) => {
      try {
        return impliedVolatility(
          { ...entry.quote, spot: chain.forward, maturity, rate: 0, dividend: 0 },
          price(entry) / chain.discount,
        );
      } catch (error) {
        if (error instanceof NoAnswer) return NaN;
        throw error;
      }
    });
  const x = shown.map(({ quote }) => quote.strike);
  return {
    title: oneOfTwo ? `Fit to the quotes of ${inYears(maturity)}` : "Fit to the quotes",
    x: { title: "strike" },
    y: { title: "implied volatility" },
    traces: [
      { name: "quotes", style: "points", x, y: volatilities(({ quote }) => mid(quote)) },
      { name: "fitted", style: "line", x, y: volatilities(({ fitted }) => fitted) },
    ],
  };
}
