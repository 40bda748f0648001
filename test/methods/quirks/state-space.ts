import type { Quirks } from "../../support/quirks";

/** The rows with numbers, without their dates, which keep the form that they were given in. */
const path = (rows) => rows.filter((row) => typeof row[1] === "number").map((row) => row.slice(1));

function compare(messy, clean, form) {
  expect(messy[0]).toEqual(clean[0]);
  expect(path(messy)).toEqual(/reversed/.test(form) ? path(clean).reverse() : path(clean));
}

const withSecond = (range) =>
  range.map((row, i) => [...row, i ? Math.sin(i) : "other", i ? Math.cos(i * i) : "third"]);

export const quirks: Record<string, Quirks> = {
  KALMAN: {
    compare,
    probes: {
      model: { values: ["smooth_trend"] },
      fixed: { values: ["noise_variance 1"] },
      zeros: { data: (range) => range.with(5, range[5].with(1, 0)) },
      constant: { data: withSecond },
      regressor_columns: { data: withSecond, values: ["other"] },
      response_column: { values: ["date"] },
    },
  },
  PRICE_INDEX: {
    probes: {
      base: { values: ["2015 Q2"] },
      log_columns: { values: ["lot"] },
      characteristic_columns: { values: ["lot floor"] },
      category_columns: { values: ["age"] },
    },
  },
  ADAPTIVE_REGRESSION: {
    compare,
    probes: {
      tuning_window: { with: ["lambda=0.5 2"], values: [5] },
      regressor_columns: { values: ["euro"] },
      response_column: { values: ["euro"] },
    },
  },
};
