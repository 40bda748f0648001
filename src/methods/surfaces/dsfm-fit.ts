import { dateOption, viewOption } from "../../cells/option";
import { quoteOptions } from "../../cells/quotes";
import { fitDsfm } from "../../models/surfaces/fit";
import type { Panel } from "../../models/surfaces/panel";
import { startKind } from "../../models/surfaces/starts";
import { evenlySpaced } from "../../numerics/elementary";
import { countBelow, sum } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { rounded } from "../example-data";
import { dsfmFormat } from "./dsfm-format";
import { dayPlots, factorPlots, loadingsPlot } from "./dsfm-plots";
import type { StoredDsfm } from "./dsfm-schema";
import { exampleQuotes } from "./example-quotes";
import { dsfmSettings, fitOptions } from "./fit-options";
import { fittedQuotes, quoteTables, quoteWarnings } from "./fitted-quotes";
import {
  filterOptions,
  filtersOf,
  MOST_QUOTE_CELLS,
  siftedInput,
  tallyValues,
  usedPanel,
} from "./quote-input";

function repeats({ dates, starts, moneyness, maturity, logVolatility }: Panel): number {
  let count = 0;
  for (let day = 0; day < dates.length; day++) {
    for (let q = starts[day] + 1; q < starts[day + 1]; q++) {
      const samePoint = moneyness[q] === moneyness[q - 1] && maturity[q] === maturity[q - 1];
      if (samePoint && logVolatility[q] === logVolatility[q - 1]) count++;
    }
  }
  return count;
}

/** A few round values in the middle of a range, since its corners often lack quotes. */
function inside(from: unknown, to: unknown, count: number): number[] {
  const values = evenlySpaced(Number(from), Number(to), count + 4).slice(2, -2);
  return Array.from(values, (value) => rounded(value, 2));
}

export const dsfmFit = defineMethod({
  name: "DSFM_FIT",
  title: "Volatility surface factors",
  group: "Model volatility surfaces",
  keywords:
    "dsfm dynamic semiparametric factor model implied smile skew term structure principal components pca",
  details: [
    "Each day's log implied volatility is a mean surface plus a few factors, each times that day's loading. The factors are fitted to the quotes of all days where they lie, so no day has to be interpolated first, and the drift of expiries fills the gaps between them.",
    "The quotes have a date, a maturity (years, days or an expiry date), and either moneyness and iv, or a strike, a spot or forward, a rate, and iv or a price with its type. Prices are taken as those of European options. Moneyness is strike over forward.",
    "The result is the model, which DSFM_VOL, DSFM_LOADINGS, DSFM_FORECAST and MODEL take. The loadings have mean zero, no correlation and falling variance, and the factors have a mean square of one. So a loading of 0.1 moves volatilities by about a tenth of themselves.",
    "The surface is a statistical fit, and is not held free of arbitrage.",
  ],
  literature: [
    "Fengler, Härdle and Mammen (2007), A Semiparametric Factor Model for Implied Volatility Surface Dynamics.",
    "Borak, Fengler and Härdle (2005), DSFM Fitting of Implied Volatility Surfaces.",
    "Giacomini, Härdle and Krätschmer, Dynamic Semiparametric Factor Models in Risk Neutral Density Estimation, for the splines.",
  ],
  options: {
    ...fitOptions,
    ...filterOptions,
    plot_date: viewOption(
      dateOption({
        help: "The day whose surface and smiles are plotted, or else the one before it.",
        otherwise: "the last day",
      }),
    ),
    ...quoteOptions,
  },
  inputs: { quotes: siftedInput },
  arguments: ["quotes", "factors"],
  maxCells: MOST_QUOTE_CELLS,

  compute({ quotes }, settings, job) {
    const { panel, rows } = usedPanel(quotes);
    const wanted = { ...dsfmSettings(settings, panel.dates.length), otherSizes: true };
    const { model: fitted, chosen, trials, starts } = fitDsfm(panel, wanted, job);
    const kept = fittedQuotes(quotes, {
      panel,
      rows,
      factors: fitted.factors,
      loadings: fitted.loadings,
    });
    const model: StoredDsfm = {
      ...{ ...fitted, chosen, trials },
      filters: filtersOf(settings),
      observations: rows.length,
      rmse: Math.sqrt(sum(kept.squares) / rows.length),
    };
    return { ...kept, model, starts, shrinkage: settings.shrinkage };
  },

  plain: "model",
  headline: { explained_variance: "Explained variance", rmse: "Error in volatility" },
  tables: {
    model: dsfmFormat.cells,
    ...dsfmFormat.tables,
    ...quoteTables,
    by_start: {
      help: "The criterion per quote that each start reached, at the first bandwidth that was tried. A start that falls too far behind is given up.",
      columns: ["start", "kind", "criterion", "cycles"],
      rows: ({ starts }) =>
        starts.map(({ criterion, cycles }, i) => [i + 1, startKind(i), criterion, cycles]),
    },
  },
  values: {
    ...dsfmFormat.values,
    ...tallyValues,
    duplicates: {
      help: "The used quotes that repeat another exactly. Each counts, like a trade.",
      value: ({ panel }) => repeats(panel),
    },
    grid: {
      help: "The points of the grid in moneyness and in maturity.",
      value: ({ model: { grid } }) => `${grid.moneyness.points} by ${grid.maturity.points}`,
    },
    knots: {
      help: "The knots of the splines in moneyness and in maturity.",
      value: ({ factors: { basis } }) =>
        basis.degree === 3 ? `${basis.moneyness.points} by ${basis.maturity.points}` : undefined,
    },
  },
  warnings: (fit) => [
    ...quoteWarnings(fit),
    ...(fit.shrinkage === 0
      ? ["Without shrinkage, the surface can be wild where quotes are few."]
      : []),
  ],
  plots: ({ model, panel }, { plot_date: date = Infinity }) => [
    ...dayPlots(model, panel, Math.max(countBelow(model.dates, date, true) - 1, 0)),
    loadingsPlot(model.dates, model.loadings),
    ...factorPlots(model),
  ],

  report: {
    tables: ["selection", "loadings", "daily_fit", "factors"],
    usage: {
      name: "DSFM_VOL",
      arguments: (summary) => ({
        moneyness: inside(summary.lowest_moneyness, summary.highest_moneyness, 5).map((value) => [
          value,
        ]),
        maturity: [inside(summary.shortest_maturity, summary.longest_maturity, 4)],
      }),
    },
  },
  example: {
    note: "Simulated implied volatilities of four expiries on 40 days.",
    arguments: () => ({ quotes: exampleQuotes() }),
  },
});
