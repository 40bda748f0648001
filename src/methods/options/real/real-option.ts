import { RATE } from "../../../cells/market-options";
import { numberOption } from "../../../cells/option";
import {
  development,
  elasticity,
  residualValue,
  type Development,
} from "../../../models/options/real/development";
import { defineCellwise } from "../../cellwise";
import { withHeader, type Method, type Output } from "../../method";
import { needed, siteArguments, siteOf, volatilityAtPrice, type SiteInputs } from "./site";
import { sitePlots, sitesOf, siteTables } from "./site-comparison";

const optionOf = (inputs: SiteInputs): Development => development(siteOf(inputs));

const growthOf = (inputs: SiteInputs & { required_return?: number }): number =>
  needed("required_return", inputs.required_return) - inputs.cap_rate;

const column = (...values: number[]): number[][] => values.map((value) => [value]);

const eachSite = defineCellwise({
  name: "REAL_OPTION",
  title: "Option to develop land",
  group: "Value catastrophe bonds and land",
  keywords:
    "real estate property site residual value perpetual timing invest wait implied volatility",
  details: [
    "Building now gains the residual value: the income over the cap rate, less the cost. But the owner may also wait, for ever, while the income moves as a geometric Brownian motion. The land is worth that option. Building is right once the income reaches the trigger, which lies above the income that just covers the cost.",
    'Give a price, and "output=implied_volatility" returns the volatility at which the value equals it. Leave out the volatility, and every output uses that one.',
    'With ranges of sites and their prices, "output=accuracy" compares the valuations. The cost is taken as certain, and the type of building as fixed. The value is very sensitive to the cap rate: see "output=sensitivity".',
  ],
  literature: [
    "Brenner, Schulz and Härdle, Realoptionen und Immobilienbewertung: Eine Umsetzungsstudie.",
    "Dixit and Pindyck (1994), Investment under Uncertainty, chapter 6.",
  ],
  arguments: siteArguments,
  options: {
    required_return: numberOption({
      help: "The return that investors ask of such a building, for the dynamic yields.",
      otherwise: "none",
      ...RATE,
    }),
    bump: numberOption({
      help: "The relative rise behind an elasticity; 0 for the derivative.",
      default: 0.01,
      min: 0,
      max: 0.5,
    }),
  },
  values: {
    value: { help: "The value of the land.", value: (inputs) => optionOf(inputs).value },
    residual_value: {
      help: "Its value if one must build now or never.",
      value: (inputs) => residualValue({ ...inputs, capRate: inputs.cap_rate }),
    },
    trigger: {
      help: "The income from which building beats waiting.",
      value: (inputs) => optionOf(inputs).trigger,
    },
    trigger_ratio: {
      help: "The income over the trigger. From 1 on, build now.",
      value: (inputs) => inputs.income / optionOf(inputs).trigger,
    },
    cap_rate_elasticity: {
      help: "The percent by which the value changes as the cap rate rises by one percent of itself.",
      value: (inputs) => elasticity(siteOf(inputs), "capRate", inputs.bump),
    },
    volatility_elasticity: {
      help: "The same for the volatility.",
      value: (inputs) => elasticity(siteOf(inputs), "volatility", inputs.bump),
    },
    alpha: {
      help: "Below the trigger, the value grows as this power of the income.",
      value: (inputs) => optionOf(inputs).alpha,
    },
    static_yield: { help: "The income over the cost.", value: ({ income, cost }) => income / cost },
    static_hurdle: {
      help: "The static yield from which to build.",
      value: (inputs) => optionOf(inputs).trigger / inputs.cost,
    },
    dynamic_yield: {
      help: "The static yield plus the income's growth, which is required_return less the cap rate.",
      value: (inputs) => inputs.income / inputs.cost + growthOf(inputs),
    },
    dynamic_hurdle: {
      help: "The dynamic yield from which to build.",
      value: (inputs) => optionOf(inputs).trigger / inputs.cost + growthOf(inputs),
    },
    implied_volatility: {
      help: "The volatility at which the value equals the price.",
      value: (inputs) => volatilityAtPrice(inputs),
    },
    value_to_price: {
      help: "The value over the price.",
      value: (inputs) => optionOf(inputs).value / needed("price", inputs.price),
    },
    blend: {
      help: "The mean of the value and the appraisal.",
      value: (inputs) => (optionOf(inputs).value + needed("appraisal", inputs.appraisal)) / 2,
    },
  },
  table: "details",
  example: {
    note: "Six simulated sites, with money in thousands.",
    arguments: () => ({
      income: column(310, 540, 95, 820, 260, 450),
      cost: column(4600, 6100, 1500, 7400, 3300, 4200),
      cap_rate: column(0.06, 0.055, 0.07, 0.065, 0.06, 0.0625),
      rate: 0.04,
      volatility: 0.16,
      price: column(1150, 4100, 190, 5650, 1300, 3400),
      appraisal: column(1300, 3600, 240, 6100, 1050, 3500),
    }),
    options: "required_return=7.5%",
  },
});

const tables = new Map(Object.entries(siteTables));

export const realOption: Method = {
  ...eachSite,
  outputs: {
    ...eachSite.outputs,
    ...Object.fromEntries(
      Array.from(tables, ([name, { help, columns }]): [string, Output] => [
        name,
        { kind: "table", help, columns },
      ]),
    ),
  },
  present(call, fit, job) {
    const table = tables.get(call.output);
    return table
      ? withHeader(table.columns, table.rows(sitesOf(call)), call)
      : eachSite.present(call, fit, job);
  },
  plots: (call) => sitePlots(sitesOf(call)),
};
