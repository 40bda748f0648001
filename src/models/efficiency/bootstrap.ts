import { NoAnswer } from "../../numerics/failure";
import { unwatched, type Job } from "../../numerics/job";
import { Random } from "../../numerics/random";
import { mean, quantile, sorted, standardDeviation } from "../../numerics/statistics";
import { scoreUnits, technologyOf, type OrReason } from "./assess";
import { canonicalOrder, radialStep, type Model, type Sample } from "./technology";

// The smoothed homogeneous bootstrap of Simar and Wilson (1998). It works on Shephard's distance,
// one over efficiency, which is bounded on one side only; so every result lies in (0, 1].

export interface BootstrapSettings {
  draws: number;
  level: number;
  seed: number;
  bandwidth?: number;
}

export interface Corrected {
  corrected: number;
  standardError: number;
  lower: number;
  upper: number;
  monteCarloError: number;
}

export interface Bootstrap {
  scores: OrReason<number>[];
  units: OrReason<Corrected>[];
  bandwidth: number;
}

const reflected = (distances: number[]): Float64Array =>
  sorted(distances.flatMap((distance) => [distance, 2 - distance]));

function sampleDeviation(values: Float64Array): number {
  return standardDeviation(values) * Math.sqrt(values.length / (values.length - 1));
}

/**
 * Silverman's rule on the reflected distances without the ones, which are an artefact of the
 * estimator, rescaled to the size and spread of the sample (Simar and Wilson 2008).
 */
function defaultBandwidth(distances: number[]): number {
  const mirrored = reflected(distances.filter((distance) => distance > 1));
  const quartiles = (quantile(mirrored, 0.75) - quantile(mirrored, 0.25)) / 1.349;
  const robustness = Math.min(1, quartiles / sampleDeviation(mirrored));
  return 0.9 * robustness * sampleDeviation(sorted(distances)) * distances.length ** -0.2;
}

/** Draws from the reflected kernel density, shrunk to the variance of the data. */
function distanceSampler(distances: number[], bandwidth: number, seed: number): () => number[] {
  const random = new Random(seed);
  const pool = reflected(distances);
  const shrink = 1 / Math.hypot(1, bandwidth / standardDeviation(pool));
  return () => {
    const picks = distances.map(() => pool[Math.floor(random.uniform() * pool.length)]);
    const centre = mean(picks);
    return picks.map(
      (pick) => 1 + Math.abs(centre + shrink * (pick + bandwidth * random.normal() - centre) - 1),
    );
  };
}

function correct(distance: number, replicates: Float64Array, level: number): Corrected {
  const ascending = replicates.sort();
  const mirrored = (replicate: number): number => 1 / Math.max(distance, 2 * distance - replicate);
  const corrected = mirrored(mean(ascending));
  return {
    corrected,
    standardError: sampleDeviation(ascending.map((replicate) => 1 / replicate)),
    lower: mirrored(quantile(ascending, (1 - level) / 2)),
    upper: mirrored(quantile(ascending, (1 + level) / 2)),
    monteCarloError: (corrected ** 2 * sampleDeviation(ascending)) / Math.sqrt(ascending.length),
  };
}

export function bootstrapScores(
  sample: Sample,
  model: Model,
  settings: BootstrapSettings,
  job: Job,
): Bootstrap {
  const { inputs, points } = sample;
  const scores = scoreUnits(sample, model, unwatched);
  const scored = canonicalOrder(sample).filter((unit) => Number(scores[unit]) > 0);
  const distances = scored.map((unit) => 1 / Number(scores[unit]));
  if (distances.every((distance) => distance === 1)) {
    throw new NoAnswer(
      "inputs: no unit is inefficient, so there is nothing to resample. Use more units, or fewer inputs and outputs.",
    );
  }
  const bandwidth = settings.bandwidth ?? defaultBandwidth(distances);
  const drawDistances = distanceSampler(distances, bandwidth, settings.seed);
  const replicates = scored.map(() => new Float64Array(settings.draws));
  for (let draw = 0; draw < settings.draws; draw++) {
    job.progress(draw / settings.draws, "Resampling");
    // Each unit moves to the frontier, and back by a drawn distance.
    const moves = drawDistances().map((drawn, i) => drawn / distances[i]);
    const pseudo = { inputs, points: [...points] };
    scored.forEach((unit, i) => {
      pseudo.points[unit] = radialStep(points[unit], inputs, model, moves[i]);
    });
    const hull = technologyOf(pseudo, model, unwatched);
    // A unit lies on the ray of its stand-in, whose score is known at once if it is a corner.
    scored.forEach((unit, i) => {
      replicates[i][draw] = 1 / (moves[i] * hull.score({ point: pseudo.points[unit], unit }));
    });
  }
  const units = scores.map((score): OrReason<Corrected> =>
    typeof score === "string" ? score : "A score of 0 cannot be corrected.",
  );
  scored.forEach((unit, i) => (units[unit] = correct(distances[i], replicates[i], settings.level)));
  return { scores, units, bandwidth };
}
