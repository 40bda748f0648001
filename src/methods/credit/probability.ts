import { shown } from "../../cells/cell";

export function probabilitySlip(value: number): string | undefined {
  return value > 1 && value < 100
    ? `is not a probability. Write ${shown(value / 100)} or ${value}%.`
    : undefined;
}
