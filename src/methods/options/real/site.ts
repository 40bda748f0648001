import { shown, wrongInput } from "../../../cells/cell";
import {
  HIGHEST_VOLATILITY,
  positiveArgument,
  RATE,
  VOLATILITY,
} from "../../../cells/market-options";
import { numberOption, required, type Settings } from "../../../cells/option";
import { impliedVolatility, valueRange, type Site } from "../../../models/options/real/development";
import { NoAnswer } from "../../../numerics/failure";

export const siteArguments = {
  income: positiveArgument("The yearly net income of the building, were it there now."),
  cost: positiveArgument("The cost of planning and building, without the land."),
  cap_rate: required(
    numberOption({ help: "The net income over the value of such a building.", above: 0, ...RATE }),
  ),
  rate: required(numberOption({ help: "The riskless interest rate.", ...RATE })),
  volatility: numberOption({
    help: "The yearly volatility of the income.",
    otherwise: "implied by the price",
    above: 0,
    slip: VOLATILITY.slip,
  }),
  price: numberOption({ help: "The price of the land.", otherwise: "none", above: 0 }),
  appraisal: numberOption({
    help: "Another valuation of the land, to compare and blend with.",
    otherwise: "none",
    above: 0,
  }),
};

export type SiteInputs = Settings<typeof siteArguments>;

export function needed(name: string, value: number | undefined): number {
  if (value === undefined) throw new NoAnswer(`${name}: this output needs it. Add "${name}=".`);
  return value;
}

export function volatilityAtPrice(inputs: SiteInputs): number {
  const { income, cost, cap_rate: capRate, rate } = inputs;
  const terms = { income, cost, capRate, rate };
  const price = needed("price", inputs.price);
  const [lowest, highest] = valueRange(terms, HIGHEST_VOLATILITY);
  if (price > lowest && price < highest) return impliedVolatility(terms, price, HIGHEST_VOLATILITY);
  const bound =
    price <= lowest
      ? `at least ${shown(lowest)} at any volatility`
      : `only ${shown(highest)} at a volatility of ${100 * HIGHEST_VOLATILITY}%`;
  throw new NoAnswer(
    `price: ${shown(price)} implies no volatility, since the land is worth ${bound}. Check the income, cost and cap_rate.`,
  );
}

export function siteOf(inputs: SiteInputs): Site {
  const { income, cost, cap_rate: capRate, rate, volatility, price } = inputs;
  if (volatility === undefined && price === undefined)
    throw wrongInput("volatility", "give one, or a price from which to imply it.");
  return { income, cost, capRate, rate, volatility: volatility ?? volatilityAtPrice(inputs) };
}
