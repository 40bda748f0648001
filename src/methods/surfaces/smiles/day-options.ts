import { chainOptions, describeChain, readChain } from "../../../cells/chain";
import { expiryOptions } from "../../../cells/chain-expiry";
import { maturitySlip, RATE } from "../../../cells/market-options";
import { numberOption, type Settings } from "../../../cells/option";

// For the methods that take all expiries of one day.

export const parityOptions = {
  spot: numberOption({
    help: "The price of the underlying today.",
    otherwise: "the chain's column, or from put-call parity",
    above: 0,
  }),
  maturity: numberOption({
    help: "Years to expiry, for a chain that does not say, or to pick one of its expiries.",
    otherwise: "all expiries of the chain",
    above: 0,
    slip: maturitySlip,
  }),
  rate: numberOption({ help: "The interest rate.", otherwise: "from put-call parity", ...RATE }),
  ...expiryOptions,
  ...chainOptions,
};

export const dayOptions = {
  dividend: numberOption({
    help: "The dividend yield, for an expiry that has no put-call parity.",
    otherwise: "0",
    ...RATE,
  }),
  forward: numberOption({
    help: "The forward price, for a chain of one expiry.",
    otherwise: "from put-call parity",
    above: 0,
  }),
  ...parityOptions,
};

export type DaySettings = Settings<typeof dayOptions>;

export const chainInput = { read: readChain, describe: describeChain };

export const MOST_CHAIN_CELLS = 2_200_000;
