import type { ModelFormat } from "../model-format";

/** Every kind of model that `MODEL` can open. */
export const FORMATS: ModelFormat<unknown>[] = [];
