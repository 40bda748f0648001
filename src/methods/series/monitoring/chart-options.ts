import { counted, shown, wrongInput } from "../../../cells/cell";
import { choiceOption, numberOption, type Settings } from "../../../cells/option";
import { SIDES, type Chart, type Scheme } from "../../../models/series/monitoring/chart";
import { criticalValue, highestCritical } from "../../../models/series/monitoring/run-length";

// What CONTROL_CHART and CONTROL_ARL share: the design of a chart.

const USUAL_ARL = 500;

export const CHARTS_HELP =
  "A chart watches scores z, which are values less their mean and over their standard deviation. The shewhart chart signals on a single large z, and is best for large shifts. The ewma chart follows (1 − lambda) × its last value + lambda × z. The cusum chart adds up z − k and never falls below 0, with a mirrored sum for falls. The crosier chart has one sum for both sides, which shrinks by k in each step.";

export const CHART_LITERATURE = [
  "Knoth (2002), Statistical Process Control, in Applied Quantitative Finance.",
  "Crosier (1986), A New Two-Sided Cumulative Sum Quality Control Scheme.",
  "Lucas and Saccucci (1990), Exponentially Weighted Moving Average Control Schemes.",
];

export const designOptions = {
  side: choiceOption(SIDES, {
    help: "Whether to watch for a rise of the mean, a fall, or both.",
    default: "both",
    only: { chart: ["ewma", "cusum", "shewhart"] },
  }),
  lambda: numberOption({
    help: "The weight of the newest value. Smaller ones find smaller shifts.",
    default: 0.1,
    min: 0.005,
    max: 1,
    only: { chart: ["ewma"] },
  }),
  k: numberOption({
    help: "The reference value: half the shift to find fastest, in standard deviations.",
    default: 0.5,
    min: 0.05,
    max: 3,
    only: { chart: ["cusum", "crosier"] },
  }),
  border: numberOption({
    help: "How far a one-sided EWMA may stray to the other side, in its own standard deviations.",
    default: 4,
    min: 0,
    max: 8,
    only: { chart: ["ewma"], side: ["upper", "lower"] },
  }),
  target_arl: numberOption({
    help: "The average number of values until a false alarm. It sets the critical value.",
    otherwise: String(USUAL_ARL),
    min: 5,
    max: 1e9,
  }),
  critical: numberOption({
    help: "The critical value, in standard deviations: of the statistic for ewma, else of the values.",
    otherwise: "from target_arl",
    min: 0.1,
  }),
};

export function readChart(
  settings: Settings<typeof designOptions> & { chart: Scheme["kind"] },
  intervals?: number,
): Chart {
  const { chart: kind, side, lambda, k, border, target_arl: target = USUAL_ARL } = settings;
  const scheme = { kind, side, lambda, k, border };
  if (settings.critical !== undefined && settings.target_arl !== undefined)
    throw wrongInput("critical", "target_arl sets it too. Give only one of them.");
  const critical = settings.critical ?? criticalValue(scheme, target, intervals);
  if (critical === undefined) {
    throw wrongInput(
      "target_arl",
      `no critical value gives this chart a false alarm every ${counted(target, "value")}. Change it, or ${kind === "ewma" ? "lambda" : "k"}.`,
    );
  }
  if (critical > highestCritical(scheme)) {
    throw wrongInput(
      "critical",
      `found ${shown(critical)}, but it counts standard deviations and is at most ${highestCritical(scheme)} for this chart. For a run length, use "target_arl".`,
    );
  }
  return { ...scheme, critical };
}

export const CRITICAL_HELP = "The critical value, as given or as target_arl sets it.";
export const IN_CONTROL_HELP =
  "The average number of values until a false alarm, if they are independent and normal.";

const TITLES = { shewhart: "Shewhart", ewma: "EWMA", cusum: "CUSUM", crosier: "Crosier's CUSUM" };

export function chartTitle({ kind }: Scheme): string {
  return `${TITLES[kind]} chart`;
}
