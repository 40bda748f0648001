import type { Range } from "../cells/cell";

export const SVM_NOTICE =
  "An SVM model contains the ratios of some of the firms that it was fitted to, though not their names. Whoever gets the model can work them out, even with the data deleted.";

export function holdsSvmModel([[first]]: Range): boolean {
  return typeof first === "string" && first.startsWith("QF model: SVM,");
}
