import {
  BaseFunction,
  FormulaDataModel,
  IFormulaRuntimeService,
  IFunctionService,
  type BaseReferenceObject,
  type BaseValueObject,
} from "@univerjs/engine-formula";
import type { IRange } from "@univerjs/presets";
import type { Grid } from "./grid";
import { gridValue } from "./grid-values";

// Univer lacks A1#. Entered formulas are rewritten to ANCHORARRAY(A1), which is implemented here.

type SpillAt = (
  unitId: string,
  sheetId: string,
  row: number,
  column: number,
) => IRange | null | undefined | void;

class AnchorArray extends BaseFunction {
  override minParams = 1;
  override maxParams = 1;
  override needsReferenceObject = true;

  constructor(private readonly spillAt: SpillAt) {
    super("ANCHORARRAY");
  }

  override calculate(argument: BaseValueObject): BaseValueObject {
    if (!argument.isReferenceObject()) return gridValue({ error: "#REF!" });
    const reference = argument as unknown as BaseReferenceObject;
    const { startRow, startColumn } = reference.getRangePosition();
    const spill = this.spillAt(
      reference.getUnitId(),
      reference.getSheetId(),
      startRow,
      startColumn,
    );
    const first = reference.toArrayValueObject().get(0, 0) ?? gridValue({ error: "#REF!" });
    if (!spill) return first;
    const anchor = reference.getRangeData();
    reference.setRangeData({
      ...anchor,
      endRow: anchor.startRow + spill.endRow - spill.startRow,
      endColumn: anchor.startColumn + spill.endColumn - spill.startColumn,
    });
    const values = reference.toArrayValueObject(false);
    reference.setRangeData(anchor);
    return first.isError() && first.getValue() !== "#N/A" ? first : values;
  }
}

export function rewriteSpillReferences(formula: string): string {
  return formula.replace(
    /"[^"]*"|((?:(?:'(?:[^']|'')+'|[\w.]+)!)?\$?[A-Z]{1,3}\$?\d+)#/gi,
    (whole, cell?: string) => (cell ? `ANCHORARRAY(${cell})` : whole),
  );
}

function rewriteCells(data: unknown): void {
  if (typeof data !== "object" || data === null) return;
  if ("f" in data && typeof data.f === "string") data.f = rewriteSpillReferences(data.f);
  else Object.values(data).forEach(rewriteCells);
}

export function supportSpillReferences({ univer, univerAPI }: Grid): void {
  const injector = univer.__getInjector();
  const spillAt: SpillAt = (unitId, sheetId, row, column) =>
    injector.get(IFormulaRuntimeService).getUnitArrayFormula()[unitId]?.[sheetId]?.[row]?.[
      column
    ] ?? injector.get(FormulaDataModel).getArrayFormulaRange()[unitId]?.[sheetId]?.[row]?.[column];
  injector.get(IFunctionService).registerExecutors(new AnchorArray(spillAt));
  univerAPI.addEvent(univerAPI.Event.BeforeCommandExecute, ({ id, params }) => {
    if (id === "sheet.command.set-range-values")
      rewriteCells((params as { value?: unknown }).value);
  });
}
