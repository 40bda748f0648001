// The control charts of Knoth (2002), on scores that are standard normal while nothing has changed.

export const CHART_KINDS = ["shewhart", "ewma", "cusum", "crosier"] as const;
export const SIDES = ["both", "upper", "lower"] as const;

export interface Scheme {
  kind: (typeof CHART_KINDS)[number];
  /** Crosier's chart always watches both. */
  side: (typeof SIDES)[number];
  /** The weight of the newest score in an EWMA. */
  lambda: number;
  /** What a cumulative sum loses in each step. */
  k: number;
  /** How far a one-sided EWMA may stray to the side that it does not watch, in its own deviations. */
  border: number;
}

export interface Chart extends Scheme {
  critical: number;
}

/** The unit of the critical value: for an EWMA its deviation in the long run. */
export function unitOf({ kind, lambda }: Scheme): number {
  return kind === "ewma" ? Math.sqrt(lambda / (2 - lambda)) : 1;
}

export function limitOf(chart: Chart): number {
  return chart.critical * unitOf(chart);
}

export function hasTwoSums({ kind, side }: Scheme): boolean {
  return kind === "cusum" && side === "both";
}

/** The next statistic of a chart that has only one. */
function updateOf(scheme: Scheme): (last: number, score: number) => number {
  const { kind, side, lambda, k } = scheme;
  if (side === "lower") {
    const upper = updateOf({ ...scheme, side: "upper" });
    return (last, score) => -upper(-last, -score);
  }
  const floor = side === "upper" ? -scheme.border * unitOf(scheme) : -Infinity;
  switch (kind) {
    case "shewhart":
      return (_, score) => score;
    case "ewma":
      return (last, score) => Math.max((1 - lambda) * last + lambda * score, floor);
    case "cusum":
      return (last, score) => Math.max(last + score - k, 0);
    case "crosier":
      return (last, score) => Math.sign(last + score) * Math.max(Math.abs(last + score) - k, 0);
  }
}

export interface ChartPath {
  /** Of two sums, the one that is further from zero. */
  statistic: Float64Array;
  /** The upper and the lower sum of a two-sided CUSUM. */
  sums: Float64Array[];
  /** 1 above the upper limit, −1 below the lower, else 0. */
  signals: Int8Array;
}

/** The chart starts from zero at the first score, again at `start`, and if asked after each signal. */
export function runChart(
  chart: Chart,
  scores: Float64Array,
  { start, restart }: { start: number; restart: boolean },
): ChartPath {
  const sides = hasTwoSums(chart) ? (["upper", "lower"] as const) : [chart.side];
  const updates = sides.map((side) => updateOf({ ...chart, side }));
  const paths = sides.map(() => new Float64Array(scores.length));
  const statistic = new Float64Array(scores.length);
  const signals = new Int8Array(scores.length);
  const limit = limitOf(chart);
  scores.forEach((score, t) => {
    const fresh = t === 0 || t === start || (restart && signals[t - 1] !== 0);
    paths.forEach((path, i) => {
      path[t] = updates[i](fresh ? 0 : path[t - 1], score);
      if (Math.abs(path[t]) > Math.abs(statistic[t])) statistic[t] = path[t];
    });
    if (chart.side !== "lower" && statistic[t] > limit) signals[t] = 1;
    if (chart.side !== "upper" && statistic[t] < -limit) signals[t] = -1;
  });
  return { statistic, sums: hasTwoSums(chart) ? paths : [], signals };
}
