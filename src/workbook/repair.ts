import { isError, type Cell } from "../cells/cell";
import { nearestName } from "../cells/names";
import { METHOD_NAMES } from "../methods/registry";
import type { Watch } from "../runtime/task";
import { addressOf } from "./address";
import { awaitResults } from "./calculation";
import { qfFunctionsIn, withPlainNames } from "./formula-text";
import type { Obstacle } from "./frozen/plan";
import { findFormulas, type FormulaCell } from "./scan";
import type { Workbook } from "./workbook";

export interface Repaired {
  /** How many QF formulas the workbook has. */
  formulas: number;
  repaired: number;
  left: Obstacle[];
}

/** Seconds. A name that Excel cannot bind fails at once, so a long fit need not be waited for. */
const PATIENCE = 3;

const isUnbound = (value: Cell): boolean => isError(value) && value.error === "#NAME?";

/** Enters again the QF formulas that Excel shows as #NAME? or under their names in the file. */
export async function repair(workbook: Workbook, watch: Watch): Promise<Repaired> {
  const found = await findFormulas(workbook, (formula) => qfFunctionsIn(formula).length > 0, watch);
  const locked = await workbook.protectedSheets();
  const left: Obstacle[] = [];
  const leave = ({ cell }: FormulaCell, reason: string): void =>
    void left.push({ address: addressOf(cell), area: cell, reason });
  const broken: FormulaCell[] = [];
  for (const item of found) {
    const disguised = withPlainNames(item.formula).toUpperCase() !== item.formula.toUpperCase();
    if (!disguised && !isUnbound(item.value)) continue;
    const unknown = qfFunctionsIn(item.formula).find((name) => !METHOD_NAMES.includes(name));
    if (unknown) {
      const nearest = nearestName(unknown, METHOD_NAMES);
      leave(
        item,
        `This QF has no QF.${unknown.slice(0, 64)}. Update QF, or did you mean QF.${nearest}?`,
      );
    } else if (locked.includes(item.cell.sheet)) leave(item, "Its sheet is protected.");
    else broken.push(item);
  }
  watch.signal?.throwIfAborted();
  await workbook.enter(
    broken.map(({ cell, formula }) => [cell, [[{ formula: withPlainNames(formula) }]]]),
  );
  const cells = broken.map(({ cell }) => cell);
  await awaitResults(workbook, cells, PATIENCE, watch);
  const contents = await workbook.inspect(cells);
  const failed = broken.filter((_, i) => isUnbound(contents[i].values[0][0]));
  for (const item of failed)
    leave(
      item,
      "It still shows #NAME?. Look for a misspelt name in it or in its inputs, or clear Office's add-in cache.",
    );
  return { formulas: found.length, repaired: broken.length - failed.length, left };
}
