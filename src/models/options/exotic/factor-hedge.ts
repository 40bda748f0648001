import { cholesky } from "../../../numerics/cholesky";
import { NoAnswer } from "../../../numerics/failure";
import { unwatched, type Job } from "../../../numerics/job";
import { leastSquares } from "../../../numerics/least-squares";
import {
  estimateOf,
  type Estimate,
  type Sampling,
} from "../../../numerics/quasi-random/path-sampler";
import { dot, mean } from "../../../numerics/statistics";
import { loadingsOn, type Dsfm } from "../../surfaces/dsfm";
import { factorSurface, localVolatilityOf } from "./factor-surface";
import { gridPrice, ON_GRID } from "./finite-differences";
import { hedgePortfolios, totalOf, type Leg, type PortfolioName } from "./hedge-portfolios";
import { stepDeviation, type LocalVolatility } from "./paths";
import { isAmong } from "./payoffs";
import { simulate, type Deal } from "./price";

export interface HedgeSettings extends Sampling {
  day: number;
  bump: number;
  hedges: readonly PortfolioName[];
}

export interface FactorHedge {
  price: Estimate;
  delta: Estimate;
  paying: number;
  /** For each factor. `left` is the sensitivity after the hedge, and `move` a day's usual change. */
  factors: { sensitivity: Estimate; left: number; move: number }[];
  /** The product has the sensitivities of `ratio` such portfolios, and then the delta of `shares`. */
  portfolios: { name: PortfolioName; legs: Leg[]; ratio: Estimate }[];
  shares: Estimate;
  /** The standard deviation of a day's gain from the factors. */
  risk: { before: number; after: number };
  smoothingError: number;
  /** The volatility by which local volatility misses the option at the money. */
  repricingError: number;
}

/** Of the grid, in deviations at the money. A skew makes one tail long. */
const REACH = 8;

/** Prices in the order of `simulate`, each as a single batch. */
function onGrid(
  deal: Deal,
  scenarios: { laws: LocalVolatility[]; otherSpots?: number[][] }[],
  reach: number,
  job: Job,
): Float64Array[] {
  return scenarios.flatMap(({ laws, otherSpots = [] }, k) => {
    job.progress(k / scenarios.length, "Repricing");
    const deviation = stepDeviation(laws[0], deal.maturity, deal.steps);
    return [deal.spots, ...otherSpots].map(([spot]) =>
      Float64Array.of(gridPrice(deal, spot, deviation, reach)),
    );
  });
}

/** The mean products of the loadings' changes from day to day, kept off singularity. */
function dailyCovariance({ loadings, factors: { count } }: Dsfm): Float64Array {
  const changes = loadings.subarray(count).map((loading, at) => loading - loadings[at]);
  const columns = Array.from({ length: count }, (_, l) =>
    changes.filter((_, at) => at % count === l),
  );
  const products = columns.flatMap((a) => columns.map((b) => dot(a, b) / Math.max(a.length, 1)));
  const ridge = 1e-10 * Math.max(...products) + 1e-30;
  return Float64Array.from(products, (product, at) =>
    at % (count + 1) ? product : product + ridge,
  );
}

/**
 * Section 4 of Fengler, Härdle and Mammen: bump each loading and reprice under local volatility.
 * With a portfolio for each factor the ratios solve their (25); with fewer they minimise the variance.
 */
export function factorHedge(
  model: Dsfm,
  deal: Deal,
  settings: HedgeSettings,
  job: Job,
): FactorHedge {
  const { day, bump, hedges } = settings;
  const { product, maturity, rate } = deal;
  const market = { spot: deal.spots[0], dividend: deal.dividends[0], maturity, rate };
  const loadings = loadingsOn(model, day);
  const count = loadings.length;
  const surface = factorSurface(model);
  const lawsAt = (own: Float64Array): LocalVolatility[] => [
    localVolatilityOf(surface, own, rate - market.dividend),
  ];
  // The spot's bump must not cross a barrier.
  const nudge = Math.min(
    0.01 * market.spot,
    Math.abs(product.barrier - market.spot) / 2 || Infinity,
  );
  const today = {
    laws: lawsAt(loadings),
    otherSpots: [[market.spot + nudge], [market.spot - nudge]],
  };
  const bumped = Array.from(loadings).flatMap((loading, l) =>
    [bump, -bump].map((by) => ({ laws: lawsAt(loadings.with(l, loading + by)) })),
  );
  const atTheMoney = surface.smile(loadings, maturity)(1).volatility;
  const reach =
    REACH * atTheMoney * Math.sqrt(maturity) + Math.abs(rate - market.dividend) * maturity;
  const { prices, paying } = isAmong(ON_GRID, product.kind)
    ? { prices: onGrid(deal, [today, ...bumped], reach, job), paying: Infinity }
    : simulate(deal, [today, ...bumped], settings, job);
  const slope = (at: number, by: number): Float64Array =>
    prices[at].map((up, batch) => (up - prices[at + 1][batch]) / (2 * by));
  const delta = slope(1, nudge);
  const sensitivities = Array.from(loadings, (_, l) => slope(3 + 2 * l, bump));

  const covariance = dailyCovariance(model);
  const lower = cholesky(covariance, count) as Float64Array;
  const scaled = (exposure: (l: number) => number): Float64Array =>
    loadings.map((_, k) =>
      loadings.reduce((sum, _, l) => sum + lower[l * count + k] * exposure(l), 0),
    );
  const all = hedgePortfolios(model, surface, loadings, market);
  const exposureOf = (name: PortfolioName, l: number): number =>
    totalOf(all[name], (leg) => leg.sensitivities[l]);
  const solved = leastSquares(
    hedges.map((name) => scaled((l) => exposureOf(name, l))),
    Array.from(delta, (_, batch) => scaled((l) => sensitivities[l][batch])),
  );
  if (!solved)
    throw new NoAnswer(
      'hedges: these portfolios respond alike to the factors. Name fewer, like "hedges=atm".',
    );
  const ratios = hedges.map((_, h) => Float64Array.from(solved.coefficients, (own) => own[h]));
  const left = (l: number): number =>
    hedges.reduce(
      (rest, name, h) => rest - mean(ratios[h]) * exposureOf(name, l),
      mean(sensitivities[l]),
    );
  const shares = delta.map((own, batch) =>
    hedges.reduce(
      (rest, name, h) => rest - ratios[h][batch] * totalOf(all[name], (leg) => leg.delta),
      own,
    ),
  );

  const [atm] = all.atm;
  const vanilla = {
    ...product,
    kind: "european",
    type: 1,
    strike: atm.strike,
    continuous: false,
  } as const;
  const [[repriced]] = onGrid(
    { ...deal, product: vanilla },
    [{ laws: today.laws }],
    reach,
    unwatched,
  );
  return {
    price: estimateOf(prices[0]),
    delta: estimateOf(delta),
    paying,
    factors: sensitivities.map((own, l) => ({
      sensitivity: estimateOf(own),
      left: left(l),
      move: Math.sqrt(covariance[l * (count + 1)]),
    })),
    portfolios: hedges.map((name, h) => ({ name, legs: all[name], ratio: estimateOf(ratios[h]) })),
    shares: estimateOf(shares),
    risk: {
      before: Math.hypot(...scaled((l) => mean(sensitivities[l]))),
      after: Math.hypot(...scaled(left)),
    },
    smoothingError: surface.error(loadings, maturity),
    repricingError: (repriced - atm.price) / atm.vega,
  };
}
