import { maturitySlip, VOLATILITY } from "../../cells/market-options";
import { numberOption, required } from "../../cells/option";
import {
  blackScholesGreeks,
  blackScholesPrice,
  impliedVolatility,
  type Contract,
  type Greeks,
} from "../../models/options/black-scholes";
import { defineCellwise } from "../cellwise";
import { CONVENTIONS, dividend, rate, underlying } from "./contract";

const literature = [
  "Fengler, Härdle and Schmidt (2002), The Analysis of Implied Volatilities, in Applied Quantitative Finance.",
];
const strikes = [80, 90, 95, 100, 105, 110, 120].map((strike) => [strike]);

type Priced = Contract & { volatility: number };

function greek(name: keyof Greeks, help: string): { help: string; value(inputs: Priced): number } {
  return { help, value: (inputs) => blackScholesGreeks(inputs, inputs.volatility)[name] };
}

export const bsPrice = defineCellwise({
  name: "BS_PRICE",
  title: "Black-Scholes price and greeks",
  group: "Price options",
  keywords: "european call put merton delta gamma vega theta rho hedge",
  details: [
    "The price of a European option, accurate also far out of the money.",
    CONVENTIONS,
    "Greeks are per unit: divide vega and rho by 100 for one percentage point, and theta by 365 for one day.",
  ],
  literature,
  arguments: {
    ...underlying,
    maturity: required(numberOption({ help: "Years to expiry.", min: 0, slip: maturitySlip })),
    rate,
    volatility: required(numberOption({ help: "The volatility.", ...VOLATILITY })),
    dividend,
  },
  options: {},
  values: {
    price: {
      help: "The option's price.",
      value: (inputs) => blackScholesPrice(inputs, inputs.volatility),
    },
    delta: greek("delta", "The price's derivative by the spot."),
    gamma: greek("gamma", "Delta's derivative by the spot."),
    vega: greek("vega", "The price's derivative by the volatility."),
    theta: greek("theta", "The price's change per year as time passes."),
    rho: greek("rho", "The price's derivative by the rate."),
    vanna: greek("vanna", "Delta's derivative by the volatility."),
    volga: greek("volga", "Vega's derivative by the volatility."),
  },
  table: "greeks",
  example: {
    note: "Half-year calls at several strikes.",
    arguments: () => ({
      type: "call",
      spot: 100,
      strike: strikes,
      maturity: 0.5,
      rate: 0.03,
      volatility: 0.2,
    }),
  },
});

export const impliedVol = defineCellwise({
  name: "IMPLIED_VOL",
  title: "Implied volatility",
  group: "Price options",
  keywords: "black scholes european call put smile skew iv",
  details: [
    "The Black-Scholes volatility that gives a European option's price, to as many digits as the price determines.",
    "A price on or outside the no-arbitrage bounds has no volatility, and gives #N/A with the bound.",
    CONVENTIONS,
  ],
  literature,
  arguments: {
    ...underlying,
    maturity: required(numberOption({ help: "Years to expiry.", above: 0, slip: maturitySlip })),
    rate,
    price: required(numberOption({ help: "The option's price.", min: 0 })),
    dividend,
  },
  options: {},
  values: {
    volatility: {
      help: "The implied volatility.",
      value: (inputs) => impliedVolatility(inputs, inputs.price),
    },
  },
  example: {
    note: "Made-up prices of half-year calls, which show a skew.",
    arguments: () => ({
      type: "call",
      spot: 100,
      strike: strikes,
      maturity: 0.5,
      rate: 0.03,
      price: [21.95, 13.25, 9.52, 6.37, 3.92, 2.19, 0.53].map((price) => [price]),
    }),
  },
});
