import { counted, notAvailable } from "../../cells/cell";
import { quoteOptions } from "../../cells/quotes";
import { loadingsFor } from "../../models/surfaces/dsfm";
import type { Filters } from "../../models/surfaces/filters";
import { sum } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { dsfmFormat, numbered } from "./dsfm-format";
import { loadingsPlot } from "./dsfm-plots";
import type { StoredDsfm } from "./dsfm-schema";
import { exampleQuotes } from "./example-quotes";
import { refuseTooManyDays } from "./fit-options";
import { fittedQuotes, quoteTables, quoteWarnings } from "./fitted-quotes";
import {
  MOST_QUOTE_CELLS,
  readQuotes,
  sift,
  tallyValues,
  usedPanel,
  type Quotes,
} from "./quote-input";

const NO_QUOTES = notAvailable("None of this day's quotes can be used.");

/** The fit's own filters, narrowed to its grid. */
function filtersOnGrid({ filters, grid }: StoredDsfm): Filters {
  const within = (name: "moneyness" | "maturity"): [number, number] => [
    Math.max(filters[name][0], grid[name].from),
    Math.min(filters[name][1], grid[name].to),
  ];
  return {
    moneyness: within("moneyness"),
    maturity: within("maturity"),
    volatility: filters.volatility,
  };
}

function datesIn({ date }: Quotes): number[] {
  return [...new Set(date)].filter((day) => !Number.isNaN(day)).sort((a, b) => a - b);
}

export const dsfmLoadings = defineMethod({
  name: "DSFM_LOADINGS",
  title: "Loadings of new days",
  group: "Model volatility surfaces",
  keywords: "dsfm update project implied volatility surface out of sample",
  details: [
    "Finds each day's loadings under the factors of a model, which stay as they are. The days that the model was fitted to get the loadings that it holds.",
    "The quotes are read as in DSFM_FIT, and pass the filters of that fit. Those beyond the model's grid are left out.",
  ],
  literature: [],
  options: quoteOptions,
  inputs: {
    model: dsfmFormat.input,
    quotes: {
      read: readQuotes,
      describe: (quotes: Quotes) =>
        `${counted(quotes.blank.length - sum(quotes.blank), "quote")} on ${counted(datesIn(quotes).length, "day")}`,
    },
  },
  arguments: ["model", "quotes"],
  maxCells: MOST_QUOTE_CELLS,

  compute({ model, quotes: given }) {
    const quotes = sift(given, filtersOnGrid(model));
    const { panel, rows } = usedPanel(quotes);
    refuseTooManyDays(panel.dates.length, model.weights.length);
    const fit = fittedQuotes(quotes, {
      panel,
      rows,
      factors: model.factors,
      loadings: loadingsFor(model, panel),
    });
    const rmse = Math.sqrt(sum(fit.squares) / rows.length);
    return { ...fit, dates: datesIn(given), rmse, modelRmse: model.rmse };
  },

  plain: "loadings",
  headline: { rmse: "Error in volatility", model_rmse: "In the model's own days" },
  tables: {
    loadings: {
      help: "The loadings z1, z2, … of each day, oldest first.",
      header: ({ factors }) => ["date", ...numbered("z", factors.count)],
      rows({ dates, panel, loadings, factors: { count } }) {
        const days = new Map(Array.from(panel.dates, (date, day) => [date, day]));
        return dates.map((date) => {
          const day = days.get(date);
          const values = Array.from({ length: count }, (_, l) =>
            day === undefined ? NO_QUOTES : loadings[day * count + l],
          );
          return [date, ...values];
        });
      },
    },
    ...quoteTables,
  },
  values: {
    rmse: {
      help: "The root mean square error of the fitted volatilities.",
      value: ({ rmse }) => rmse,
    },
    model_rmse: {
      help: "The same on the days that the model was fitted to.",
      value: ({ modelRmse }) => modelRmse,
    },
    observations: { help: "The quotes that were used.", value: ({ rows }) => rows.length },
    days: { help: "The days that have any of them.", value: ({ panel }) => panel.dates.length },
    ...tallyValues,
  },
  warnings: (fit) => [
    ...quoteWarnings(fit),
    ...(fit.rmse > 2 * fit.modelRmse
      ? ["The errors are over twice those of the model's own days. Consider fitting it anew."]
      : []),
  ],
  plots: ({ panel, loadings }) => [loadingsPlot(panel.dates, loadings)],

  example: {
    note: "Simulated quotes of the 15 days after those that the model was fitted to.",
    arguments: () => ({ model: { from: "DSFM_FIT" }, quotes: exampleQuotes(40, 15) }),
  },
});
