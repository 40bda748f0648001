import { isError, type Value } from "../src/cells/cell";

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
