import { counted, wrongInput, type Range } from "../../cells/cell";
import { levelOption } from "../../cells/market-options";
import { numberOption, type Option } from "../../cells/option";
import {
  bestLags,
  fitVectorAr,
  lagScores,
  mostLags,
  usualMostLags,
  type Criterion,
  type LagScores,
  type Trend,
  type VectorAr,
} from "../../models/series/vector-ar";
import { normalQuantile } from "../../numerics/normal";
import { Random } from "../../numerics/random";
import { rounded, weekday } from "../example-data";

// What the methods that fit a vector autoregression have in common.

export const MOST_LAGS = 60;
const MOST_REGRESSORS = 300;

export function lagsOption(otherwise: string): Option<number | undefined> {
  const help = "The number of lags in the autoregression.";
  return numberOption({ help, otherwise, whole: true, min: 1, max: MOST_LAGS });
}

export const intervalOption: Option<number> = {
  ...numberOption({
    help: "The confidence level of the intervals. A value under 0.5 means one minus it.",
    default: 0.95,
    above: 0,
    below: 1,
  }),
  parse(name, cells) {
    const levels = levelOption.parse(name, cells);
    if (levels.length > 1) throw wrongInput(name, `give one value, not ${levels.length}.`);
    return levels[0];
  },
};

/** The standard errors on each side of a normal interval. */
export function intervalWidth(level: number): number {
  return -normalQuantile((1 - level) / 2);
}

export interface LagChoice {
  lags?: number;
  most?: number;
  criterion: Criterion;
  trend: Trend;
}

/** With the given lags, or the best. `argument` is blamed for too few observations. */
export function fitWithLags(
  argument: string,
  series: Float64Array[],
  { lags, most, criterion, trend }: LagChoice,
): { model: VectorAr; scores: LagScores[] } {
  const [count, length] = [series.length, series[0].length];
  const possible = Math.min(mostLags(length, count, trend, 2), Math.floor(MOST_REGRESSORS / count));
  const data = `${counted(length, "observation")} of ${counted(count, "series", "series")}`;
  if (possible < 1)
    throw wrongInput(
      argument,
      `found ${data}, too few for an autoregression. Use a longer history.`,
    );
  for (const [name, wanted] of Object.entries({ lags, max_lags: most })) {
    if (wanted !== undefined && wanted > possible)
      throw wrongInput(name, `${wanted} is too many for ${data}. Use at most ${possible}.`);
  }
  const scores = lagScores(series, most ?? usualMostLags(length, count, trend), trend);
  return { model: fitVectorAr(series, lags ?? bestLags(scores, criterion), trend), scores };
}

export function gapWarnings(inside: number): string[] {
  return inside
    ? [`Left out ${counted(inside, "row")} with a gap, so some steps span more than one period.`]
    : [];
}

/** Three made-up series with two lags, in which the level leads the slope. */
export function exampleSeries(): Range {
  const random = new Random(11);
  const rows: Range = [["date", "Level", "Slope", "Curve"]];
  let [level, slope, curve, before] = [0, 0, 0, 0];
  for (let day = 0; day < 250; day++) {
    const common = random.normal();
    [level, slope, curve, before] = [
      0.99 * level + 0.1 * common,
      0.3 * level - 0.25 * before + 0.6 * slope + 0.04 * (random.normal() - common),
      0.5 * curve + 0.03 * random.normal(),
      level,
    ];
    rows.push([weekday(day), ...[level, slope, curve].map((value) => rounded(value, 4))]);
  }
  return rows;
}
