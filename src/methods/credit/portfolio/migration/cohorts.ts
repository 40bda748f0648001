import { shown, wrongInput } from "../../../../cells/cell";
import { dateTextReadings, isoDate } from "../../../../cells/date-text";
import { median } from "../../../../numerics/statistics";
import type { Times } from "./period-column";
import {
  MOST_PERIODS,
  refuseOthers,
  type Migrations,
  type ReadingSettings,
} from "./reading-options";
import { ratingKey, ratingScale, UNRATED } from "./scale";
import { Tally } from "./tally";

// The cohort method: from each firm's ratings over time to its moves over whole periods.

export interface History extends Pick<Times, "dated" | "name"> {
  argument: string;
  firms: Map<string, { time: number; rating: string }[]>;
}

/** Where a period ends. It begins at the boundary before, unless snapshots are missing between. */
interface Boundary {
  time: number;
  follows: boolean;
}

const DAYS_A_MONTH = 365.25 / 12;
const gapsOf = (times: number[]): number[] => times.slice(1).map((time, i) => time - times[i]);
const smallest = (values: number[]): number => values.reduce((a, b) => Math.min(a, b), Infinity);

/** Snapshots give most firms a rating at one step after another. Months differ in length, so steps do a little. */
function areSnapshots({ firms }: History, step: number): boolean {
  const gaps = [...firms.values()].flatMap((records) => gapsOf(records.map(({ time }) => time)));
  return gaps.filter((gap) => gap < 1.5 * step).length > gaps.length / 2;
}

function snapshotBoundaries(times: number[], months: number | undefined): Boundary[] {
  const gaps = gapsOf(times);
  const least = smallest(gaps);
  const step = median(gaps.filter((gap) => gap < 1.5 * least));
  const exact = months === undefined ? 1 : (months * DAYS_A_MONTH) / step;
  const stride = Math.round(exact);
  if (!(Math.abs(exact / stride - 1) < 0.1))
    throw wrongInput(
      "months",
      `the snapshots are about ${Math.round(step)} days apart, so a period must be a multiple of that.`,
    );
  const places = [0];
  gaps.forEach((gap, i) => places.push(places[i] + Math.round(gap / step)));
  const kept = [...times.keys()].filter(
    (i) => (places[times.length - 1] - places[i]) % stride === 0,
  );
  return kept.map((i, b) => ({
    time: times[i],
    follows: b > 0 && places[i] - places[kept[b - 1]] === stride,
  }));
}

/** The ends of calendar periods, such as years, between two days. */
function calendarEnds(first: number, last: number, months: number): number[] {
  const [year, month] = isoDate(first).split("-").map(Number);
  const ends = [];
  for (let next = Math.ceil((12 * year + month) / months) * months; ; next += months) {
    const day = dateTextReadings(`${Math.floor(next / 12)}-${(next % 12) + 1}-1`)?.day_first ?? NaN;
    if (!(day - 1 <= last)) return ends;
    ends.push(day - 1);
  }
}

function actionBoundaries(
  { dated }: History,
  times: number[],
  { months = 12, end }: ReadingSettings,
): Boundary[] {
  const [first, last] = [times[0], end ?? times[times.length - 1]];
  const length = Math.min(Math.ceil(last - first) + 1, MOST_PERIODS + 2);
  const ends = dated
    ? calendarEnds(first, last, months)
    : Array.from({ length }, (_, i) => first + i);
  return ends.map((time, b) => ({ time, follows: b > 0 }));
}

/** In time order, and the distinct times. */
function sortRecords({ argument, firms, name }: History): number[] {
  const times = new Set<number>();
  for (const [firm, records] of firms) {
    records.sort((a, b) => a.time - b.time);
    records.forEach(({ time }, i) => {
      if (time === records[i - 1]?.time)
        throw wrongInput(argument, `${shown(firm)} has two ratings at ${name(time)}. Keep one.`);
      times.add(time);
    });
  }
  return [...times].sort((a, b) => a - b);
}

export function countCohorts(history: History, settings: ReadingSettings): Migrations {
  const { argument, firms, dated, name } = history;
  const { data, start = -Infinity, end = Infinity } = settings;
  if (!dated)
    refuseOthers(
      settings,
      ["data", "id_column", "date_column", "rating_column"],
      "a history without dates",
    );
  const all = sortRecords(history);
  const times = all.filter((time) => time <= end);
  if (times.length < 2) throw wrongInput(argument, "a history needs ratings at two or more dates.");
  const snapshots = data ? data === "snapshots" : areSnapshots(history, smallest(gapsOf(all)));
  // A period that starts on 1 January takes its ratings from 31 December.
  const boundaries = (
    snapshots
      ? snapshotBoundaries(times, settings.months)
      : actionBoundaries(history, times, settings)
  ).filter(({ time }) => time >= start - 1);

  const histories = [...firms.values()];
  const isLeft = (key: string): boolean =>
    histories.some((records) =>
      records.some(
        ({ rating }, i) =>
          i > 0 &&
          ratingKey(records[i - 1].rating) === key &&
          ![key, "", "0"].includes(ratingKey(rating)),
      ),
    );
  const labels = histories.flatMap((records) => records.map(({ rating }) => rating));
  const scale = ratingScale(argument, labels, { ordered: false, isLeft }, settings);
  const inDefault = scale.hasDefault ? scale.names.length - 1 : NaN;
  const tally = new Tally(
    argument,
    scale,
    boundaries.slice(1).map(({ time }) => name(time)),
  );
  for (const records of histories) {
    let [next, latest, before] = [0, UNRATED, UNRATED];
    boundaries.forEach(({ time, follows }, b) => {
      let defaulted = false;
      for (; records[next]?.time <= time; next++) {
        latest = scale.place(records[next].rating);
        defaulted ||= latest === inDefault;
      }
      const now = snapshots && records[next - 1]?.time !== time ? UNRATED : latest;
      if (b > 0 && follows) tally.add(b - 1, before, defaulted ? inDefault : now, 1);
      before = now;
    });
  }
  if (snapshots) {
    const days =
      dated && boundaries.length > 1
        ? smallest(gapsOf(boundaries.map(({ time }) => time)))
        : Infinity;
    const short = `A period is one step between snapshots, about ${days} days. For years, add "months=12".`;
    return tally.finish(
      "snapshots of ratings",
      days < 350 && settings.months === undefined ? [short] : [],
    );
  }
  const until = boundaries.length ? name(boundaries[boundaries.length - 1].time) : "";
  const carried = `Each rating holds until the firm's next, or until ${until}. Mark firms that left the book with NR.`;
  return tally.finish("rating actions", [carried]);
}
