import { counted, textOf, wrongInput } from "../../cells/cell";
import {
  choiceOption,
  numberOption,
  numbersOption,
  type Option,
  type Settings,
} from "../../cells/option";
import type { DsfmSettings } from "../../models/surfaces/fit";
import { MOST_POINTS } from "../../models/surfaces/smoother";

export const MOST_FACTORS = 8;
export const MOST_DAYS = 10_000;
/** Of days times points of the grid, which is what the daily sums take. */
const MOST_SUMS = 12_000_000;

const widths = numbersOption({ help: "", default: [], above: 0, max: 50, most: 3 });

/** Its value is the numbers in one text, which a summary can show whole. */
const bandwidthOption: Option<string | undefined> = {
  kind: "text",
  help: "Two numbers are fixed bandwidths in moneyness and maturity. Three are local ones: in moneyness, at the shortest maturity and at the longest. With aic, local ones are chosen by the weighted AIC.",
  takes: "aic, or two or three numbers",
  fallback: undefined,
  otherwise: "aic",
  only: { method: ["kernel"] },
  parse(name, cells) {
    const words = cells.map(textOf).join(" ").toLowerCase();
    if (words === "aic") return undefined;
    const numbers = /\d/.test(words) ? widths.parse(name, cells) : [];
    if (numbers.length > 1) return numbers.join(" ");
    throw wrongInput(
      name,
      'give "aic", fixed bandwidths like "0.04 0.06", or local ones like "0.03 0.02 0.2".',
    );
  },
};

export const fitOptions = {
  factors: numberOption({
    help: "The number of factors.",
    default: 3,
    whole: true,
    min: 1,
    max: MOST_FACTORS,
  }),
  method: choiceOption(["kernel", "spline"], {
    help: "How the factors are smoothed.",
    default: "kernel",
  }),
  bandwidth: bandwidthOption,
  grid: numbersOption({
    help: "The points of the grid in moneyness and in maturity. A narrow bandwidth adds more.",
    default: [25, 25],
    whole: true,
    min: 3,
    max: MOST_POINTS,
    most: 2,
    only: { method: ["kernel"] },
  }),
  knots: numbersOption({
    help: "The knots of the cubic splines in moneyness and in maturity, the ends included.",
    default: [8, 6],
    whole: true,
    min: 2,
    max: 16,
    most: 2,
    only: { method: ["spline"] },
  }),
  starts: numberOption({
    help: "The number of starts, of which the best is kept.",
    default: 5,
    whole: true,
    min: 1,
    max: 50,
  }),
  shrinkage: numberOption({
    help: "How strongly thin days and empty corners are steadied. 0 is the plain least squares of the papers.",
    default: 1,
    min: 0,
    max: 100,
  }),
};

export function refuseTooManyDays(days: number, gridPoints: number): void {
  const most = Math.min(MOST_DAYS, Math.floor(MOST_SUMS / gridPoints));
  if (days > most)
    throw wrongInput(
      "quotes",
      `found ${counted(days, "day")}, but on this grid the limit is ${counted(most, "day")}.`,
    );
}

/** Also refuses a number of days that does not suit the settings. */
export function dsfmSettings(settings: Settings<typeof fitOptions>, days: number): DsfmSettings {
  const { factors, method, starts, shrinkage } = settings;
  const points = method === "kernel" ? settings.grid : settings.knots;
  if (days < factors + 2) {
    throw wrongInput(
      "quotes",
      `there are usable quotes on ${counted(days, "day")}, but a fit of ${counted(factors, "factor")} needs ${factors + 2}.`,
    );
  }
  const [across, along] = [points[0], points[points.length - 1]];
  // A spline has a sum with each of the 25 up to itself that it overlaps.
  refuseTooManyDays(days, method === "kernel" ? across * along : 25 * (across + 2) * (along + 2));
  const [moneyness, shortest, longest = shortest] =
    settings.bandwidth?.split(" ").map(Number) ?? [];
  const bandwidth = settings.bandwidth ? { moneyness, shortest, longest } : undefined;
  return { factors, method, bandwidth, points, starts, shrinkage };
}
