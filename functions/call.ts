import { isError, type Value } from "../src/cells/cell";
import { asFailure } from "../src/numerics/failure";
import { runtime } from "../src/runtime/browser";

/** An error cell or a rich value, as Excel hands it to a parameter of type any. */
interface HostObject {
  type?: string;
  code?: string;
  basicType?: string;
  basicValue?: string | number | boolean;
}

function fromExcel(given: unknown): unknown {
  if (Array.isArray(given)) return given.map(fromExcel);
  if (typeof given !== "object" || given === null) return given;
  const { type, code, basicType, basicValue } = given as HostObject;
  const failed =
    given instanceof CustomFunctions.Error || type === "Error" || basicType === "Error";
  return failed
    ? { error: String(code ?? basicValue ?? "#VALUE!") }
    : (basicValue ?? { error: "#VALUE!" });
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
    const rows = await runtime.formula(name, args.map(fromExcel), { signal: controller.signal });
    return rows.map((row) => row.map(toExcel));
  } catch (error) {
    if (controller.signal.aborted) throw excelError("#N/A", "The calculation was cancelled.");
    const { code, message } = asFailure(error);
    throw excelError(code, message);
  }
}
