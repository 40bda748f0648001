import type { Entry } from "../catalogue";

/** They stand first in the tree, and first among equally good matches of a search. */
const MAIN = ["VAR_COPULA", "SPD", "STABLEFIT", "DSFM_FIT", "SVM_FIT", "DEA"];

export function mainMethods<E extends Entry>(entries: E[]): E[] {
  return MAIN.flatMap((name) => entries.filter(({ method }) => method.name === name));
}

export function mainFirst<E extends Entry>(entries: E[]): E[] {
  return [...new Set([...mainMethods(entries), ...entries])];
}
