import { Rivals } from "./dominance";
import {
  checkScalable,
  infeasible,
  settled,
  slackScore,
  slackWeights,
  spreadOf,
  type Spread,
} from "./measures";
import {
  isOriented,
  isRadial,
  radialStep,
  WEIGHT_SUMS,
  type Model,
  type Point,
  type Projection,
  type Sample,
  type Subject,
  type Technology,
} from "./technology";

/** Ratios that agree this closely differ only by rounding. */
const TIED = 1e-13;

const NONE: readonly number[] = [];
const UNSCALED: readonly number[] = [1];

/**
 * The free disposal hull of Deprins, Simar and Tulkens (1984), by enumeration. Under other returns
 * than variable the one peer may be scaled, as in Kerstens and Vanden Eeckaut (1999).
 */
export class FreeHull implements Technology {
  private readonly spread: Spread;
  /** The variables in which a peer must be at least as good as the point. */
  private readonly held: number[];
  private readonly rivals: Rivals;

  constructor(
    private readonly sample: Sample,
    private readonly model: Model,
    readonly frame: number[],
  ) {
    this.spread = spreadOf(sample);
    this.rivals = new Rivals(sample, frame.length);
    for (const unit of frame) this.rivals.add(unit);
    this.held = Array.from(sample.points[0].keys()).filter(
      (k) => !isRadial(model) || !isOriented(model, sample.inputs, k),
    );
  }

  score(subject: Subject): number {
    return this.project(subject).efficiency;
  }

  project(subject: Subject): Projection {
    const { model, spread } = this;
    const { inputs, points } = this.sample;
    const { point } = subject;
    checkScalable(point, inputs, model);
    const weights = slackWeights(point, inputs, model, spread);
    let best: Projection | undefined;
    let mostSlack = 0;
    // A unit of the sample scores at most 1, so an unscaled peer must dominate it.
    const bounded = model.returns === "variable" && subject.unit !== undefined && !subject.leftOut;
    for (const unit of bounded ? this.rivals.dominating(point) : this.frame) {
      if (subject.leftOut && unit === subject.unit) continue;
      const peer = points[unit];
      for (const weight of this.scalings(point, peer)) {
        const efficiency = isRadial(model)
          ? this.radial(point, peer, weight)
          : slackScore(this.slacks(point, peer, weight), weights, inputs, model);
        const lowest = best?.efficiency ?? Number.MAX_VALUE;
        const gain = lowest - efficiency;
        if (gain < -TIED * Math.abs(lowest) || efficiency === Infinity) continue;
        const slacks = this.slacks(radialStep(point, inputs, model, efficiency), peer, weight);
        const slack = slacks.reduce((total, value, k) => total + value / spread.sizes[k], 0);
        if (gain <= TIED * Math.abs(lowest) && slack <= mostSlack * (1 + TIED)) continue;
        const peers = weight > 0 ? [{ unit, weight }] : [];
        best = { efficiency, slacks, target: peer.map((value) => weight * value), peers };
        mostSlack = slack;
      }
    }
    if (!best) throw infeasible(subject, model);
    return { ...best, efficiency: settled(best.efficiency) };
  }

  /** The least and the largest factor by which a peer serves. Every measure is best at one of them. */
  private scalings(point: Point, peer: Point): readonly number[] {
    const { inputs } = this.sample;
    const { returns } = this.model;
    if (returns === "variable") {
      for (const k of this.held)
        if (k < inputs ? peer[k] > point[k] : peer[k] < point[k]) return NONE;
      return UNSCALED;
    }
    let [least, most] = WEIGHT_SUMS[returns];
    for (const k of this.held) {
      if (k < inputs && peer[k] > 0) most = Math.min(most, point[k] / peer[k]);
      if (k >= inputs && point[k] > 0) least = Math.max(least, point[k] / peer[k]);
    }
    return least <= most * (1 + TIED) ? [least, most].filter(Number.isFinite) : NONE;
  }

  private radial(point: Point, peer: Point, weight: number): number {
    const { inputs } = this.sample;
    const input = this.model.orientation === "input";
    let efficiency = 0;
    for (let k = input ? 0 : inputs; k < (input ? inputs : point.length); k++) {
      const ratio = input ? (weight * peer[k]) / point[k] : point[k] / (weight * peer[k]);
      // Zero over zero sets no limit.
      if (ratio > efficiency) efficiency = ratio;
    }
    return efficiency;
  }

  private slacks(point: Point, peer: Point, weight: number): Float64Array {
    return point.map((value, k) => {
      const slack = (k < this.sample.inputs ? 1 : -1) * (value - weight * peer[k]);
      return slack > TIED * Math.abs(value) ? slack : 0;
    });
  }
}
