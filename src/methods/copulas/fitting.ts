import { counted, shown, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import { choiceOption, numberOption, viewOption, type Settings } from "../../cells/option";
import { ARCHIMEDEAN_NAMES, type Rotation } from "../../models/copulas/archimedean";
import { FIT_METHODS } from "../../models/copulas/archimedean-fit";
import { isElliptical, rankCopulas, type Copula } from "../../models/copulas/copula";
import { pairsOf, rowsOf } from "../../models/copulas/empirical";
import {
  estimateCopula,
  normalScores,
  type CopulaMargins,
  type FitPlan,
} from "../../models/copulas/estimate";
import { hasShape, MARGIN_KINDS, MOST_STILL } from "../../models/distributions/margin";
import { Failure, NoAnswer } from "../../numerics/failure";
import { partOf, unwatched, type Job } from "../../numerics/job";
import { checkDimension, familyOrBestOption, ROTATION_HELP, ROTATIONS } from "./family-option";
import { dataOptions, FEWEST_ROWS, type JointSample } from "./fit-data";
import { meanDependence, strengthOf, type WithLaw } from "./law-options";

/** Windows times their rows times the variables. */
const MOST_IN_WINDOWS = 1e8;

export const fitOptions = {
  family: familyOrBestOption(
    "The family of copulas. best tries every family and rotation, and takes the lowest AIC.",
    "best",
  ),
  rotation: choiceOption(ROTATIONS, {
    help: ROTATION_HELP,
    default: "0",
    only: { family: ARCHIMEDEAN_NAMES },
  }),
  method: choiceOption(FIT_METHODS, {
    help: "Maximum likelihood, matching Kendall's tau, or least squares on the distribution function.",
    otherwise: "ml, or least_squares where the likelihood has no maximum",
  }),
  margins: choiceOption(
    ["ranks", "uniform", ...MARGIN_KINDS.filter((kind) => kind !== "empirical")],
    {
      help: "What makes each variable uniform: its ranks, nothing as it is uniform already, or a fitted law.",
      default: "ranks",
    },
  ),
  window: numberOption({
    help: 'The length of a moving window, in each of which the fit is repeated for "output=moving".',
    otherwise: "none",
    whole: true,
    min: FEWEST_ROWS,
  }),
  step: numberOption({
    help: "The rows by which the window moves.",
    default: 1,
    whole: true,
    min: 1,
  }),
  replications: viewOption(
    numberOption({
      help: "The number of simulated samples in the test of fit.",
      default: 199,
      whole: true,
      min: 19,
      max: 100_000,
    }),
  ),
  seed: viewOption(seedOption),
  ...dataOptions,
};

export interface Window {
  /** The place of its last observation. */
  last: number;
  /** θ or the mean correlation, df, tau, and the lower and upper tail. Undefined where the fit fails. */
  measures?: number[];
}

export interface CopulaFit extends WithLaw {
  law: Copula;
  sample: JointSample;
  /** With the family that was chosen and the method that was used. */
  plan: FitPlan;
  /** Least squares stood in for the likelihood. */
  fellBack: boolean;
  /** Where the family was chosen by it. */
  ranking?: Copula[];
  windows?: Window[];
}

export function scoresOf(
  { names, columns }: Pick<JointSample, "names" | "columns">,
  margins: CopulaMargins,
): Float64Array[] {
  const scores = columns.map((values, j) => {
    const name = shown(names[j]);
    if (values.every((x) => x === values[0]))
      throw wrongInput("data", `${name} never changes. Leave it out.`);
    const outside = margins === "uniform" ? values.find((x) => x <= 0 || x >= 1) : undefined;
    if (outside !== undefined) {
      throw wrongInput(
        "data",
        `${name} holds ${shown(outside)}, but uniform margins lie between 0 and 1. Leave out "margins=uniform".`,
      );
    }
    const still = values.filter((x) => x === 0).length / values.length;
    if (hasShape(margins) && still > MOST_STILL) {
      throw new NoAnswer(
        `data: ${name} is zero in ${Math.round(100 * still)}% of the rows, and a fitted ${margins} law would follow that spike. Use "margins=ranks", or leave those rows out.`,
      );
    }
    try {
      return normalScores(values, margins);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      throw new NoAnswer(`data: no ${margins} law fits ${name}. Try "margins=ranks".`);
    }
  });
  for (const [a, b] of pairsOf(columns.length)) {
    const follows = (sign: number): boolean =>
      scores[a].every((z, i) => Math.abs(z - sign * scores[b][i]) < 1e-12);
    if (!follows(1) && !follows(-1)) continue;
    throw new NoAnswer(
      `data: ${shown(names[a])} and ${shown(names[b])} move in lockstep, which is the limit of a family and no member of it. Leave one out.`,
    );
  }
  return rowsOf(scores);
}

export function fitSample(
  sample: JointSample,
  settings: Settings<typeof fitOptions>,
  job: Job,
): CopulaFit {
  const { family, margins, method = "ml", window } = settings;
  const dimension = sample.columns.length;
  const asked = Number(settings.rotation) as Rotation;
  checkDimension("family", family, asked, dimension, "variables");
  checkWindow(sample, settings);
  const whole = partOf(job, 0, window ? 0.1 : 1);
  const scores = scoresOf(sample, margins);
  const ranking = family === "best" ? rankCopulas(scores, whole) : undefined;
  const best = ranking?.[0];
  const plan: FitPlan = {
    family: best?.family ?? (family as FitPlan["family"]),
    rotation: best && !isElliptical(best) ? best.rotation : asked,
    method,
    margins,
  };
  if (method === "least_squares" && dimension > 2 && ["t", "gaussian"].includes(plan.family)) {
    throw wrongInput(
      "method",
      `least squares fits a ${plan.family} copula to 2 variables only. Use "method=ml" or "method=tau".`,
    );
  }
  const law = best && method === "ml" ? best : estimateCopula(plan, scores, whole);
  const fellBack = !isElliptical(law) && law.method !== method;
  if (fellBack && settings.method) {
    throw new NoAnswer(
      `method: the likelihood of ${plan.family} has no maximum on this data. Use "method=tau" or "method=least_squares".`,
    );
  }
  if (fellBack) plan.method = "least_squares";
  const windows = window
    ? fitWindows(sample, plan, window, settings.step, partOf(job, 0.1, 1))
    : undefined;
  return { law, dimension, sample, plan, fellBack, ranking, windows };
}

function checkWindow(
  { columns }: JointSample,
  { window, step }: Settings<typeof fitOptions>,
): void {
  if (window === undefined) {
    if (step === 1) return;
    throw wrongInput("step", 'it has an effect only with a window. Add "window=250", say.');
  }
  const count = columns[0].length;
  if (window > count || window < columns.length + 2) {
    throw wrongInput(
      "window",
      `found ${window}, but it must lie between the variables plus 2 and the ${counted(count, "observation")}.`,
    );
  }
  const least = Math.ceil(((count - window) * window * columns.length) / MOST_IN_WINDOWS);
  if (step < least)
    throw wrongInput("step", `so many windows would take too long. Add "step=${least}" or more.`);
}

/** Margins and copula are fitted anew in each. The last one ends with the data. */
function fitWindows(
  { names, columns }: JointSample,
  plan: FitPlan,
  window: number,
  step: number,
  job: Job,
): Window[] {
  const total = columns[0].length;
  const count = Math.floor((total - window) / step) + 1;
  return Array.from({ length: count }, (_, k): Window => {
    job.progress(k / count, "Moving the window");
    const end = total - (count - 1 - k) * step;
    try {
      const part = columns.map((column) => column.subarray(end - window, end));
      const law = estimateCopula(plan, scoresOf({ names, columns: part }, plan.margins), unwatched);
      const fit = { law, dimension: columns.length };
      const df = law.family === "t" ? law.df : NaN;
      return { last: end - 1, measures: [strengthOf(fit), df, ...meanDependence(fit)] };
    } catch (error) {
      if (error instanceof Failure) return { last: end - 1 };
      throw error;
    }
  });
}
