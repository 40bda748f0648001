import { counted, notAvailable } from "../../cells/cell";
import { isoDate } from "../../cells/date-text";
import type { Entry } from "../../cells/result";
import { loadingsOn, supportedFactors, type Dsfm } from "../../models/surfaces/dsfm";
import type { Trial } from "../../models/surfaces/fit";
import { gridPoints } from "../../models/surfaces/normalise";
import { supportedMaturities } from "../../models/surfaces/support";
import { defineModelFormat } from "../model-format";
import { dsfmSchema, type StoredDsfm } from "./dsfm-schema";

export const UNSUPPORTED = notAvailable("The model's quotes do not reach this point.");
const NO_BANDWIDTH = notAvailable("Splines have no bandwidth.");

/** Like z1, z2, z3. */
export function numbered(letter: string, count: number): string[] {
  return Array.from({ length: count }, (_, l) => `${letter}${l + 1}`);
}

function trialRow({ factors, bandwidth, explained, aic }: Trial, chosen: boolean): Entry[] {
  const widths = [bandwidth?.moneyness, bandwidth?.shortest, bandwidth?.longest];
  return [factors, ...widths.map((width) => width ?? NO_BANDWIDTH), explained, aic, chosen];
}

function factorRows(model: Dsfm): Entry[][] {
  const none = Array.from({ length: model.factors.count + 1 }, () => UNSUPPORTED);
  return gridPoints(model.grid).map((point, at) => [
    ...point,
    model.weights[at],
    ...(supportedFactors(model, ...point) ?? none),
  ]);
}

export const dsfmFormat = defineModelFormat<StoredDsfm>({
  kind: "DSFM",
  version: 1,
  fittedBy: "DSFM_FIT",
  schema: dsfmSchema,
  size: ({ factors, dates }) =>
    `${counted(factors.count, "factor")}, ${counted(dates.length, "day")}`,
  tables: {
    loadings: {
      help: "The loadings z1, z2, … of each day, oldest first.",
      header: ({ model }) => ["date", ...numbered("z", model.factors.count)],
      rows: ({ model }) =>
        Array.from(model.dates, (date, day) => [date, ...loadingsOn(model, day)]),
    },
    factors: {
      help: "On a grid, the mean log volatility m0 and the factors m1, m2, …, with the weights under which those are orthonormal.",
      header: ({ model }) => [
        "moneyness",
        "maturity",
        "weight",
        "m0",
        ...numbered("m", model.factors.count),
      ],
      rows: ({ model }) => factorRows(model),
    },
    selection: {
      help: "The models that were tried, by number of factors and by bandwidth. The AIC is a logarithm, and compares bandwidths.",
      columns: [
        "factors",
        "moneyness_bandwidth",
        "maturity_bandwidth_short",
        "maturity_bandwidth_long",
        "explained_variance",
        "aic",
        "chosen",
      ],
      rows: ({ model: { chosen, trials } }) =>
        [chosen, ...trials]
          .sort(
            (a, b) =>
              a.factors - b.factors ||
              (a.bandwidth?.moneyness ?? 0) - (b.bandwidth?.moneyness ?? 0) ||
              (a.bandwidth?.shortest ?? 0) - (b.bandwidth?.shortest ?? 0),
          )
          .map((trial) => trialRow(trial, trial === chosen)),
    },
  },
  values: {
    explained_variance: {
      help: "The share of the variance of the log volatilities that the fit explains.",
      value: ({ model }) => model.chosen.explained,
    },
    rmse: {
      help: "The root mean square error of the fitted volatilities.",
      value: ({ model }) => model.rmse,
    },
    factor_count: { help: "The number of factors.", value: ({ model }) => model.factors.count },
    observations: { help: "The quotes that were used.", value: ({ model }) => model.observations },
    days: { help: "The days that have any of them.", value: ({ model }) => model.dates.length },
    first_date: { help: "The first of those days.", value: ({ model }) => isoDate(model.dates[0]) },
    last_date: {
      help: "The last.",
      value: ({ model: { dates } }) => isoDate(dates[dates.length - 1]),
    },
    lowest_moneyness: {
      help: "Where the grid starts in moneyness.",
      value: ({ model }) => model.grid.moneyness.from,
    },
    highest_moneyness: { help: "Where it ends.", value: ({ model }) => model.grid.moneyness.to },
    shortest_maturity: {
      help: "The shortest maturity that the quotes support.",
      value: ({ model }) => supportedMaturities(model.support, model.grid)[0],
    },
    longest_maturity: {
      help: "The longest.",
      value: ({ model }) => supportedMaturities(model.support, model.grid)[1],
    },
    method: {
      help: "How the factors were smoothed.",
      value: ({ model }) => (model.bandwidth ? "kernel" : "spline"),
    },
    moneyness_bandwidth: {
      help: "The bandwidth in moneyness.",
      value: ({ model }) => model.bandwidth?.moneyness,
    },
    maturity_bandwidth_short: {
      help: "The bandwidth in maturity, at the shortest.",
      value: ({ model }) => model.bandwidth?.shortest,
    },
    maturity_bandwidth_long: {
      help: "The same at the longest.",
      value: ({ model }) => model.bandwidth?.longest,
    },
  },
});
