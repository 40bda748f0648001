import { svmFormat } from "../credit/svm-format";
import type { ModelFormat } from "../model-format";
import { dsfmFormat } from "../surfaces/dsfm-format";

/** Every kind of model that `MODEL` can open. */
export const FORMATS: ModelFormat<unknown>[] = [dsfmFormat, svmFormat];
