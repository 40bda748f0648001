import { wrongInput } from "../../cells/cell";
import { numberOption, numbersOption, type Option, type Settings } from "../../cells/option";
import {
  ADAPTIVE_DEFAULTS,
  THRESHOLDS,
  type AdaptiveSettings,
} from "../../models/series/adaptive-volatility";

export const adaptiveOptions = {
  threshold: numberOption({
    help: "How far two parts of an interval may differ before it stops growing; the paper's η′. A higher one gives a smoother volatility.",
    otherwise: `the one from ${THRESHOLDS[0]} to ${THRESHOLDS.at(-1)} that forecasts best`,
    above: 0,
    max: 100,
  }),
  interval_step: numberOption({
    help: "An interval starts with this many returns, and grows by as many; the paper's m₀.",
    default: ADAPTIVE_DEFAULTS.step,
    whole: true,
    min: 2,
    max: 250,
  }),
  longest_interval: numberOption({
    help: "No interval holds more returns than this.",
    default: ADAPTIVE_DEFAULTS.longest,
    whole: true,
    min: 4,
    max: 2500,
  }),
};

export function adaptiveSettings(settings: Settings<typeof adaptiveOptions>): AdaptiveSettings {
  const { threshold, interval_step: step, longest_interval: longest } = settings;
  if (longest >= 2 * step) return { threshold, step, longest };
  throw wrongInput(
    "longest_interval",
    `at ${longest} an interval of ${step} cannot grow. Make it at least twice interval_step.`,
  );
}

/** The two thresholds of Mercurio's test. Several values of either are chosen from by past forecasts. */
export function pairOptions(
  defaults: { lambda: number[]; mu: number[] },
  only?: Option<unknown>["only"],
): Record<"lambda" | "mu", Option<number[]>> {
  const threshold = (whose: string, values: number[]): Option<number[]> =>
    numbersOption({
      help: `How many standard errors of ${whose} estimate the test allows. A higher one gives longer intervals. Of several, each row takes the one that has forecast best before it.`,
      default: values,
      min: 0,
      max: 100,
      most: 8,
      only,
    });
  return {
    lambda: threshold("a part's", defaults.lambda),
    mu: threshold("the whole interval's", defaults.mu),
  };
}
