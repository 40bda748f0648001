import { NoAnswer } from "../../numerics/failure";
import { Envelopment } from "./envelopment";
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
  isRadial,
  radialStep,
  SAME_SCORE,
  type Model,
  type Multipliers,
  type Peer,
  type Point,
  type Projection,
  type Sample,
  type Subject,
  type Technology,
} from "./technology";

const UNBOUNDED = "The programme is unbounded, since some unit makes output from no input at all.";

/** Data envelopment analysis: Charnes, Cooper and Rhodes (1978), Banker, Charnes and Cooper (1984). */
export class ConvexHull implements Technology {
  private readonly rows: Envelopment;
  private readonly spread: Spread;
  private readonly corners: Set<number | undefined>;

  constructor(
    private readonly sample: Sample,
    private readonly model: Model,
    readonly frame: number[],
  ) {
    const { inputs, points } = sample;
    this.spread = spreadOf(sample);
    this.rows = new Envelopment(inputs, this.spread.sizes, model.returns, frame.length);
    for (const unit of frame) this.rows.add(unit, points[unit]);
    this.corners = new Set(frame);
  }

  score(subject: Subject): number {
    if (this.isCorner(subject)) {
      checkScalable(subject.point, this.sample.inputs, this.model);
      return 1;
    }
    return this.rows.simplex.run(() => this.firstStage(subject));
  }

  project(subject: Subject): Projection {
    const { point, unit } = subject;
    if (unit !== undefined && this.isCorner(subject)) {
      const peers = [{ unit, weight: 1 }];
      return { efficiency: this.score(subject), slacks: point.map(() => 0), target: point, peers };
    }
    const { simplex } = this.rows;
    const { inputs, points } = this.sample;
    return simplex.run(() => {
      const efficiency = this.firstStage(subject);
      // Staying on the optimal face needs no rounded copy of the score as a constraint.
      simplex.keepOptimal();
      this.spread.sizes.forEach((size, k) => (simplex.costs[k] = -1 / size));
      if (!simplex.minimise()) throw new NoAnswer(UNBOUNDED);
      const stepped = radialStep(subject.point, inputs, this.model, efficiency);
      const slacks = this.slacks(stepped);
      const peers = this.peers(subject);
      // Adding up the peers loses no digits where a slack is nearly all of an input.
      const mix = (k: number): number =>
        peers.reduce((total, { unit, weight }) => total + weight * points[unit][k], 0);
      const target = stepped.map((value, k) => (slacks[k] > 0 ? mix(k) : value));
      return { efficiency, slacks, target, peers };
    });
  }

  multipliers(subject: Subject): Multipliers {
    return this.rows.simplex.run(() => {
      this.firstStage(subject);
      return this.rows.multipliers();
    });
  }

  /**
   * Among the multipliers that give a unit its radial score, those that bring the frontier closest
   * to the mean unit: the benevolent goal of Sexton, Silkman and Hogan (1986). This is its dual.
   */
  benevolentMultipliers(subject: Subject, mean: Point): Multipliers {
    const { rows } = this;
    const { simplex, factor, guest } = rows;
    const { point } = subject;
    const input = this.model.orientation === "input";
    return simplex.run(() => {
      this.radial(subject);
      // A projection that rounding put inside the technology would lie on no face of it.
      const scale = simplex.valueOf(factor) * (input ? 1 - 1e-14 : 1 + 1e-14);
      simplex.setColumn(guest, rows.rowsOf(point, input ? -scale : -1, input ? -1 : -scale, -1));
      simplex.setColumn(factor, rows.rowsOf(point, input ? 1 : 0, input ? 0 : -1, 0));
      const feasible = simplex.start(rows.rowsOf(mean));
      simplex.costs[factor] = -1;
      if (feasible && simplex.minimise()) return rows.multipliers();
      throw new NoAnswer("No weights were found that keep this unit's score.");
    });
  }

  private isCorner({ unit, leftOut }: Subject): boolean {
    return !leftOut && this.corners.has(unit);
  }

  private firstStage(subject: Subject): number {
    checkScalable(subject.point, this.sample.inputs, this.model);
    return settled(isRadial(this.model) ? this.radial(subject) : this.slacksBased(subject));
  }

  /** A unit of the sample is a column of its own programme, so rounding cannot shut it out. */
  private start(subject: Subject, inputsBy: number, outputsBy: number): void {
    const { rows } = this;
    const { point, unit = -1, leftOut } = subject;
    const own = unit < 0 || leftOut ? 0 : 1;
    rows.simplex.setColumn(rows.guest, rows.rowsOf(point, own, own, own));
    rows.lookNear(point);
    const omitted = leftOut ? rows.guest + 1 + rows.units.indexOf(unit) : -1;
    if (!rows.simplex.start(rows.rowsOf(point, inputsBy, outputsBy), omitted))
      throw infeasible(subject, this.model);
  }

  private radial(subject: Subject): number {
    const { simplex, factor } = this.rows;
    const input = this.model.orientation === "input";
    simplex.setColumn(factor, this.rows.rowsOf(subject.point, input ? -1 : 0, input ? 0 : -1, 0));
    this.start(subject, input ? 0 : 1, input ? 1 : 0);
    simplex.costs[factor] = input ? 1 : -1;
    if (!simplex.minimise()) throw new NoAnswer(UNBOUNDED);
    const scale = simplex.valueOf(factor);
    if (!input && scale === 0) throw infeasible(subject, this.model);
    return input ? scale : 1 / scale;
  }

  /** Tone's ratio is minimised by Dinkelbach's (1967) iteration, which changes only the costs. */
  private slacksBased(subject: Subject): number {
    const { simplex } = this.rows;
    const { inputs } = this.sample;
    const { measure, orientation } = this.model;
    const weights = slackWeights(subject.point, inputs, this.model, this.spread);
    this.start(subject, 1, 1);
    for (let ratio = 1; ;) {
      weights.forEach((weight, k) => (simplex.costs[k] = -weight * (k < inputs ? 1 : ratio)));
      if (!simplex.minimise()) throw new NoAnswer(UNBOUNDED);
      const score = slackScore(this.slacks(subject.point), weights, inputs, this.model);
      const linear = measure === "additive" || orientation !== "none";
      if (linear || score >= ratio * (1 - 1e-13)) return score;
      ratio = score;
    }
  }

  private slacks(point: Point): Float64Array {
    return point.map((value, k) => {
      const slack = this.rows.simplex.valueOf(k);
      return slack > 1e-3 * SAME_SCORE * Math.abs(value) ? slack : 0;
    });
  }

  private peers(subject: Subject): Peer[] {
    const { simplex, guest, units } = this.rows;
    return Array.from(simplex.basic).flatMap((variable, place) => {
      const unit = variable === guest ? subject.unit : units[variable - guest - 1];
      const weight = simplex.values[place];
      return unit !== undefined && weight > 0 ? [{ unit, weight }] : [];
    });
  }
}
