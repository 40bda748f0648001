import { counted, notAvailable } from "../../../cells/cell";
import type { Entry } from "../../../cells/result";
import {
  localVolatility,
  smileDensity,
  type SmilePoint,
} from "../../../models/surfaces/smiles/smile-point";
import { mean, sum } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { chainInput, MOST_CHAIN_CELLS } from "./day-options";
import { exampleChain } from "./example-chain";
import { fitSurface, surfaceOptions, type SurfaceFit } from "./surface-fit";
import type { GridPoint, PointGrid } from "./surface-grid";
import { surfacePlots } from "./surface-plots";

const BEYOND = notAvailable("The quotes do not reach this point.");
const NO_FIT = notAvailable("The quotes within the bandwidth give no fit here.");
const NO_LOCAL = notAvailable(
  "The surface allows arbitrage here, or has no density, so it has no local volatility.",
);

function pointRows(grid: PointGrid, of: (smile: SmilePoint, point: GridPoint) => Entry): Entry[][] {
  return grid.flat().map((point) => {
    const { maturity, moneyness, strike, smile, extrapolated } = point;
    return [
      maturity,
      moneyness,
      strike,
      smile ? of(smile, point) : extrapolated ? BEYOND : NO_FIT,
      extrapolated,
    ];
  });
}

const pointColumns = (name: string): string[] => [
  "maturity",
  "moneyness",
  "strike",
  name,
  "extrapolated",
];

function misses({ day, fitted }: SurfaceFit, j: number): number[] {
  return Array.from(fitted[j], (value, i) => day.smiles[j].volatility[i] - value).filter(
    Number.isFinite,
  );
}

const rootMeanSquare = (values: number[]): number => Math.sqrt(mean(values.map((x) => x * x)));

function arbitrageWarnings({ arbitrage: { strike, calendar }, fine }: SurfaceFit): string[] {
  if (strike + calendar === 0) return [];
  const searched = counted(fine.flat().filter(({ smile }) => smile).length, "point");
  return [
    `Of ${searched} searched, the surface allows arbitrage across strikes at ${strike}, and across maturities at ${calendar}. That of "method=arbitrage_free" has none.`,
  ];
}

export const volSurface = defineMethod({
  name: "VOL_SURFACE",
  title: "Volatility surface",
  group: "Model volatility surfaces",
  keywords:
    "implied smile skew local dupire arbitrage free smoothing interpolate nadaraya watson ebbs term structure",
  details: [
    "One day's implied volatilities, smoothed over strike and maturity, with the local volatility and the densities that they imply. The chain is read as in SPD, and needs a column of maturities, of days, or of dates and expiries. Each strike counts by its option out of the money. Moneyness is strike over forward.",
    "arbitrage_free fits a spline to each smile, such that no butterfly and no calendar spread has a negative price. Between expiries the variance grows evenly. Beyond the quotes the smiles level off, and the tables mark those points as extrapolated.",
    "nadaraya_watson averages the nearby quotes, and local_polynomial fits a quadratic to them. constrained keeps each of its local polynomials free of arbitrage. These three choose their bandwidths by EBBS and stop where the quotes do. Their surfaces can allow arbitrage, which the summary counts.",
    'The table of "output=local_volatility" has finer maturities than the others, and can be given to EXOTIC_PRICE.',
  ],
  literature: [
    "Fengler, Härdle and Schmidt (2002), The Analysis of Implied Volatilities, in Applied Quantitative Finance.",
    "Benko, Fengler, Härdle and Kopa (2007), On Extracting Information Implied in Options, Computational Statistics 22.",
    "Ruppert (1997), Empirical-Bias Bandwidths for Local Polynomial Nonparametric Regression and Density Estimation, JASA 92.",
    "Dupire (1994), Pricing with a Smile, Risk 7.",
  ],
  options: surfaceOptions,
  inputs: { chain: chainInput },
  arguments: ["chain", "spot", "rate"],
  maxCells: MOST_CHAIN_CELLS,
  compute: ({ chain }, settings, job) => fitSurface(chain, settings, job),

  plain: "surface",
  headline: {
    observations: "Quotes",
    rmse: "Error in volatility",
    atm_volatility: "Nearest at the money",
  },
  tables: {
    surface: {
      help: "The implied volatility, with a row for each point.",
      columns: pointColumns("volatility"),
      rows: ({ implied }) => pointRows(implied, ({ volatility }) => volatility),
    },
    grid: {
      help: "The same with a row for each maturity and a column for each moneyness or strike, as far as the quotes reach.",
      header: ({ implied: [row], inStrikes }) => [
        "maturity",
        ...row.map((point) => (inStrikes ? point.strike : point.moneyness)),
      ],
      rows: ({ implied }) =>
        implied.map((row) => [
          row[0].maturity,
          ...row.map(({ smile, extrapolated }) =>
            extrapolated ? BEYOND : (smile?.volatility ?? NO_FIT),
          ),
        ]),
    },
    local_volatility: {
      help: "Dupire's volatility of the underlying, when it stands at the strike at the time of the maturity.",
      columns: pointColumns("local_volatility"),
      rows: ({ local }) =>
        pointRows(local, (smile) => {
          const value = localVolatility(smile);
          return Number.isNaN(value) ? NO_LOCAL : value;
        }),
    },
    density: {
      help: "The risk-neutral density of the price. It is negative where the smile allows arbitrage.",
      columns: pointColumns("density"),
      rows: ({ implied }) =>
        pointRows(
          implied,
          (smile, { moneyness, strike }) => (smileDensity(smile) * moneyness) / strike,
        ),
    },
    fit: {
      help: "Each quote's implied volatility beside the surface's.",
      columns: ["maturity", "strike", "type", "moneyness", "volatility", "fitted", "residual"],
      rows: ({ day, fitted }) =>
        day.smiles.flatMap(({ quotes, maturity, moneyness, volatility }, j) =>
          quotes.map(({ strike, type }, i) => [
            ...[maturity, strike, type === 1 ? "call" : "put", moneyness[i], volatility[i]],
            ...(Number.isNaN(fitted[j][i])
              ? [NO_FIT, NO_FIT]
              : [fitted[j][i], volatility[i] - fitted[j][i]]),
          ]),
        ),
    },
    expiries: {
      help: "For each expiry its forward, its discount factor and its fit.",
      columns: ["maturity", "forward", "discount", "quotes", "atm_volatility", "rmse"],
      rows: (fit) =>
        fit.day.smiles.map(({ maturity, forward, discount, quotes }, j) => [
          ...[maturity, forward, discount, quotes.length, fit.atTheMoney[j]],
          rootMeanSquare(misses(fit, j)),
        ]),
    },
  },
  values: {
    observations: {
      help: "The strikes of all expiries that gave a volatility.",
      value: ({ fitted }) => sum(fitted.map(({ length }) => length)),
    },
    skipped: {
      help: "Those that gave none: without a bid, at the minimum price, or with too little time value.",
      value: ({ day }) => day.skipped,
    },
    rmse: {
      help: "The root mean square error of the fitted volatilities, with all quotes alike.",
      value: (fit) => rootMeanSquare(fit.fitted.flatMap((_, j) => misses(fit, j))),
    },
    atm_volatility: {
      help: "The volatility at the forward, for each expiry.",
      value: ({ atTheMoney }) => atTheMoney,
    },
    moneyness_bandwidth: {
      help: "The bandwidth in moneyness, at the money of the middle expiry.",
      value: ({ bandwidths }) => bandwidths[0],
    },
    maturity_bandwidth: {
      help: "The bandwidth in years there.",
      value: ({ bandwidths }) => bandwidths[1],
    },
    strike_arbitrage: {
      help: "The points of a fine grid at which the surface's prices allow arbitrage across strikes.",
      value: ({ arbitrage }) => arbitrage.strike,
    },
    calendar_arbitrage: {
      help: "Those at which they do so across maturities.",
      value: ({ arbitrage }) => arbitrage.calendar,
    },
  },
  warnings: (fit) => [...fit.warnings, ...arbitrageWarnings(fit)],
  plots: surfacePlots,

  report: { tables: ["expiries", "fit"] },
  example: {
    note: "Simulated prices of calls and puts with three expiries and a volatility skew.",
    arguments: () => ({ chain: exampleChain(), spot: 100, rate: 0.03 }),
  },
});
