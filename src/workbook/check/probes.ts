import { isError, shown, type Cell, type Range } from "../../cells/cell";
import { normalCdf } from "../../numerics/normal";
import type { Watch } from "../../runtime/task";
import { addressOf, firstCell } from "../address";
import type { Scratch } from "./scratch";

/** One way in which builds of Excel are known or feared to differ. */
export interface Finding {
  subject: string;
  found: string;
  /** A quirk is something that QF works around, and that its user should know. */
  rating: "good" | "quirk" | "bad";
}

type Reading = [found: string, rating: Finding["rating"]];

/** With these parameters it is the normal distribution function, so a result shows what arrived. */
const normal = (argument: string): string => `=QF.STABLE_CDF(${argument},2,0,${Math.SQRT1_2})`;
const column = (rows: number): null[][] => Array.from({ length: rows }, () => [null]);
const WEB_LIMIT = 10_000;

function isOf(x: number, cell: Cell | undefined): boolean {
  return typeof cell === "number" && Math.abs(cell - normalCdf(x)) < 1e-12;
}

function failed([[first], second]: Range): Reading {
  return [`The formula gave ${[first, ...(second ?? [])].map(shown).join(", ")}.`, "bad"];
}

function blanks(result: Range): Reading {
  const second = result.at(1)?.[0];
  if (isError(second) && second.error === "#N/A") return ["They arrive as blanks.", "good"];
  if (!isOf(0, second)) return failed(result);
  return [
    'They arrive as 0. "Insert formula" guards against that; when you type one, write IF(range="","",range).',
    "quirk",
  ];
}

function guarded(result: Range): Reading {
  return isError(result.at(1)?.[0]) && isOf(1, result[0][0])
    ? ["They arrive as blanks.", "good"]
    : failed(result);
}

function errors(result: Range): Reading {
  if (isOf(1, result[0][0]) && isError(result.at(1)?.[0]) && isOf(2, result.at(2)?.[0]))
    return ["They reach QF, and one cell of a result can fail alone.", "good"];
  if (result.length > 1 || !isError(result[0][0])) return failed(result);
  return [
    `One error cell makes the whole result ${result[0][0].error}. Clear such cells first.`,
    "quirk",
  ];
}

function large(result: Range): Reading {
  if (result.length === WEB_LIMIT + 1 && isOf(1, result[WEB_LIMIT][0]))
    return ["They work.", "good"];
  return [
    `They give ${shown(result[0][0])}. Use "Write values" or a report for large data.`,
    "quirk",
  ];
}

/** Finds out how this Excel hands cells to a function, from what a plain one makes of them. */
export async function probe(scratch: Scratch, watch: Watch): Promise<Finding[]> {
  const put = (...cells: Cell[]): string =>
    addressOf(scratch.put(cells.map((cell) => [cell])), scratch.sheet);
  const probes: [string, (result: Range) => Reading][] = [];
  const ask = (
    subject: string,
    argument: string,
    rows: number,
    read: (result: Range) => Reading,
  ): string => {
    probes.push([subject, read]);
    return addressOf(firstCell(scratch.ask(normal(argument), column(rows))), scratch.sheet);
  };
  const gappy = put(1, null, 2);
  ask("Blank cells", gappy, 3, blanks);
  ask("Guarded blank cells", `IF(${gappy}="","",${gappy})`, 3, guarded);
  ask("Error cells", put(1, { error: "#DIV/0!" }, 2), 3, errors);
  const spill = ask("Numbers stored as text", put("1", "2"), 2, (result) =>
    isOf(2, result.at(1)?.[0]) ? ["They are read as numbers.", "good"] : failed(result),
  );
  ask("References like A1#", `${spill}#`, 2, (result) =>
    isOf(normalCdf(2), result.at(1)?.[0]) ? ["They pass the whole spill.", "good"] : failed(result),
  );
  ask(
    "Ranges of over 10,000 cells",
    put(...new Array<number>(WEB_LIMIT + 1).fill(1)),
    WEB_LIMIT + 1,
    large,
  );
  const results = await scratch.results(watch);
  return probes.map(([subject, read], i) => {
    const [found, rating] = read(results[i]);
    return { subject, found, rating };
  });
}
