import { counted, shown, wrongInput } from "../../../cells/cell";
import { inYears, matches } from "../../../cells/chain-expiry";
import { maturitySlip } from "../../../cells/market-options";
import type { Settings } from "../../../cells/option";
import {
  centralDeviation,
  intervalOf,
  isQuoted,
} from "../../../models/surfaces/smiles/quoted-smile";
import type { SmilePoint, Surface } from "../../../models/surfaces/smiles/smile-point";
import { evenlySpaced, roundStep } from "../../../numerics/elementary";
import { moneynessRule } from "../quote-input";
import { marketAt, type DaySmiles } from "./day-smiles";
import { ascending, listOption } from "./list-option";

// The points at which a surface is shown.

export const gridOptions = {
  maturities: listOption({
    help: "The maturities of the tables, in years.",
    otherwise: "the expiries",
    above: 0,
    slip: maturitySlip,
    most: 400,
  }),
  moneyness: listOption({
    help: "The strikes of the tables, over the forward.",
    otherwise: "round steps over the quotes",
    ...moneynessRule,
    most: 1000,
  }),
  strikes: listOption({
    help: "The strikes of the tables, in place of the moneyness.",
    otherwise: "those of the moneyness",
    above: 0,
    most: 1000,
  }),
};

type GridSettings = Settings<typeof gridOptions>;

export interface GridPoint {
  maturity: number;
  moneyness: number;
  strike: number;
  /** It lies beyond the quoted strikes, or before the first expiry. */
  extrapolated: boolean;
  smile?: SmilePoint;
}

/** A row for each maturity. */
export type PointGrid = GridPoint[][];

const MOST_POINTS = 50_000;
const DAY = 1 / 365;

/** Years of 360 days may put the last expiry a little later than the chain has it. */
export function refuseBeyondLastExpiry(
  argument: string,
  maturity: number,
  { smiles }: DaySmiles,
): void {
  const last = smiles[smiles.length - 1].maturity;
  if (maturity > last && !matches(last, maturity))
    throw wrongInput(
      argument,
      `${shown(maturity)} is beyond the chain's last expiry, ${inYears(last)}.`,
    );
}

/** The quoted moneyness, up to three deviations of the last expiry from the forward. */
export function shownRange({ smiles }: DaySmiles): [number, number] {
  const ends = smiles.flatMap(({ moneyness }) => [moneyness[0], moneyness[moneyness.length - 1]]);
  const [lowest, highest] = [Math.min(...ends), Math.max(...ends)];
  const reach = Math.exp(3 * centralDeviation(smiles[smiles.length - 1]));
  const [from, to] = [Math.max(lowest, 1 / reach), Math.min(highest, reach)];
  return from < to ? [from, to] : [lowest, highest];
}

function roundMoneyness(day: DaySmiles): number[] {
  const [from, to] = shownRange(day);
  const step = roundStep((to - from) / 16);
  const [first, last] = [Math.ceil(from / step - 1e-9), Math.floor(to / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, i) =>
    Number(((first + i) * step).toPrecision(10)),
  );
}

/** `at` gives a row's moneyness, or with `inStrikes` its strikes. */
export function gridOf(
  day: DaySmiles,
  surface: Surface,
  maturities: number[],
  at: (maturity: number) => number[],
  inStrikes = false,
): PointGrid {
  const columns = new Map<number, GridPoint[]>();
  const grid = maturities.map((maturity) => {
    const { forward } = marketAt(day, maturity);
    const early = maturity < day.smiles[0].maturity && !matches(day.smiles[0].maturity, maturity);
    return at(maturity).map((x) => {
      const [moneyness, strike] = inStrikes ? [x / forward, x] : [x, x * forward];
      const extrapolated = early || !isQuoted(day.smiles, moneyness, maturity);
      const point: GridPoint = { maturity, moneyness, strike, extrapolated };
      columns.set(moneyness, [...(columns.get(moneyness) ?? []), point]);
      return point;
    });
  });
  for (const [moneyness, points] of columns) {
    const smiles = surface(
      moneyness,
      points.map(({ maturity }) => maturity),
    );
    points.forEach((point, j) => (point.smile = smiles[j]));
  }
  return grid;
}

/** Local volatility jumps at each expiry, so its table has rows on both sides, and one halfway. */
function localMaturities({ smiles }: DaySmiles): number[] {
  return smiles.flatMap(({ maturity }, j) => {
    const start = smiles[j - 1]?.maturity ?? 0;
    const gap = maturity - start;
    return [start + Math.min(DAY / 2, gap / 20), start + gap / 2, maturity];
  });
}

/** Densest at the money, and out to six deviations of the next expiry. */
function localMoneyness({ smiles }: DaySmiles, maturity: number): number[] {
  const deviation = centralDeviation(smiles[intervalOf(smiles, maturity).index]);
  return Array.from(evenlySpaced(-2.5, 2.5, 41), (u) => Math.exp(deviation * Math.sinh(u)));
}

/** The grids of the implied and of the local volatility. They differ only in their defaults. */
export function surfaceGrids(
  day: DaySmiles,
  surface: Surface,
  settings: GridSettings,
  hasWings: boolean,
): { implied: PointGrid; local: PointGrid; inStrikes: boolean } {
  const inStrikes = settings.strikes !== undefined;
  if (inStrikes && settings.moneyness)
    throw wrongInput("strikes", 'they stand in place of "moneyness". Give one or the other.');
  const given = ascending(settings.strikes ?? settings.moneyness);
  const across = given.length ? given : roundMoneyness(day);
  const asked = ascending(settings.maturities);
  asked.forEach((maturity) => refuseBeyondLastExpiry("maturities", maturity, day));
  const terms = asked.length ? asked : day.smiles.map(({ maturity }) => maturity);
  if (terms.length * across.length > MOST_POINTS) {
    throw wrongInput(
      "maturities",
      `the grid has ${counted(terms.length * across.length, "point")}, but the limit is ${counted(MOST_POINTS, "point")}.`,
    );
  }
  const implied = gridOf(day, surface, terms, () => across, inStrikes);
  const own = hasWings && given.length === 0;
  const local =
    asked.length && !own
      ? implied
      : gridOf(
          day,
          surface,
          asked.length ? asked : localMaturities(day),
          (maturity) => (own ? localMoneyness(day, maturity) : across),
          inStrikes,
        );
  return { implied, local, inStrikes };
}
