import { dot } from "./statistics";

const GROWTH = 4;

/** Speeds up a slow fixed-point iteration, by the squared extrapolation of Varadhan and Roland (2008). */
export class Extrapolation {
  private path: Float64Array[] = [];
  private longest = GROWTH;

  /** Takes each iterate. After every third, it offers `attempt` the point that they are heading for. */
  follow(iterate: Float64Array, attempt: (ahead: Float64Array) => boolean): void {
    if (this.path.push(iterate) < 3) return;
    const [first, second, third] = this.path;
    this.path = [];
    const step = second.map((value, i) => value - first[i]);
    const bend = third.map((value, i) => value - second[i] - step[i]);
    const length = Math.min(Math.sqrt(dot(step, step) / dot(bend, bend)), this.longest);
    if (!(length > 1)) return;
    const ahead = first.map((value, i) => value + length * (2 * step[i] + length * bend[i]));
    if (!attempt(ahead)) this.longest = Math.max(length / GROWTH, 2);
    else if (length === this.longest) this.longest *= GROWTH;
  }
}
