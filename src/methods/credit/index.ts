import type { Loaders } from "../method";
import { portfolio } from "./portfolio";

export const credit: Loaders = {
  SVM_FIT: async () => (await import("./svm-fit")).svmFit,
  SVM_RATE: async () => (await import("./svm-rate")).svmRate,
  SVM_SELECT: async () => (await import("./svm-select")).svmSelect,
  RATING_POWER: async () => (await import("./rating-power")).ratingPowerMethod,
  FINANCIAL_RATIOS: async () => (await import("./financial-ratios")).financialRatios,
  BASEL_CAPITAL: async () => (await import("./basel-capital")).baselCapitalMethod,
  ...portfolio,
};
