import { InputError, NoAnswer } from "../../numerics/failure";
import { partOf, type Job } from "../../numerics/job";
import { Alternation, type Shrinkage, type Solution, type Start, type Stopping } from "./alternate";
import type { Dsfm } from "./dsfm";
import { gridAround, type Grid } from "./grid";
import type { Bandwidth } from "./kernel-design";
import { designWeights, normalise } from "./normalise";
import type { Panel } from "./panel";
import { Scorer, type Score } from "./score";
import { designOf, freedomOf, kernelOfBandwidth, kernelOfSteps, type Smoother } from "./smoother";
import { resized, startingLoadings } from "./starts";
import { supportOf } from "./support";

export interface DsfmSettings {
  factors: number;
  method: "kernel" | "spline";
  /** Chosen by the weighted AIC if left out. */
  bandwidth?: Bandwidth;
  /** The points of the grid, or the knots, in moneyness and maturity. */
  points: readonly number[];
  starts: number;
  /** A multiple of the default. Zero gives the plain least squares of the papers. */
  shrinkage: number;
  /** Whether to try other numbers of factors too, up to one more. */
  otherSizes?: boolean;
}

/** A model that was tried on the way. */
export interface Trial extends Score {
  factors: number;
  bandwidth?: Bandwidth;
}

export interface DsfmFit {
  model: Dsfm;
  chosen: Trial;
  /** The others, by bandwidth. */
  trials: Trial[];
  starts: { criterion: number; cycles: number }[];
}

interface Candidate {
  smoother: Smoother;
  alternation: Alternation;
  solution: Solution;
}

/** The bandwidths that the AIC chooses from, in steps of the grid. */
const LADDER = [1, 1.5, 2.25, 3.4, 5, 7.5];
const FIRST_RUNG = 1;
const ROUGH: Stopping = { tolerance: 1e-3, cycles: 30 };
const FAIR: Stopping = { tolerance: 3e-5, cycles: 40 };
const FINAL: Stopping = { tolerance: 1e-8, cycles: 5000, leaps: true };
/** Even without shrinkage, something must decide what the quotes leave open. */
const LEAST_SHRINKAGE = 1e-9;
/** On SPY and DAX quotes, more than this costs explained variance, and less lets thin days stray. */
const PRIOR_WEIGHT = 0.3;
const SPLINE_TABLE_POINTS = 25;

/** The factor model of Fengler, Härdle and Mammen (2007). */
export function fitDsfm(panel: Panel, settings: DsfmSettings, job: Job): DsfmFit {
  return new Fitting(panel, settings).fit(job);
}

class Fitting {
  private readonly grid: Grid;
  private readonly scorer: Scorer;
  private shrinkage: Shrinkage;

  constructor(
    private readonly panel: Panel,
    private readonly settings: DsfmSettings,
  ) {
    this.grid = gridAround(panel, settings.points);
    this.scorer = new Scorer(panel, this.grid);
    if (!(this.scorer.totalVariance > 1e-20))
      throw new InputError("quotes: every volatility is the same, so there is nothing to explain.");
    this.shrinkage = this.shrinkageFor(0.01 * this.scorer.totalVariance);
  }

  fit(job: Job): DsfmFit {
    const { panel, settings } = this;
    const { first, starts } = this.bestStart(partOf(job, 0, 0.35));
    const searching = settings.method === "kernel" && !settings.bandwidth;
    const { best, trials } = searching
      ? this.searchBandwidth(first, partOf(job, 0.35, 0.7))
      : { best: first, trials: [] };

    job.progress(0.7, "Refining the fit");
    const { smoother, alternation } = best;
    const refined = alternation.run(best.solution, this.shrinkage, FINAL);
    if (!refined.converged) {
      throw new NoAnswer(
        `factors: the fit did not converge in ${FINAL.cycles} cycles. Ask for fewer factors, or for more "shrinkage".`,
      );
    }
    const solution = alternation.settle(refined, this.shrinkage);
    const model = this.modelOf(smoother, solution);

    const mostFactors = settings.otherSizes
      ? Math.min(settings.factors + 1, panel.dates.length - 2)
      : 0;
    for (let count = 1; count <= mostFactors; count++) {
      if (count === settings.factors) continue;
      job.progress(0.8 + (0.2 * (count - 1)) / mostFactors, "Trying other numbers of factors");
      const loadings = resized(model.loadings, settings.factors, count);
      trials.push(this.trial(smoother, alternation.run({ loadings }, this.shrinkage, FAIR)));
    }
    const perQuote = starts.map(({ criterion, cycles }) => ({
      criterion: criterion / panel.moneyness.length,
      cycles,
    }));
    return { model, chosen: this.trial(smoother, solution), trials, starts: perQuote };
  }

  private shrinkageFor(variance: number): Shrinkage {
    const strength = Math.max(this.settings.shrinkage, LEAST_SHRINKAGE);
    const least = 1e-8 * this.scorer.totalVariance;
    return { noise: PRIOR_WEIGHT * strength * Math.max(variance, least), stiffness: strength };
  }

  private firstSmoother(): Smoother {
    const { grid, settings } = this;
    if (settings.method === "spline") return { grid };
    return settings.bandwidth
      ? kernelOfBandwidth(grid, settings.bandwidth)
      : kernelOfSteps(grid, LADDER[FIRST_RUNG], LADDER[FIRST_RUNG]);
  }

  /** The criterion has local minima, so one start is not enough. */
  private bestStart(job: Job): { first: Candidate; starts: Solution[] } {
    const { panel, settings } = this;
    job.progress(0, "Summing the quotes");
    const smoother = this.firstSmoother();
    const alternation = new Alternation(designOf(panel, smoother));
    const begin = (start: number): Start => ({
      loadings: startingLoadings(start, panel.dates.length, settings.factors),
    });
    // A rough fit measures the noise, so that all starts minimise the same criterion.
    const rough = alternation.run(begin(0), this.shrinkage, ROUGH);
    this.shrinkage = this.shrinkageFor(this.trial(smoother, rough).variance);
    const starts: Solution[] = [];
    for (let start = 0; start < settings.starts; start++) {
      job.progress((start + 1) / (settings.starts + 1), `Start ${start + 1} of ${settings.starts}`);
      const rival = Math.min(...starts.map(({ criterion }) => criterion));
      starts.push(
        alternation.run(start ? begin(start) : rough, this.shrinkage, { ...FAIR, rival }),
      );
    }
    const solution = starts.reduce((a, b) => (b.criterion < a.criterion ? b : a));
    return { first: { smoother, alternation, solution }, starts };
  }

  /** Steps along the ladder, in moneyness or in maturity, for as long as the AIC falls. */
  private searchBandwidth(first: Candidate, job: Job): { best: Candidate; trials: Trial[] } {
    let rungs = [FIRST_RUNG, FIRST_RUNG];
    let [best, lowest] = [first, this.trial(first.smoother, first.solution)];
    const tried = new Map([[String(rungs), lowest]]);
    const improves = (next: number[]): boolean => {
      if (tried.has(String(next)) || next.some((rung) => !(rung in LADDER))) return false;
      job.progress(1 - 0.8 ** tried.size, "Choosing the bandwidth");
      const smoother = kernelOfSteps(this.grid, LADDER[next[0]], LADDER[next[1]]);
      const alternation = new Alternation(designOf(this.panel, smoother));
      const solution = alternation.run(best.solution, this.shrinkage, FAIR);
      const trial = this.trial(smoother, solution);
      tried.set(String(next), trial);
      if (!(trial.aic < lowest.aic)) return false;
      [best, lowest, rungs] = [{ smoother, alternation, solution }, trial, next];
      return true;
    };
    for (let moved = true; moved;) {
      const [across, along] = rungs;
      moved = [
        [across - 1, along],
        [across, along - 1],
        [across + 1, along],
        [across, along + 1],
      ].some(improves);
    }
    return { best, trials: [...tried.values()].filter((trial) => trial !== lowest) };
  }

  private trial(smoother: Smoother, { factors, loadings }: Solution): Trial {
    const score = this.scorer.score(factors, loadings, freedomOf(smoother));
    return { factors: factors.count, bandwidth: smoother.bandwidth, ...score };
  }

  private modelOf({ grid: own, bandwidth }: Smoother, { factors, loadings }: Solution): Dsfm {
    const { panel } = this;
    const grid = bandwidth ? own : gridAround(panel, [SPLINE_TABLE_POINTS]);
    const support = supportOf(panel, grid, factors.count + 1);
    const weights = designWeights(panel, grid, support);
    if (!weights.some(Boolean)) {
      throw new InputError(
        `quotes: no part of the surface is quoted on ${factors.count + 1} days. Select more days, or ask for fewer factors.`,
      );
    }
    return {
      ...normalise(factors, loadings, grid, weights),
      ...{ bandwidth, grid, weights, support },
      dates: panel.dates.slice(),
      noise: this.shrinkage.noise,
    };
  }
}
