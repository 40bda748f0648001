import { unwatched, type Job } from "../../numerics/job";
import { orReason, technologyOf, type OrReason } from "./assess";
import type { Model, Sample } from "./technology";

/** Observations of units, each with the number of its period, counted from zero in time order. */
export interface Panel extends Sample {
  periods: number[];
}

/** Two observations of one unit. */
export interface Step {
  from: number;
  to: number;
}

export interface Change {
  /** The earlier and the later observation, each against the frontier of its own period. */
  own: [OrReason<number>, OrReason<number>];
  /** The same, each against the frontier of the other period. */
  crossed: [OrReason<number>, OrReason<number>];
  index: OrReason<number>;
  catchUp: OrReason<number>;
  frontierShift: OrReason<number>;
}

/** The product of ratios of scores, or the reason why one of the scores cannot serve. */
export function ratioOf(tops: OrReason<number>[], bottoms: OrReason<number>[]): OrReason<number> {
  const scores = [...tops, ...bottoms];
  const reason = scores.find((score) => typeof score === "string");
  if (reason) return reason;
  if (scores.includes(0)) return "One of its scores is 0, so they have no ratio.";
  return tops.reduce<number>((product, top, i) => product * (Number(top) / Number(bottoms[i])), 1);
}

const root = (value: OrReason<number>): OrReason<number> =>
  typeof value === "string" ? value : Math.sqrt(value);

/** The index of Färe, Grosskopf, Norris and Zhang (1994): above 1 is growth in either orientation. */
export function productivityChanges(panel: Panel, steps: Step[], model: Model, job: Job): Change[] {
  const { inputs, points, periods } = panel;
  const samples: Sample[] = [];
  const places = points.map(
    (point, i) => (samples[periods[i]] ??= { inputs, points: [] }).points.push(point) - 1,
  );
  const frontiers = samples.map((sample, period) => {
    job.progress((0.3 * period) / samples.length, "Finding the frontiers");
    return technologyOf(sample, model, unwatched);
  });
  const against = (observation: number, other: number): OrReason<number> =>
    orReason(() =>
      frontiers[periods[other]].score({
        point: points[observation],
        unit: observation === other ? places[observation] : undefined,
      }),
    );
  const known: OrReason<number>[] = [];
  return steps.map(({ from, to }, done): Change => {
    if (done % 256 === 0) job.progress(0.3 + (0.7 * done) / steps.length, "Scoring the units");
    const [before, after] = [from, to].map((i) => (known[i] ??= against(i, i)));
    const [beforeOnLater, afterOnEarlier] = [against(from, to), against(to, from)];
    return {
      own: [before, after],
      crossed: [beforeOnLater, afterOnEarlier],
      index: root(ratioOf([afterOnEarlier, after], [before, beforeOnLater])),
      catchUp: ratioOf([after], [before]),
      frontierShift: root(ratioOf([afterOnEarlier, before], [after, beforeOnLater])),
    };
  });
}
