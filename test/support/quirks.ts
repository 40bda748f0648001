import { readdirSync } from "node:fs";
import { join } from "node:path";

/** Where a method rightly differs from what the conformance suite assumes. */
export interface Quirks {
  /** Groups of arguments whose rows belong together. */
  paired?: string[][];
  /** Messy forms that change the meaning of this data, each with the reason. */
  unfit?: [forms: RegExp, reason: string][];
  /** For a result that follows its input's layout. */
  compare?(messy: any[][], clean: any[][], form: string): void;
  /** For options that the suite's own trial values do not reach: other values, options or first range. */
  probes?: Record<string, { values?: unknown[]; with?: string[]; data?(range: any[][]): any[][] }>;
  takesOneRow?: boolean;
  /** Whether this is the right answer for constant data, where there is one. */
  ofConstant?(result: any[][]): boolean;
}

const folder = join(__dirname, "../methods/quirks");
const all = Object.assign(
  {},
  ...readdirSync(folder).map((file) => jest.requireActual(join(folder, file)).quirks),
);

export const quirksOf = (name: string): Quirks => all[name] ?? {};
