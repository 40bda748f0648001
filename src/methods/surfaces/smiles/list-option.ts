import { numbersOption, type Option } from "../../../cells/option";

/** Several numbers, with no fixed default. */
export function listOption(
  spec: Omit<Parameters<typeof numbersOption>[0], "default">,
): Option<number[] | undefined> {
  return { ...numbersOption({ ...spec, default: [] }), fallback: undefined };
}

export const ascending = (values: number[] = []): number[] =>
  [...new Set(values)].sort((a, b) => a - b);
