import { NoAnswer } from "../../numerics/failure";
import { mean } from "../../numerics/statistics";
import { adaptiveFilter, type AdaptiveSettings } from "../series/adaptive-volatility";
import { ewmaFilter, type Filtered } from "../series/ewma";
import { fitGarch } from "../series/garch/fit";

export const VOLATILITY_KINDS = ["constant", "ewma", "garch", "adaptive"] as const;

export interface VolatilitySettings {
  volatility: (typeof VOLATILITY_KINDS)[number];
  /** The decay of the EWMA. */
  lambda: number;
  adaptive: AdaptiveSettings;
}

/** A log return is `drift + shock`, and the variance after it `omega + alpha·shock² + beta·variance`. */
export interface Dynamics {
  drift: number;
  /** The forecast for the next step. */
  variance: number;
  omega: number;
  alpha: number;
  beta: number;
}

const STEADY = { omega: 0, alpha: 0, beta: 1 };

/** The residuals are the latest shocks, each over the volatility that was forecast for it. */
export function removeVolatility(
  returns: Float64Array,
  name: string,
  { volatility, lambda, adaptive }: VolatilitySettings,
): Dynamics & Pick<Filtered, "residuals"> {
  switch (volatility) {
    case "constant":
      return { residuals: returns, drift: 0, variance: 1, ...STEADY };
    case "ewma": {
      const drift = mean(returns);
      const shocks = returns.map((r) => r - drift);
      const { residuals, nextVariance: variance } = ewmaFilter(shocks, lambda);
      return { residuals, drift, variance, omega: 0, alpha: 1 - lambda, beta: lambda };
    }
    case "adaptive": {
      // The mean stays in, or a price that stood still would seem to move by a tiny amount.
      const { residuals, nextVariance: variance } = adaptiveFilter(returns, adaptive);
      return { residuals, drift: 0, variance, ...STEADY };
    }
    case "garch": {
      const fit = fitGarch(returns, { form: "standard", errors: "normal", zeroMean: false });
      if (!fit) {
        throw new NoAnswer(
          `prices: no GARCH model fits the returns of "${name}", as happens when they are few or many are equal. Try "volatility=ewma".`,
        );
      }
      const { mu: drift, omega, alpha, beta } = fit.model;
      return { residuals: fit.residuals, drift, variance: fit.nextVariance, omega, alpha, beta };
    }
  }
}
