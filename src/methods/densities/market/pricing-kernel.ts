import { notAvailable, wrongInput } from "../../../cells/cell";
import { maturitySlip, RATE } from "../../../cells/market-options";
import { numberOption } from "../../../cells/option";
import { cdfAt, quantileAt } from "../../../models/densities/density-table";
import {
  powerAversion,
  pricingKernel,
  type PricingKernel,
} from "../../../models/densities/market/pricing-kernel";
import { evenlySpaced } from "../../../numerics/elementary";
import { defineMethod } from "../../define";
import type { Plot } from "../../plot";
import { densityInput, densityOptions, densityWarnings, roughly } from "../density-input";
import { bothDensities, UNDERLYING } from "./plots";

const FEWEST = 10;
/** The distance between the quartiles of a normal law. */
const QUARTILES = 1.349;

function curve(title: string, name: string, x: Float64Array, y: Float64Array): Plot {
  return { title, x: UNDERLYING, y: { title: name }, traces: [{ name, style: "line", x, y }] };
}

/** The stretches of strikes over which the kernel rises. */
function rising({ strikes, riskAversion }: PricingKernel): [number, number][] {
  const rises = (i: number): boolean => riskAversion[i] < -1e-6;
  const stretches: [number, number][] = [];
  strikes.forEach((strike, i) => {
    if (rises(i) && !rises(i - 1)) stretches.push([strike, strike]);
    if (rises(i)) stretches[stretches.length - 1][1] = strike;
  });
  return stretches;
}

export const pricingKernelMethod = defineMethod({
  name: "PRICING_KERNEL",
  title: "Pricing kernel and risk aversion",
  group: "Read densities from options",
  keywords: "stochastic discount factor utility arrow pratt puzzle preferences",
  details: [
    "The pricing kernel is the discounted ratio of the implied density, from SPD, to the real-world density for the same day and maturity, as from SPD_HISTORICAL. It is the marginal utility of a representative investor, and its slope gives the relative risk aversion.",
    "The level of the risk aversion rests on the drift of the historical density: under Black and Scholes it is (drift − rate) / volatility². Where it is negative, investors seem to seek risk, which is known as the pricing kernel puzzle.",
  ],
  literature: [
    "Giacomini, Handel and Härdle, Time Dependent Relative Risk Aversion.",
    "Giacomini and Härdle, Statistics of Risk Aversion.",
  ],
  options: {
    maturity: numberOption({
      help: "Years to expiry, for the discount.",
      otherwise: "no discount",
      above: 0,
      slip: maturitySlip,
    }),
    rate: numberOption({
      help: "The interest rate, for the discount.",
      otherwise: "no discount",
      ...RATE,
    }),
    tail: numberOption({
      help: "The mass left out at each end of both densities, where their ratio is unreliable.",
      default: 0.01,
      min: 1e-6,
      max: 0.25,
    }),
    bandwidth: numberOption({
      help: "The stretch over which slopes are taken, in standard deviations of the historical log price.",
      default: 0.25,
      min: 0.01,
      max: 10,
    }),
    ...densityOptions,
  },
  inputs: { implied: densityInput, historical: densityInput },
  arguments: ["implied", "historical", "maturity", "rate"],
  maxCells: 100_000,

  compute(tables, { maturity, rate, tail, bandwidth }) {
    const { implied, historical } = tables;
    if ((maturity === undefined) !== (rate === undefined)) {
      const missing = rate === undefined ? "rate" : "maturity";
      throw wrongInput(
        missing,
        "discounting needs both the maturity and the rate. Give both, or neither.",
      );
    }
    const [lows, highs] = [tail, 1 - tail].map((p) => [
      quantileAt(implied, p),
      quantileAt(historical, p),
    ]);
    const [from, to] = [Math.max(...lows), Math.min(...highs)];
    if (!(cdfAt(historical, to) - cdfAt(historical, from) > 0.25)) {
      throw wrongInput(
        "historical",
        `it lies between ${roughly(lows[1])} and ${roughly(highs[1])}, and the implied density between ${roughly(lows[0])} and ${roughly(highs[0])}. Both must be of one underlying, day and maturity.`,
      );
    }
    const own = implied.strikes.filter((strike) => strike >= from && strike <= to);
    const deviation =
      Math.log(quantileAt(historical, 0.75) / quantileAt(historical, 0.25)) / QUARTILES;
    const found = pricingKernel(tables, own.length < FEWEST ? evenlySpaced(from, to, 101) : own, {
      discount: Math.exp(-(rate ?? 0) * (maturity ?? 0)),
      bandwidth: bandwidth * deviation,
    });
    const both = [implied, historical];
    const known: [number, number] = [
      Math.max(...both.map(({ cutBelow, strikes }) => (cutBelow ? strikes[0] : 0))),
      Math.min(
        ...both.map(({ cutAbove, strikes }) => (cutAbove ? strikes[strikes.length - 1] : Infinity)),
      ),
    ];
    return { ...found, tables, constant: powerAversion(tables, known) };
  },

  plain: "kernel",
  headline: { risk_aversion: "Relative risk aversion" },
  tables: {
    kernel: {
      help: "At the strikes of the implied density where both are positive. Utility is the kernel's integral from the first.",
      columns: ["strike", "kernel", "risk_aversion", "utility", "implied", "historical"],
      rows: (fit) =>
        Array.from(fit.strikes, (strike, i) => [
          strike,
          ...[fit.kernel, fit.riskAversion, fit.utility, fit.implied, fit.historical].map(
            (list) => list[i],
          ),
        ]),
    },
  },
  values: {
    risk_aversion: {
      help: "The constant relative risk aversion that explains the gap between the two means.",
      value: ({ constant }) =>
        constant ?? notAvailable("No power utility explains a gap so large."),
    },
    rising: {
      help: 'The prices between which the kernel rises, or "none".',
      value: (fit) =>
        rising(fit)
          .map((ends) => ends.map(roughly).join(" to "))
          .join(", ") || "none",
    },
    observations: { help: "The strikes used.", value: ({ strikes }) => strikes.length },
  },
  warnings: ({ tables }) =>
    Object.entries(tables).flatMap(([name, table]) =>
      densityWarnings(table).map((warning) => `${name}: ${warning}`),
    ),
  plots: ({ strikes, kernel, riskAversion, utility, tables }) => [
    curve("Pricing kernel", "kernel", strikes, kernel),
    curve("Relative risk aversion", "risk aversion", strikes, riskAversion),
    curve("Utility", "utility", strikes, utility),
    bothDensities(tables.implied, tables.historical),
  ],

  example: {
    note: "The densities of simulated three-month options and of a simulated index.",
    arguments: () => ({
      implied: { from: "SPD" },
      historical: { from: "SPD_HISTORICAL" },
      maturity: 0.25,
      rate: 0.03,
    }),
  },
});
