import type { DensityTable } from "../../models/densities/density-table";
import { impliedVolatility } from "../../models/options/black-scholes";
import { intrinsicValue, mid } from "../../models/options/chain";
import { NoAnswer } from "../../numerics/failure";
import { normalPdf } from "../../numerics/normal";
import { countBelow } from "../../numerics/statistics";
import type { Plot } from "../plot";
import type { PricedChain } from "./chain-market";

/** Beside the lognormal with the same forward and the same price at the money. */
export function densityPlot(
  { strikes, density, cdf }: DensityTable,
  forward: number,
  deviation: number,
): Plot {
  const lognormal = strikes.map(
    (strike) =>
      normalPdf(Math.log(strike / forward) / deviation + deviation / 2) / (deviation * strike),
  );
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

export function smilePlot(chain: PricedChain, prices: Float64Array, maturity: number): Plot {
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
    title: "Fit to the quotes",
    x: { title: "strike" },
    y: { title: "implied volatility" },
    traces: [
      { name: "quotes", style: "points", x, y: volatilities(({ quote }) => mid(quote)) },
      { name: "fitted", style: "line", x, y: volatilities(({ fitted }) => fitted) },
    ],
  };
}
