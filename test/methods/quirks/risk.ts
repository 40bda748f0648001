import { modelOptions } from "../../../src/methods/risk/backtest-models";
import type { Quirks } from "../../support/quirks";

/** Only a window has returns before it. */
const warmUp = { with: ["volatility=ewma", "window=250"] };

/** A few forecasts show an option's effect, and the dearer models take a while for each. */
const data = (range) => range.slice(0, 256);

export const quirks: Record<string, Quirks> = {
  VAR_COPULA: { probes: { warm_up: warmUp } },
  VAR_HISTORICAL: { probes: { warm_up: warmUp } },
  VAR_BACKTEST: {
    probes: {
      ...Object.fromEntries(
        ["model", ...Object.keys(modelOptions)].map((name) => [name, { data }]),
      ),
      warm_up: { data, with: ["volatility=ewma"] },
    },
  },
};
