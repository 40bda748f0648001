import type { Loaders } from "../../method";

export const portfolio: Loaders = {
  CREDIT_VAR: async () => (await import("./credit-var")).creditVar,
  DEFAULT_CORRELATION: async () => (await import("./default-correlation")).defaultCorrelationMethod,
  RATING_MIGRATION: async () => (await import("./rating-migration")).ratingMigration,
};
