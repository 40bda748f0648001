import { closest } from "fastest-levenshtein";

/** A name without its case and punctuation, so that "Call Bid" and "call_bid" are the same. */
export function nameKey(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#%]+/gu, "");
}

/** Equal for spellings of a firm or a category that a reader would not tell apart. */
export function labelKey(label: string): string {
  return label.normalize("NFKC").replace(/\s+/g, " ").trim().replace(/\.$/, "").toLowerCase();
}

export function findName<T extends string>(given: string, names: readonly T[]): T | undefined {
  return (
    names.find((name) => name === given) ?? names.find((name) => nameKey(name) === nameKey(given))
  );
}

export function nearestName(given: string, names: readonly string[]): string {
  const short = given.toLowerCase().slice(0, 64);
  const begun = short.length > 2 && names.find((name) => name.toLowerCase().startsWith(short));
  if (begun) return begun;
  const lower = names.map((name) => name.toLowerCase());
  return names[lower.indexOf(closest(short, lower))];
}
