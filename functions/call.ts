import { isError, rowOf, type Value } from "../src/cells/cell";
import { asFailure } from "../src/numerics/failure";
import { runtime } from "../src/runtime/browser";
import { inSlices, overRows, type Steps } from "../src/runtime/slices";

/** An error cell or a rich value, as Excel hands it to a parameter of type any. */
interface HostObject {
  type?: string;
  code?: string;
  basicType?: string;
  basicValue?: string | number | boolean;
}

const isObject = (given: unknown): given is object => typeof given === "object" && given !== null;

function cellFromExcel(given: unknown): unknown {
  if (!isObject(given)) return given;
  const { type, code, basicType, basicValue } = given as HostObject;
  const failed =
    given instanceof CustomFunctions.Error || type === "Error" || basicType === "Error";
  return failed
    ? { error: String(code ?? basicValue ?? "#VALUE!") }
    : (basicValue ?? { error: "#VALUE!" });
}

/** Only the rows that hold one of Excel's objects are copied. */
function* fromExcel(args: unknown[]): Steps<unknown[]> {
  const converted = args.map((arg) => (Array.isArray(arg) ? arg.slice() : cellFromExcel(arg)));
  for (const rows of converted) {
    if (!Array.isArray(rows)) continue;
    yield* overRows(rows.length, rowOf(rows[0]).length || 1, (start, end) => {
      for (let i = start; i < end; i++) {
        const row = rowOf(rows[i]);
        if (row.some(isObject)) rows[i] = row.map(cellFromExcel);
      }
    });
  }
  return converted;
}

function excelError(code: string, message: string | undefined): CustomFunctions.Error {
  const { notAvailable, invalidValue } = CustomFunctions.ErrorCode;
  return new CustomFunctions.Error(code === "#N/A" ? notAvailable : invalidValue, message);
}

function toExcel(value: Value): unknown {
  return isError(value) ? excelError(value.error, value.message) : value;
}

/** The body of every worksheet function. */
export async function call(
  name: string,
  args: unknown[],
  invocation: CustomFunctions.CancelableInvocation,
): Promise<unknown[][]> {
  const controller = new AbortController();
  invocation.onCanceled = () => controller.abort();
  try {
    const { signal } = controller;
    const rows = await runtime.formula(name, await inSlices(fromExcel(args), signal), { signal });
    return rows.map((row) => row.map(toExcel));
  } catch (error) {
    if (controller.signal.aborted) throw excelError("#N/A", "The calculation was cancelled.");
    const { code, message } = asFailure(error);
    throw excelError(code, message);
  }
}
