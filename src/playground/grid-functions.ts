import {
  BaseFunction,
  FunctionType,
  IDescriptionService,
  IFunctionService,
  SetTriggerFormulaCalculationStartMutation,
  type BaseValueObject,
} from "@univerjs/engine-formula";
import { isError } from "../cells/cell";
import type { Signature } from "../methods/reference";
import type { Runtime } from "../runtime/runtime";
import { BOOK_ID, type Grid } from "./grid";
import { GridCalls, type Place } from "./grid-calls";
import { fromGrid, gridValue, PENDING, toGrid } from "./grid-values";

// Univer's public way to add asynchronous functions runs them one at a time, turns blanks into zeros
// and text into numbers. So this uses its internals, and its version is pinned.

class QfFunction extends BaseFunction {
  override minParams = 0;
  override maxParams = 255;

  constructor(
    private readonly method: string,
    private readonly calls: GridCalls,
  ) {
    super(`QF.${method}`);
  }

  override calculate(...values: BaseValueObject[]): BaseValueObject {
    const args = values.map(fromGrid);
    const waits = args.some((range) =>
      range?.some((row) => row.some((cell) => isError(cell) && cell.error === PENDING)),
    );
    const place = { sheetId: this.subUnitId ?? "", row: this.row, column: this.column };
    const rows = waits ? undefined : this.calls.result(this.method, args, place);
    return rows ? toGrid(rows) : gridValue({ error: PENDING });
  }
}

export function registerFunctions(
  { univer, univerAPI }: Grid,
  runtime: Runtime,
  signatures: Signature[],
): GridCalls {
  const recalculate = (places: Place[]): void => {
    const dirtyRanges = places.map(({ sheetId, row, column }) => ({
      unitId: BOOK_ID,
      sheetId,
      range: { startRow: row, endRow: row, startColumn: column, endColumn: column },
    }));
    void univerAPI.executeCommand(
      SetTriggerFormulaCalculationStartMutation.id,
      { dirtyRanges, forceCalculation: false },
      { onlyLocal: true },
    );
  };
  const calls = new GridCalls(runtime, recalculate);
  const injector = univer.__getInjector();
  injector
    .get(IFunctionService)
    .registerExecutors(...signatures.map(({ id }) => new QfFunction(id, calls)));
  injector.get(IDescriptionService).registerDescriptions(
    signatures.map(({ id, description, parameters }) => ({
      functionName: `QF.${id}`,
      functionType: FunctionType.User,
      description,
      abstract: description,
      functionParameter: parameters.map(({ name, description: detail, optional }) => ({
        name,
        detail,
        example: name,
        require: optional ? 0 : 1,
        repeat: 0,
      })),
    })),
  );
  return calls;
}
