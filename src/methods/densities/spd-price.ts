import { counted, wrongInput } from "../../cells/cell";
import { maturitySlip, RATE } from "../../cells/market-options";
import { numberOption } from "../../cells/option";
import { expectation, quantileAt, tableMass } from "../../models/densities/density-table";
import { payoffOfLegs, payoffThrough, type Payoff } from "../../models/densities/payoff";
import { evenlySpaced } from "../../numerics/elementary";
import { NoAnswer } from "../../numerics/failure";
import { defineMethod } from "../define";
import {
  densityInput,
  densityOptions,
  densityWarnings,
  roughly,
  type GivenDensity,
} from "./density-input";
import { describePayoff, readPayoff, type GivenPayoff } from "./payoff-input";

function payoffOn({ strikes }: GivenDensity, given: GivenPayoff): Payoff {
  if (given.form === "legs") return payoffOfLegs(given.legs);
  if (given.form === "points") return payoffThrough(given.prices, given.values);
  if (given.values.length === strikes.length) return payoffThrough([...strikes], given.values);
  throw wrongInput(
    "payoff",
    `it has ${counted(given.values.length, "value")}, but the density has ${counted(strikes.length, "strike")}. Give one for each, or add a column of prices.`,
  );
}

/** A table that was cut off can price only what pays nothing beyond it. */
function refuseBeyond({ strikes, cutBelow, cutAbove }: GivenDensity, payoff: Payoff): void {
  const [first, last] = [strikes[0], strikes[strikes.length - 1]];
  const size = strikes.reduce((most, price) => Math.max(most, Math.abs(payoff.at(price))), 0);
  const pays = (from: number, to: number): boolean => {
    const edges = [from, ...payoff.kinks.filter((kink) => kink > from && kink < to), to];
    edges.sort((a, b) => a - b);
    return edges.slice(1).some((edge, i) => {
      const within = [0.3, 0.7].map((share) => edge + share * (edges[i] - edge));
      return within.some((price) => Math.abs(payoff.at(price)) > 1e-9 * size);
    });
  };
  const below = cutBelow && pays(0, first);
  if (below || (cutAbove && pays(last, 2 * payoff.kinks.reduce((a, b) => Math.max(a, b), last)))) {
    throw new NoAnswer(
      `density: the table ${below ? "starts" : "stops"} at ${roughly(below ? first : last)}, but there is mass beyond, where the payoff is not zero. Select the whole table.`,
    );
  }
}

export const spdPrice = defineMethod({
  name: "SPD_PRICE",
  title: "Price from a density",
  group: "Read densities from options",
  keywords: "payoff expected value digital binary butterfly spread european claim integrate",
  details: [
    "The value of any payoff at expiry under a density such as SPD returns. It is discounted only if rate and maturity are given as options; otherwise it is the value at expiry.",
    'The payoff is text like "call 95 - 2 call 100 + call 105", or a table of type, strike and quantity. The types are call, put, digital_call, digital_put and forward, and a digital pays 1.',
    "It may also be a table of price and payoff, whose points are joined by lines that go on beyond the ends, and where a price that comes twice is a jump. A single column gives the payoff at each strike of the density, from the lowest.",
  ],
  literature: [
    "Breeden and Litzenberger (1978), Prices of State-Contingent Claims Implicit in Option Prices, Journal of Business 51.",
  ],
  options: {
    rate: numberOption({ help: "The interest rate.", otherwise: "no discounting", ...RATE }),
    maturity: numberOption({
      help: "Years to expiry, for discounting.",
      otherwise: "no discounting",
      above: 0,
      slip: maturitySlip,
    }),
    ...densityOptions,
  },
  inputs: { density: densityInput, payoff: { read: readPayoff, describe: describePayoff } },
  arguments: ["density", "payoff"],
  maxCells: 300_000,

  compute({ density, payoff: given }, { rate, maturity }) {
    if ((rate === undefined) !== (maturity === undefined)) {
      const [has, lacks] = rate === undefined ? ["maturity", "rate"] : ["rate", "maturity"];
      throw wrongInput(has, `discounting needs the ${lacks} too. Add "${lacks}=".`);
    }
    const payoff = payoffOn(density, given);
    refuseBeyond(density, payoff);
    const [from, to] = [0.001, 0.999].map((share) =>
      quantileAt(density, density.cdf[0] + share * tableMass(density)),
    );
    const drawn = evenlySpaced(from, to, 401);
    return {
      expected: expectation(density, payoff.at, payoff.kinks),
      discount: Math.exp(-(rate ?? 0) * (maturity ?? 0)),
      mass: tableMass(density),
      diagram: { x: drawn, y: drawn.map(payoff.at) },
      warnings: [
        ...(rate === undefined
          ? ['The price is not discounted. Add "rate=" and "maturity=".']
          : []),
        ...densityWarnings(density),
      ],
    };
  },

  plain: "price",
  headline: { price: "Price", expected_payoff: "Expected payoff" },
  values: {
    price: {
      help: "The expected payoff times the discount factor.",
      value: ({ expected, discount }) => expected * discount,
    },
    expected_payoff: { help: "The value at expiry.", value: ({ expected }) => expected },
    discount: { help: "The discount factor.", value: ({ discount }) => discount },
    mass: { help: "The mass that the table holds.", value: ({ mass }) => mass },
  },
  warnings: ({ warnings }) => warnings,
  plots: ({ diagram }) => [
    {
      title: "Payoff at expiry",
      x: { title: "price of the underlying" },
      y: { title: "payoff" },
      traces: [{ name: "payoff", style: "line", ...diagram }],
    },
  ],
  example: {
    note: "A butterfly, under the density of simulated three-month options.",
    arguments: () => ({
      density: { from: "SPD" },
      payoff: [
        ["type", "strike", "quantity"],
        ["call", 95, 1],
        ["call", 100, -2],
        ["call", 105, 1],
      ],
    }),
    options: "rate=0.03; maturity=0.25",
  },
});
