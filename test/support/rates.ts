import { mean } from "../../src/numerics/statistics";

export const repeat = <T>(count: number, draw: (i: number) => T): T[] =>
  Array.from({ length: count }, (_, i) => draw(i));

export const rateOf = (events: boolean[]) => mean(events.map(Number));

/** Three standard errors of the share of `count` trials in which an event of this chance happens. */
export const chanceError = (chance: number, count: number) =>
  3 * Math.sqrt((chance * (1 - chance)) / count);
