import { isoDate } from "../../cells/date-text";
import type { Dsfm } from "../../models/surfaces/dsfm";
import { NoAnswer } from "../../numerics/failure";
import { countBelow } from "../../numerics/statistics";

/** The number of a model's day, or of its last. */
export function dayOf({ dates }: Dsfm, date: number | undefined): number {
  if (date === undefined) return dates.length - 1;
  const day = countBelow(dates, Math.floor(date));
  if (dates[day] === Math.floor(date)) return day;
  const near = Array.from(dates.subarray(Math.max(day - 1, 0), day + 1), isoDate);
  const mend = day === dates.length ? " For later days use DSFM_LOADINGS or DSFM_FORECAST." : "";
  throw new NoAnswer(
    `date: the model has no quotes of ${isoDate(date)}. The nearest are of ${near.join(" and ")}.${mend}`,
  );
}
