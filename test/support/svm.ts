import { exampleSample } from "../../src/methods/credit/example-firms";
import reference from "../reference/svm.json";
import { column, records, run } from "./run";

export const { x } = reference;
export const y = column(reference.y);
export const { ratios, defaults } = exampleSample(300);
export const FIXED = "c=1; gamma=0.1";

export const fit = (...args) => run("SVM_FIT", ...args);
export const table = async (output, given, flags, options = FIXED) =>
  records(await fit(given, flags, `${options}; output=${output}`));
export const rate = async (...args) => records(await run("SVM_RATE", ...args));
export const scoresOf = async (given, flags, options) =>
  (await rate(await fit(given, flags, options), given)).map(({ score }) => score);
export const widest = (found, expected) => {
  expect(found).toHaveLength(expected.length);
  return Math.max(...found.map((score, i) => Math.abs(score - expected[i])));
};
