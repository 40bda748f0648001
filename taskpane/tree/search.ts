import { distance } from "fastest-levenshtein";
import type { Entry } from "../catalogue";

/** A method, or saved settings of one under their own title. */
export interface Titled extends Entry {
  title: string;
}

/** People type these around what they mean. */
const FILLERS = new Set(
  wordsOf("a an and at by calculate compute do for from how i in my of on the to with"),
);

/** Without accents and endings, so that "prices" is "pricing", and with one spelling of "-ise". */
function wordsOf(text: string): string[] {
  const plain = text
    .normalize("NFD")
    .replace(/\p{M}|['’]s\b/gu, "")
    .toLowerCase();
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).map((word) =>
    word
      .replace(/(?<=..)iz/, "is")
      .replace(/(?<=...)ies$/, "y")
      .replace(/(?<=..[^s])s$/, "")
      .replace(/(?<=....)(e|ing)$/, ""),
  );
}

/** Where a word may be found, with what it counts there. */
function fieldsOf({ method, signature, title }: Titled): [weight: number, words: string[]][] {
  const choices = Object.values(method.options).flatMap((option) =>
    option.reading ? [] : (option.choices ?? []),
  );
  return [
    [6, wordsOf(`${method.name} ${title} ${method.title}`)],
    [4, wordsOf(`${method.keywords} ${method.group}`)],
    [2, wordsOf(signature.description)],
    [1, wordsOf([...choices, ...Object.keys(method.outputs)].join(" "))],
  ];
}

/** How well a word of the method answers one that was typed, from 0 to 1. */
type Likeness = (typed: string, word: string) => number;

const asTyped: Likeness = (typed, word) => (word === typed ? 1 : word.startsWith(typed) ? 0.6 : 0);

/** Also with a slip of the fingers, or with another ending, as in "calibrated". */
const roughly: Likeness = (typed, word) => {
  const slips = typed.length < 5 ? 0 : typed.length < 8 ? 1 : 2;
  const isNear = distance(typed, word) <= slips || (word.length > 3 && typed.startsWith(word));
  return asTyped(typed, word) || (isNear ? 0.5 : 0);
};

function score(entry: Titled, query: string, likeness: Likeness): number {
  const joined = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
  if ([entry.method.name, entry.title].some((whole) => joined(whole) === joined(query)))
    return Number.MAX_VALUE;
  const all = wordsOf(query);
  const meant = all.filter((word) => !FILLERS.has(word));
  const fields = fieldsOf(entry);
  const scores = (meant.length > 0 ? meant : all).map((typed) =>
    Math.max(...fields.flatMap(([weight, words]) => words.map((w) => weight * likeness(typed, w)))),
  );
  // A rough likeness to a mere choice or output is chance.
  if (scores.some((points) => points <= 0.5)) return 0;
  const isItsTask = meant.every((word) => wordsOf(entry.method.group).includes(word));
  return scores.reduce((total, points) => total + points, Number(isItsTask));
}

/** The entries that have every word of the query, best first. Equally good ones keep their order. */
export function search<E extends Titled>(entries: E[], typed: string): E[] {
  // A formula may be pasted whole.
  const query = typed.replace(/^\s*=?\s*qf\.(\w*)(\(.*)?/is, "$1");
  if (wordsOf(query).length === 0) return entries;
  const ranked = (likeness: Likeness): E[] =>
    entries
      .map((entry) => ({ entry, points: score(entry, query, likeness) }))
      .filter(({ points }) => points > 0)
      .sort((a, b) => b.points - a.points)
      .map(({ entry }) => entry);
  const found = ranked(asTyped);
  return found.length > 0 ? found : ranked(roughly);
}
