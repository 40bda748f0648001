import {
  counted,
  isError,
  isMissing,
  listed,
  shown,
  textOf,
  wrongInput,
} from "../../../../cells/cell";
import { wrongCell, type Column, type Table } from "../../../../cells/table";
import type { ReadingSettings } from "./reading-options";

// Puts the ratings that occur in order, and finds those that mean default or no rating.

const MOST_RATINGS = 40;
export const UNRATED = -1;

/** Unlike other names, ratings differ by their signs. */
export const ratingKey = (label: string): string =>
  label.toUpperCase().replace(/[−–]/g, "-").replace(/[\s_]/g, "");

const WITHDRAWN = ["", "NR", "WR", "WD", "N.R.", "WITHDRAWN", "NOTRATED", "UNRATED"];
const DEFAULTS = ["D", "SD", "RD", "DD", "DDD", "DEF", "DEFAULT", "DEFAULTS", "DEFAULTED"];
const GRADES = [
  "AAA",
  "AA",
  "A",
  "BBB|BAA",
  "BB|BA",
  "B",
  "CCC|CAA|CCC/C|CAA-C|CCC-C",
  "CC|CA|CA-C",
  "C",
];
const NOTCHES: Record<string, number> = { "+": 0, "1": 0, "": 1, "2": 1, "-": 2, "3": 2 };

/** On the scales of Standard & Poor's, Moody's and Fitch; NaN for anything else. */
export function agencyRank(label: string): number {
  const [, letters, notch] = /^(.*?)([-+123]?)$/.exec(ratingKey(label)) ?? [];
  const grade = GRADES.findIndex((names) => names.split("|").includes(letters));
  return grade < 0 ? NaN : 3 * grade + NOTCHES[notch];
}

/** A column of ratings or names, with nothing for a missing one. */
export function labelsOf(table: Table, column: Column): string[] {
  return column.cells.map((cell, row) => {
    if (isMissing(cell)) return "";
    if (isError(cell))
      throw wrongCell(table, column, row, "which is an error. Mend that cell first.");
    return textOf(cell);
  });
}

export interface Scale {
  /** Best first, with default last if there is one. */
  names: string[];
  hasDefault: boolean;
  place(label: string): number;
  warnings: string[];
}

/** Numbers, single letters, a letter with a number, or one word with a number, in ascending order. */
function ownOrder(argument: string, labels: string[]): string[] {
  if (labels.every((label) => agencyRank(label) >= 0))
    return labels.toSorted((a, b) => agencyRank(a) - agencyRank(b) || (a < b ? -1 : 1));
  const parts = labels.map((label) => {
    const [, word = "?", digits = "", sign = ""] =
      /^([A-Z]*)(\d+(?:\.\d+)?)?([-+]?)$/.exec(ratingKey(label)) ?? [];
    return { label, word, number: Number(digits), notch: NOTCHES[sign] };
  });
  const lettered = parts.every(({ word }) => /^[A-Z]$/.test(word));
  if (!lettered && parts.some(({ word }) => word === "?" || word !== parts[0].word))
    throw wrongInput(
      argument,
      `the order of the ratings ${listed(labels.map(shown))} is not clear. Correct any slip, or list them in "scale=", best first.`,
    );
  return parts
    .sort((a, b) => a.word.localeCompare(b.word) || a.number - b.number || a.notch - b.notch)
    .map(({ label }) => label);
}

/**
 * `labels` may repeat. They are `ordered` where they head a matrix. `isLeft` says whether any firm
 * moves from a rating to another.
 */
export function ratingScale(
  argument: string,
  labels: string[],
  { ordered, isLeft }: { ordered: boolean; isLeft: (key: string) => boolean },
  { scale, default_rating: given }: ReadingSettings,
): Scale {
  const spelling = new Map<string, string>();
  for (const label of new Set([...(scale ?? []), ...labels]))
    if (!spelling.has(ratingKey(label))) spelling.set(ratingKey(label), label);
  const named = [...(scale ?? []), ...(given ?? [])].map(ratingKey);
  // A blank may arrive as 0.
  const keys = [...spelling.keys()].filter(
    (key) => named.includes(key) || !(WITHDRAWN.includes(key) || key === "0"),
  );
  if (keys.length < 2 || keys.length > MOST_RATINGS) {
    throw wrongInput(
      argument,
      `found ${counted(keys.length, "rating")}${keys.length ? ` (${listed(keys, 6)})` : ""}, but there must be 2 to ${MOST_RATINGS}. Select a matrix of counts, or columns called from and to, or id, date and rating.`,
    );
  }
  // Where the grades go on to E, D is one of them.
  const isGrade = (key: string): boolean =>
    key === "D" && keys.some((other) => /^E[-+\d]?$/.test(other));
  let defaults = given
    ? given.map(ratingKey).filter((key) => key !== "NONE")
    : keys.filter((key) => DEFAULTS.includes(key) && !isGrade(key));
  const absent = defaults.find((key) => !keys.includes(key));
  if (absent !== undefined)
    throw wrongInput(
      "default_rating",
      `${shown(absent)} is not among the ratings ${listed(keys)}.`,
    );
  let live = keys.filter((key) => !defaults.includes(key));
  const unlisted = scale && live.find((key) => !named.includes(key));
  if (unlisted)
    throw wrongInput(
      "scale",
      `it lacks ${shown(spelling.get(unlisted) ?? unlisted)}. List every rating, best first.`,
    );
  if (live.length === 0)
    throw wrongInput(argument, "every rating means default, so nothing migrates.");
  if (!scale && !ordered) live = ownOrder(argument, live);

  const warnings = [];
  const worst = live[live.length - 1];
  if (!given && defaults.length === 0 && (ordered || !(agencyRank(worst) >= 0)) && !isLeft(worst)) {
    [defaults, live] = [[worst], live.slice(0, -1)];
    warnings.push(
      `Nobody leaves ${spelling.get(worst)}, so it is taken as default; default_rating changes that.`,
    );
  }
  if (spelling.has("0") && !keys.includes("0") && keys.some((key) => Number(key) > 0))
    warnings.push(
      "A rating of 0 is taken as a blank. If it is a grade, list it in scale or default_rating.",
    );
  const order = [...live, ...defaults.toSorted().slice(0, 1)];
  const places = new Map<string, number>();
  const placeOf = (key: string): number =>
    defaults.includes(key) ? live.length : live.indexOf(key);
  return {
    names: order.map((key) => spelling.get(key) ?? key),
    hasDefault: defaults.length > 0,
    place: (label) =>
      places.get(label) ?? places.set(label, placeOf(ratingKey(label))).get(label) ?? UNRATED,
    warnings,
  };
}
