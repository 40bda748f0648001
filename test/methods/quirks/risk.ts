import type { Quirks } from "../../support/quirks";

/** Only a window has returns before it. */
const warmUp = { with: ["volatility=ewma", "window=250"] };

export const quirks: Record<string, Quirks> = {
  VAR_COPULA: { probes: { warm_up: warmUp } },
  VAR_HISTORICAL: { probes: { warm_up: warmUp } },
};
