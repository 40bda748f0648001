import { positiveArgument, RATE, typeArgument } from "../../cells/market-options";
import { numberOption, required } from "../../cells/option";

// The arguments that the prices of European options share.

export const underlying = {
  type: typeArgument,
  spot: positiveArgument("The price of the underlying today."),
  strike: positiveArgument("The strike."),
};

export const rate = required(numberOption({ help: "The interest rate.", ...RATE }));

export const dividend = numberOption({
  help: "The dividend yield, or the foreign rate for a currency.",
  default: 0,
  ...RATE,
});

export const CONVENTIONS =
  "Rates, yields and volatilities are annual decimals, continuously compounded. Maturities are years.";
