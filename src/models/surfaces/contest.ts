import { partOf, type Job } from "../../numerics/job";
import { dot, mean } from "../../numerics/statistics";
import type { VectorAr } from "../series/vector-ar";
import { continuePath } from "../series/vector-ar-paths";
import { fittedValues } from "./fitted-smiles";
import { loadingsFor, type Dsfm } from "./dsfm";
import { onAxis } from "./grid";
import { loadingSeries } from "./loadings";
import { daysOf, quotesWhere, type Panel } from "./panel";
import { stickyMoneyness } from "./sticky";
import { supports } from "./support";

export const RIVALS = ["dsfm", "dsfm_unchanged", "sticky_moneyness"] as const;

export interface ContestDay {
  date: number;
  /** The quotes that every rival could forecast, and the others. */
  quotes: number;
  skipped: number;
  /** For each rival, the sum of squared errors in log volatility, and in volatility. */
  logErrors: number[];
  errors: number[];
}

export interface Contest {
  /** The first day that is forecast. */
  first: number;
  /** The days between fits of the factors. */
  refit: number;
  fit(panel: Panel, job: Job): Dsfm;
  autoregress(series: Float64Array[]): VectorAr;
}

/** Forecasts each day from the days before it. Nothing that is used has seen that day or a later one. */
export function runContest(panel: Panel, contest: Contest, job: Job): ContestDay[] {
  const days: ContestDay[] = [];
  const total = panel.dates.length;
  const done = (day: number): number => (day - contest.first) / (total - contest.first);
  for (let start = contest.first; start < total; start += contest.refit) {
    const end = Math.min(start + contest.refit, total);
    const round = partOf(job, done(start), done(end));
    const model = contest.fit(daysOf(panel, 0, start), partOf(round, 0, 0.6));
    const { count } = model.factors;
    const history = Array.from(model.loadings);
    for (let day = start; day < end; day++) {
      round.progress(0.6 + (0.4 * (day - start)) / (end - start), "Forecasting");
      const [forecast] = continuePath(
        contest.autoregress(loadingSeries(Float64Array.from(history), count)),
        1,
      );
      const today = daysOf(panel, day, day + 1);
      const surface = (loadings: number[]): Float64Array =>
        fittedValues(model.factors, Float64Array.from(loadings), today);
      days.push(
        judge(model, today, [
          surface(forecast),
          surface(history.slice(-count)),
          stickyMoneyness(panel, day),
        ]),
      );
      const known = quotesWhere(
        today,
        (q) =>
          onAxis(model.grid.moneyness, today.moneyness[q]) &&
          onAxis(model.grid.maturity, today.maturity[q]),
      );
      history.push(...loadingsFor(model, known));
    }
  }
  return days;
}

function judge({ support, grid }: Dsfm, today: Panel, forecasts: Float64Array[]): ContestDay {
  const [logErrors, errors] = [forecasts.map(() => 0), forecasts.map(() => 0)];
  let quotes = 0;
  today.logVolatility.forEach((actual, q) => {
    if (forecasts.some((values) => Number.isNaN(values[q]))) return;
    if (!supports(support, grid, today.moneyness[q], today.maturity[q])) return;
    quotes++;
    forecasts.forEach((values, rival) => {
      logErrors[rival] += (values[q] - actual) ** 2;
      errors[rival] += (Math.exp(values[q]) - Math.exp(actual)) ** 2;
    });
  });
  return {
    date: today.dates[0],
    quotes,
    skipped: today.moneyness.length - quotes,
    logErrors,
    errors,
  };
}

/** The statistic of Diebold and Mariano (1995): a mean over its Newey-West standard error. */
export function dieboldMariano(differences: Float64Array): number {
  const centre = mean(differences);
  const centred = differences.map((value) => value - centre);
  const window = Math.floor(Math.cbrt(centred.length));
  let variance = dot(centred, centred);
  for (let lag = 1; lag <= window; lag++)
    variance += 2 * (1 - lag / (window + 1)) * dot(centred.subarray(lag), centred);
  return (centre * centred.length) / Math.sqrt(variance);
}
