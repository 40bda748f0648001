import { counted, isError, type Range } from "../../cells/cell";
import type { Watch } from "../../runtime/task";
import { addressOf, cellCount } from "../address";
import { awaitResults, isCalculating } from "../calculation";
import { qfFunctionsIn, referencesIn, withPlainNames } from "../formula-text";
import { findFormulas, type FormulaCell } from "../scan";
import type { Area, Workbook } from "../workbook";
import { cellKey, MOST_CELLS_AT_ONCE, MOST_FROZEN_CELLS, type Target } from "./format";

/** Something that would still need QF after freezing. */
export interface Obstacle {
  address: string;
  area?: Area;
  reason: string;
}

/** Errors that are results. Excel's others say that there is none, and cannot be typed in. */
const RESULTS = ["#N/A", "#VALUE!", "#DIV/0!", "#NUM!", "#REF!", "#NULL!"];

function faultOf(values: Range): string | undefined {
  const fault = values.flat().find((cell) => isError(cell) && !RESULTS.includes(cell.error));
  if (!isError(fault)) return undefined;
  if (isCalculating(fault)) return "It is still calculating.";
  return `It shows ${fault.error} instead of a result.${fault.error === "#NAME?" ? " Try Repair first." : ""}`;
}

function spillKeys(formula: string, sheet: string): string[] {
  return formula.includes("#")
    ? referencesIn(formula, sheet)
        .filter(({ spill }) => spill)
        .map(({ area }) => cellKey(area))
    : [];
}

/** What freezing would change, and what it would have to leave. Changes nothing. */
export async function planFreeze(
  workbook: Workbook,
  patience: number,
  watch: Watch,
): Promise<{ targets: Target[]; obstacles: Obstacle[] }> {
  const isOurs = (formula: string): boolean => qfFunctionsIn(formula).length > 0;
  const found = await findFormulas(
    workbook,
    (formula) => isOurs(formula) || spillKeys(formula, "").length > 0,
    watch,
  );
  const ours = found.filter(({ formula }) => isOurs(formula));
  const cells = ours.map(({ cell }) => cell);
  await awaitResults(workbook, cells, patience, watch);
  const locked = await workbook.protectedSheets();
  const names = await workbook.definedNames();

  const obstacles: Obstacle[] = [];
  const frozen = new Map<string, Target>();
  const staying: FormulaCell[] = [];
  const leave = (item: FormulaCell, reason: string): void => {
    frozen.delete(cellKey(item.cell));
    obstacles.push({ address: addressOf(item.cell), area: item.cell, reason });
    staying.push(item);
  };
  let room = MOST_CELLS_AT_ONCE;
  const areas = (await workbook.spills(cells)).map((area) =>
    cellCount(area) <= MOST_FROZEN_CELLS && (room -= cellCount(area)) >= 0 ? area : undefined,
  );
  const contents = await workbook.inspect(areas.map((area, i) => area ?? cells[i]));
  ours.forEach((item, i) => {
    const [area, { values }] = [areas[i], contents[i]];
    const fault = faultOf(values);
    if (locked.includes(item.cell.sheet)) leave(item, "Its sheet is protected.");
    else if (fault) leave(item, fault);
    else if (!area)
      leave(
        item,
        `QF freezes ${counted(MOST_FROZEN_CELLS, "cell")} of one formula, and ${counted(MOST_CELLS_AT_ONCE, "cell")} at a time.`,
      );
    else frozen.set(cellKey(area), { area, formula: withPlainNames(item.formula), values });
  });

  // A formula or a name that is not rewritten needs the spills that it uses to stay.
  const byCell = new Map(ours.map((item) => [cellKey(item.cell), item]));
  const keepSpills = (formula: string, sheet: string, user: string): void => {
    for (const key of spillKeys(formula, sheet))
      if (frozen.has(key))
        leave(byCell.get(key) as FormulaCell, `Its spill is used with # by ${user}.`);
  };
  for (const { name, formula, sheet = "" } of names) {
    if (isOurs(formula))
      obstacles.push({
        address: name,
        reason: "This defined name calls QF, and has no cell to hold a value.",
      });
    keepSpills(formula, sheet, `the defined name ${name}`);
  }
  const users = found.filter(({ cell }) => !byCell.has(cellKey(cell)));
  for (const item of users) if (locked.includes(item.cell.sheet)) staying.push(item);
  // The list grows while it is gone through.
  for (const { formula, cell } of staying)
    keepSpills(formula, cell.sheet, `${addressOf(cell)}, which cannot be changed`);

  const rewritten = users
    .filter(({ formula, cell }) => spillKeys(formula, cell.sheet).some((key) => frozen.has(key)))
    .map(({ cell, formula }) => ({ area: cell, formula }));
  return { targets: [...frozen.values(), ...rewritten], obstacles };
}
