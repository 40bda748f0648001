import { isError, type Value } from "../src/cells/cell";
import type { ColumnSurvey, TableSurvey } from "../src/cells/survey";

/** To a number of significant digits, but never rounded within the whole part. */
export function formatValue(value: Value, digits = 5): string {
  if (isError(value)) return value.error;
  if (typeof value !== "number") return String(value);
  const size = Math.abs(value);
  const text =
    size !== 0 && (size < 1e-4 || size >= 1e12)
      ? value.toExponential(digits - 2)
      : value.toLocaleString(
          "en-US",
          size >= 10 ** (digits - 1)
            ? { maximumFractionDigits: 0 }
            : { maximumSignificantDigits: digits },
        );
  return text.replace(/^-/, "−");
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function labelOf(name: string): string {
  return name.length === 1 ? name : capitalised(name.replaceAll("_", " "));
}

/** A message as it stands under the field of its argument, which it need not name there. */
export function underField(argument: string, message: string): string {
  return capitalised(message.replace(new RegExp(`^${argument}: `), ""));
}

export function columnTitle({ across }: TableSurvey, { name, position }: ColumnSurvey): string {
  return name || `${across ? "Row" : "Column"} ${position}`;
}
