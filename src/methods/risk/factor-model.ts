import { counted, wrongInput } from "../../cells/cell";
import { choiceOption, type Settings } from "../../cells/option";
import { GH_SUBFAMILIES } from "../../models/distributions/hyperbolic/law";
import { GhSum } from "../../models/distributions/hyperbolic/sum";
import type { RiskDay } from "../../models/risk/day";
import { FEWEST_RESIDUALS, type FactorModel, type GhadaSettings } from "../../models/risk/ghada";
import type { Risk } from "../../models/risk/measures";
import { evenlySpaced } from "../../numerics/elementary";
import { sum, type Histogram } from "../../numerics/statistics";
import { adaptiveOptions, adaptiveSettings } from "../series/adaptive-options";
import type { Portfolio } from "./portfolio";
import { horizonOption, meanOption, warmUpOption } from "./var-options";

// What VAR_GHADA and VAR_ICA share.

export const factorOptions = {
  family: choiceOption(GH_SUBFAMILIES, {
    help: "The law of a return over its volatility: normal inverse Gaussian, or hyperbolic with lighter tails.",
    default: "nig",
  }),
  ...adaptiveOptions,
  warm_up: { ...warmUpOption([]), only: undefined },
  mean: { ...meanOption, help: "Whether the fitted laws keep their mean." },
  horizon: horizonOption("How many rows ahead, with the volatility and the amounts held constant."),
};

export function factorSettings(
  day: RiskDay,
  settings: Settings<typeof factorOptions>,
): GhadaSettings {
  const adaptive = adaptiveSettings(settings);
  const needed = adaptive.step + FEWEST_RESIDUALS;
  if (day.window < needed) {
    throw wrongInput(
      day.window < day.past[0].length ? "window" : "prices",
      `found ${counted(day.window, "return")}, but the volatility and its law need at least ${needed}.`,
    );
  }
  const { family, horizon, warm_up: warmUp } = settings;
  return { ...adaptive, family, horizon, warmUp, zeroMean: settings.mean === "zero" };
}

export interface FactorFit {
  portfolio: Portfolio;
  model: FactorModel;
  risks: Risk[];
  /** The density of the loss, from four deviations of profit to beyond every shortfall. */
  bars: Histogram;
  meanLoss: number;
  deviation: number;
}

export function describeLoss(
  { loss }: FactorModel,
  risks: Risk[],
): Pick<FactorFit, "bars" | "meanLoss" | "deviation"> {
  const law = new GhSum(loss);
  const { mean, deviation } = law;
  const worst = Math.max(mean + 3 * deviation, ...risks.map(({ shortfall }) => shortfall));
  const centres = evenlySpaced(mean - 4 * deviation, worst + deviation, 161);
  const bars = { centres, density: centres.map((x) => law.density(x)) };
  return { bars, meanLoss: mean, deviation };
}

export const lossValues = {
  mean_loss: {
    help: "The mean of the loss.",
    value: ({ meanLoss }: FactorFit): number => meanLoss,
  },
  std_deviation: {
    help: "The standard deviation of the loss.",
    value: ({ deviation }: FactorFit): number => deviation,
  },
};

export function factorWarnings({ portfolio, model, meanLoss, deviation }: FactorFit): string[] {
  const gross = sum(portfolio.positions.map(Math.abs));
  const still = model.factors[0].values.filter((value) => value === 0).length;
  return [
    ...portfolio.warnings,
    still > 0.1 * portfolio.observations &&
      `Prices stand still in ${counted(still, "row")}. The risk is that of rows in which they move.`,
    portfolio.observations < 200 && "With under 200 returns the tails are rough.",
    model.loss.repeats > 1 &&
      Math.abs(meanLoss) + 3 * deviation > 0.25 * gross &&
      "Losses are added from row to row without compounding, which matters at this size. VAR_COPULA compounds them.",
  ].filter((warning) => warning !== false);
}
