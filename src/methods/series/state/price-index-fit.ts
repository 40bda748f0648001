import { counted, shown, wrongInput } from "../../../cells/cell";
import { dependentRegressor } from "../../../models/series/homogeneity/regression";
import type { Estimate } from "../../../models/series/state-space/belief";
import { Market } from "../../../models/series/state-space/hedonic";
import {
  dummyRegression,
  fitDynamics,
  saleResiduals,
  smoothMarket,
  type FittedDynamics,
  type IndexModel,
  type SmoothedMarket,
} from "../../../models/series/state-space/price-index";
import { NoAnswer } from "../../../numerics/failure";
import { partOf, type Job } from "../../../numerics/job";
import { mean } from "../../../numerics/statistics";
import { namedPeriod, periodLabel } from "./sale-periods";
import type { Houses } from "./sales";

const [FEWEST_PERIODS, MOST_PERIODS] = [8, 2400];

export interface IndexFit extends FittedDynamics, SmoothedMarket {
  houses: Omit<Houses, "characteristics">;
  /** The first period, as the calendar counts. The others are counted from it. */
  first: number;
  base: number;
  /** For each period up to the last sale. */
  counts: number[];
  meanPrices: number[];
  /** Of the regression with a dummy for each period, whose index is relative to its base period. */
  dummyIndex: number[];
  dummyCoefficients: Estimate[];
  /** For each house. */
  residuals: Float64Array;
}

function refuseThin(market: Market, { names, calendar: { unit } }: Houses): void {
  const { logPrices, characteristics } = market.sales;
  const filled = market.averages.filter(Boolean).length;
  if (filled < FEWEST_PERIODS) {
    const finer = unit === "quarter" || unit === "year" ? ', or a shorter "period"' : "";
    throw wrongInput(
      "sales",
      `they fall in ${counted(filled, unit)}, but an index needs at least ${FEWEST_PERIODS}. Use a longer history${finer}.`,
    );
  }
  if (logPrices.length < names.length + FEWEST_PERIODS)
    throw wrongInput(
      "sales",
      `${counted(logPrices.length, "sale")} are too few for ${counted(names.length, "coefficient")}. Leave some characteristics out.`,
    );
  const dependent = dependentRegressor({
    response: logPrices,
    regressors: [logPrices.map(() => 1), ...characteristics],
  });
  if (dependent !== undefined)
    throw wrongInput(
      "sales",
      `${names[dependent - 1]} never changes, or follows from the other characteristics. Leave it out.`,
    );
  if (!(market.unit > 1e-9))
    throw wrongInput(
      "sales",
      "the prices follow exactly from the period and the characteristics. Is one of those made from the price?",
    );
}

export function fitPriceIndex(
  all: Houses,
  settings: { model: IndexModel; base: string | undefined; horizon: number },
  job: Job,
): IndexFit {
  const { characteristics, ...houses } = all;
  const { unit } = houses.calendar;
  const sold = [...houses.rows.keys()].filter((n) => !Number.isNaN(houses.logPrices[n]));
  if (sold.length === 0)
    throw wrongInput("sales", "no row has a date, a price and all its characteristics.");
  const first = houses.periods[sold[0]];
  const periods = houses.periods.map((period) => period - first);
  const span = periods[periods.length - 1] + 1;
  const label = (t: number): string | number => periodLabel(first + t, unit);
  if (periods[0] < 0)
    throw wrongInput(
      "sales",
      `a house without a price is dated ${label(periods[0])}, before the first sale. Correct or clear that row.`,
    );
  if (span > MOST_PERIODS)
    throw wrongInput(
      "sales",
      `they run from ${label(0)} to ${label(span - 1)}, but the limit is ${counted(MOST_PERIODS, unit)}. Check the dates.`,
    );
  const ofSold = (values: Float64Array): Float64Array => Float64Array.from(sold, (n) => values[n]);
  const market = new Market({
    periods: Int32Array.from(sold, (n) => periods[n]),
    logPrices: ofSold(houses.logPrices),
    characteristics: characteristics.map(ofSold),
  });
  refuseThin(market, all);
  const { members } = market;
  const base = settings.base === undefined ? 0 : namedPeriod(settings.base, unit) - first;
  if (!(base >= 0 && base < members.length))
    throw wrongInput(
      "base",
      `${shown(settings.base ?? null)} is no ${unit} from ${label(0)} to ${label(members.length - 1)}. Write it like those.`,
    );

  const fitted = fitDynamics(market, settings.model, partOf(job, 0, 0.6));
  if (!fitted)
    throw new NoAnswer(
      'sales: the likelihood has no clear maximum, as happens with few periods. Try "model=random_walk".',
    );
  const reach = { periods: Math.max(span, members.length + settings.horizon), base };
  const residuals = houses.logPrices.map(() => NaN);
  saleResiduals(market, fitted.dynamics).forEach((residual, k) => (residuals[sold[k]] = residual));
  const dummy = dummyRegression(market);
  return {
    ...fitted,
    ...smoothMarket(market, fitted.dynamics, reach, { periods, characteristics }),
    ...{ houses, first, base, residuals, dummyCoefficients: dummy.coefficients },
    counts: members.map(({ length }) => length),
    meanPrices: members.map((sales) => mean(sales.map((n) => Math.exp(market.sales.logPrices[n])))),
    dummyIndex: dummy.levels.map((level) => level - dummy.levels[base]),
  };
}
