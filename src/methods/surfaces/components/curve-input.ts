import { counted, wrongInput, type Range } from "../../../cells/cell";
import { CHAIN_ROLES } from "../../../cells/chain-columns";
import { nameKey } from "../../../cells/names";
import { quoteOptions } from "../../../cells/quotes";
import { seriesOptions } from "../../../cells/series";
import { readTable } from "../../../cells/table";
import {
  covering,
  dailyCurves,
  usableStrings,
  usualMaturities,
  usualRange,
} from "../../../models/surfaces/components/panel-curves";
import type { Filters } from "../../../models/surfaces/filters";
import type { Panel } from "../../../models/surfaces/panel";
import { evenlySpaced } from "../../../numerics/elementary";
import type { Job } from "../../../numerics/job";
import type { Input } from "../../define";
import { rounded } from "../../example-data";
import { moneynessRule, readQuotes, sift, usedPanel } from "../quote-input";
import { ascending } from "../smiles/list-option";
import { readCurveTable, type Curves } from "./curve-table";
import type { PcaSettings } from "./pca-options";

/** Options in their last week are left out, as in Benko and Härdle (2005). */
const FILTERS: Filters = { maturity: [7 / 365, 100], moneyness: [0, 20], volatility: [0.005, 5] };
const QUOTE_HEADERS = [...CHAIN_ROLES.strike[1], "moneyness"];
const NARROWEST = 0.03;
/** The default number of points of a smile, as a list of values and as a function. */
const POINTS = { plain: 5, functional: 21 };

type Name = keyof PcaSettings;
const onlyIn = (own: object, other: object): Name[] =>
  Object.keys(own).filter((name) => !(name in other)) as Name[];
const FOR_QUOTES: Name[] = [...onlyIn(quoteOptions, seriesOptions), "maturities"];
const FOR_CURVES: Name[] = [...onlyIn(seriesOptions, quoteOptions), "groups", "group_column"];

export const curveInput: Input<Curves | Panel, PcaSettings> = {
  read(argument: string, range: Range, settings) {
    const { columns } = readTable(argument, range, settings);
    const quoted =
      (settings.strike_column ?? settings.moneyness_column) !== undefined ||
      columns.some(({ name }) => QUOTE_HEADERS.includes(nameKey(name)));
    const idle = (quoted ? FOR_CURVES : FOR_QUOTES).find((name) => settings[name] !== undefined);
    if (idle) {
      const form = quoted
        ? "option quotes"
        : "a curve in each row, as it has no column of strikes or moneyness";
      throw wrongInput(idle, `it has no meaning here. The data is read as ${form}.`);
    }
    if (!quoted) return readCurveTable(argument, range, settings);
    return usedPanel(sift(readQuotes(argument, range, settings), FILTERS)).panel;
  },
  describe: (data) =>
    "dates" in data
      ? `${counted(data.moneyness.length, "quote")} on ${counted(data.dates.length, "day")}`
      : [
          `${counted(data.groups[0].curves.length, "curve")} of ${counted(data.names.length, "point")}`,
          ...(data.groups.length > 1 ? [counted(data.groups.length, "group")] : []),
          ...(data.skipped ? [`${counted(data.skipped, "curve")} with gaps`] : []),
        ].join(", "),
};

/** Each day's smiles at fixed maturities. */
export function panelCurves(
  panel: Panel,
  settings: PcaSettings,
  functional: boolean,
  job: Job,
): Curves {
  const all = usableStrings(panel);
  const [low, high] = usualRange(all);
  if (!settings.points && !(high - low > NARROWEST))
    throw wrongInput(
      "data",
      'the expiries share too little moneyness around 1 for a smile. Give "points=".',
    );
  const points = settings.points
    ? ascending(settings.points)
    : Array.from(evenlySpaced(low, high, POINTS[functional ? "functional" : "plain"]), (x) =>
        rounded(x, 10),
      );
  if (points.length < 2 || !(points[0] > 0) || moneynessRule.slip(points[points.length - 1]))
    throw wrongInput("points", "give two or more strikes over the forward, such as 0.9 1 1.1.");
  const strings = covering(all, points);
  const maturities = settings.maturities
    ? ascending(settings.maturities)
    : usualMaturities(strings);
  if (maturities.length === 0) {
    throw wrongInput(
      "data",
      `no day has expiries on both sides of a usual maturity that reach from a moneyness of ${points[0]} to ${points[points.length - 1]}. Give "maturities=" or "points=".`,
    );
  }
  const daily = dailyCurves(strings, points, maturities, job);
  return {
    points,
    names: points,
    groups: daily.map((curves, m) => ({
      name: maturities[m],
      curves: curves.filter((curve) => curve !== undefined),
      labels: Array.from(panel.dates).filter((_, day) => curves[day]),
    })),
    skipped: daily.flat().filter((curve) => !curve).length,
  };
}
