import fc from "fast-check";
import { Failure } from "../../src/numerics/failure";

/** QF_FUZZ=50 tries fifty times as many cases, from that seed. */
const DEPTH = Number(process.env.QF_FUZZ ?? 1);

export const runs = (count: number) => ({ seed: DEPTH, numRuns: DEPTH * count });

/** Texts made of the given pieces, which reach deeper into a parser than any characters would. */
export const textOf = (...pieces: string[]) =>
  fc.string({ unit: fc.constantFrom(...pieces), maxLength: 24, size: "medium" });

export const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);

/** Throws again unless the error is one of ours, in words. */
export function refusal(error: unknown): undefined {
  if (!(error instanceof Failure) || /NaN|undefined|\[object|unexpectedly/.test(error.message))
    throw error;
  return undefined;
}

export function unlessRefused<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    return refusal(error);
  }
}
