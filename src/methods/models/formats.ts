import { svmFormat } from "../credit/svm-format";
import type { ModelFormat } from "../model-format";

/** Every kind of model that `MODEL` can open. */
export const FORMATS: ModelFormat<unknown>[] = [svmFormat];
