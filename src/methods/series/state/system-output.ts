import type { Cell, Range } from "../../../cells/cell";
import {
  isColumn,
  isUnknown,
  isVariance,
  MATRICES,
  type MatrixName,
  type StartKind,
  type Term,
} from "../../../models/series/state-space/system";
import { writeBlocks } from "./system-blocks";
import type { StatedSystem } from "./system-input";

/** A system as `readSystem` takes it: with these values for its unknowns, or else with their marks. */
export function systemRows(
  { system, series, columns }: Omit<StatedSystem, "data">,
  starts: StartKind[],
  values?: number[],
): Range {
  const cellOf = (term: Term): Cell => {
    if (!isUnknown(term)) return isColumn(term) ? columns[term.column] : term;
    const { name, guess } = system.unknowns[term.unknown];
    const mark = `?${name.replace("?", "")}${guess === undefined ? "" : `=${guess}`}`;
    return values ? values[term.unknown] : mark;
  };
  const isNeeded = (name: MatrixName): boolean =>
    name.startsWith("start")
      ? starts.includes("given")
      : !["state_constant", "intercept"].includes(name) ||
        system.matrices[name][0].some((term) => term !== 0);
  const matrices = MATRICES.filter(isNeeded).map((name): [string, Cell[][]] => {
    const terms = system.matrices[name];
    const isDiagonal =
      isVariance(name) && terms.every((row, i) => row.every((term, j) => i === j || term === 0));
    return [
      name,
      (isDiagonal ? [terms.map((row, i) => row[i])] : terms).map((row) => row.map(cellOf)),
    ];
  });
  return writeBlocks({
    states: [system.states],
    series: [series],
    ...Object.fromEntries(matrices),
    start: [starts],
  });
}
