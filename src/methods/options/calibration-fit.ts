import { modelVolatility, type Objective } from "../../models/options/calibration";
import type { Target } from "../../models/options/calibration-targets";
import type { Dynamics } from "../../models/options/dynamics";
import { modelTimeValues } from "../../models/options/fourier";
import { evenlySpaced } from "../../numerics/elementary";
import type { Plot, Trace } from "../plot";
import type { Surface } from "./calibration-quotes";

export interface FittedQuote extends Target {
  maturity: number;
  forward: number;
  rate: number;
  weight: number;
  fittedPrice: number;
  fittedVolatility: number;
}

/** The options that have a weight, repriced. */
export function fittedQuotes(
  { weights }: Objective,
  surface: Surface,
  model: Dynamics,
): FittedQuote[] {
  let at = 0;
  return surface.strings
    .flatMap(({ targets, ...expiry }) => {
      const values = modelTimeValues(model, expiry.maturity);
      return targets.map((target) => {
        const value = values(target.moneyness);
        return {
          ...target,
          ...expiry,
          weight: weights[at++],
          fittedPrice: Math.max(target.price + target.unit * (value - target.timeValue), 0),
          fittedVolatility: modelVolatility(target.moneyness, expiry.maturity, value),
        };
      });
    })
    .filter(({ weight }) => weight > 0);
}

const TONES = ["first", "second", "third"] as const;

export function fitPlots(spot: number, quotes: FittedQuote[], model: Dynamics): Plot[] {
  const maturities = [...new Set(quotes.map(({ maturity }) => maturity))];
  const last = maturities.length - 1;
  const fitted: Record<"x" | "y", number[]> = { x: [], y: [] };
  const smiles = [...new Set([0, last >> 1, last])].map((at, k): Trace => {
    const own = quotes.filter(({ maturity }) => maturity === maturities[at]);
    const [{ maturity, forward }] = own;
    const values = modelTimeValues(model, maturity);
    const strikes = own.map(({ strike }) => strike);
    const x = evenlySpaced(strikes[0], strikes[own.length - 1], 50);
    const y = x
      .map((strike) => Math.log(forward / strike))
      .map((moneyness) => modelVolatility(moneyness, maturity, values(moneyness)));
    // One trace for all the model's smiles keeps the legend short.
    fitted.x.push(...x, NaN);
    fitted.y.push(...y, NaN);
    const name = `${Number(maturity.toPrecision(2))} y`;
    return { name, tone: TONES[k], style: "points", x: strikes, y: own.map((q) => q.volatility) };
  });
  smiles.unshift({ name: "model", style: "line", tone: "quiet", ...fitted });
  const strike = { x: { title: "strike" }, marks: [{ x: spot, label: "spot" }] };
  return [
    { title: "Fit to the smiles", ...strike, y: { title: "implied volatility" }, traces: smiles },
    {
      title: "Errors at all maturities",
      ...strike,
      y: { title: "fitted minus quoted volatility" },
      traces: [
        {
          name: "errors",
          style: "points",
          x: quotes.map((quote) => quote.strike),
          y: quotes.map((quote) => quote.fittedVolatility - quote.volatility),
          labels: quotes.map(({ maturity }) => `${Number(maturity.toPrecision(3))} years`),
        },
      ],
    },
  ];
}
