import { counted, wrongInput } from "../../../cells/cell";
import {
  choiceOption,
  numberOption,
  viewOption,
  type Option,
  type Settings,
} from "../../../cells/option";
import { D_RANGES, type ArfimaSettings } from "../../../models/series/memory/arfima-fit";
import { termsOf, TRENDS } from "../../../models/series/vector-ar";
import { intervalOption } from "../autoregression";
import { studiedOptions } from "./studied-series";

export const MOST_ORDER = 5;
const USUAL_ORDER = 2;
const MOST_STEPS = 1000;

function orderOption(
  help: string,
  otherwise = "chosen by the criterion",
): Option<number | undefined> {
  return numberOption({ help, otherwise, whole: true, min: 0, max: MOST_ORDER });
}

export const arfimaOptions = {
  p: orderOption("The order of the autoregression."),
  q: orderOption("The order of the moving average."),
  max_order: orderOption("The highest p and q that are compared.", String(USUAL_ORDER)),
  criterion: choiceOption(["aic", "bic"], {
    help: "What chooses the orders: the criterion of Akaike, or the thriftier one of Schwarz.",
    otherwise: "aic",
  }),
  method: choiceOption(["likelihood", "least_squares"], {
    help: "The exact normal likelihood, or Beran's least squares, which ignores the time before the sample.",
    default: "likelihood",
  }),
  trend: choiceOption(TRENDS, { help: "What the series moves around.", default: "constant" }),
  differences: numberOption({
    help: "0 fits the series, with d below 0.5. 1 fits its differences, with d from 0.25 to 1.5.",
    otherwise: "whichever fits better",
    whole: true,
    min: 0,
    max: 1,
  }),
  fixed_d: numberOption({
    help: "Holds d at this value. 0 gives an ARMA model and 1 an ARIMA model.",
    otherwise: "d is fitted",
    min: D_RANGES[0][0],
    max: D_RANGES[1][1],
  }),
  min_d: numberOption({
    help: "The lowest d that is tried. 0 rules out antipersistence.",
    otherwise: "−0.499, or −0.25 where the lowest frequencies show long memory",
    min: D_RANGES[0][0],
    max: 0.4,
  }),
  std_errors: choiceOption(["hessian", "robust"], {
    help: "From the likelihood's curvature, or robust to shocks whose volatility clusters.",
    default: "hessian",
  }),
  holdout: numberOption({
    help: "How many of the last values to leave out of the fit, to check the forecasts on.",
    default: 0,
    whole: true,
    min: 0,
    max: MOST_STEPS,
  }),
  horizon: viewOption(
    numberOption({
      help: "How many rows to forecast.",
      default: 20,
      whole: true,
      min: 1,
      max: MOST_STEPS,
    }),
  ),
  level: viewOption(intervalOption),
  ...studiedOptions,
};

/** For a series of n values. */
export function arfimaSettings(
  settings: Settings<typeof arfimaOptions>,
  n: number,
): ArfimaSettings {
  const { p, q, max_order: highest = USUAL_ORDER, differences, fixed_d: fixedD } = settings;
  for (const name of ["max_order", "criterion"] as const) {
    if (p !== undefined && q !== undefined && settings[name] !== undefined)
      throw wrongInput(name, "it serves to choose p and q, but both are given. Leave one out.");
  }
  for (const name of ["differences", "min_d"] as const) {
    if (fixedD !== undefined && settings[name] !== undefined)
      throw wrongInput(name, "it serves to find d, but fixed_d is given. Leave one out.");
  }
  const most = { p: p ?? highest, q: q ?? highest };
  const needed = 10 * (most.p + most.q + 1);
  if (n < needed) {
    throw wrongInput(
      "series",
      `${counted(n, "value")} are too few for p = ${most.p} and q = ${most.q}, which need ${needed}. Use lower orders.`,
    );
  }
  return {
    ...{ most, differences, fixedD },
    lowestD: settings.min_d,
    fewest: { p: p ?? 0, q: q ?? 0 },
    criterion: settings.criterion ?? "aic",
    method: settings.method,
    terms: termsOf(settings.trend),
    robust: settings.std_errors === "robust",
  };
}
