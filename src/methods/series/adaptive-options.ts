import { wrongInput } from "../../cells/cell";
import { numberOption, type Settings } from "../../cells/option";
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
