import { Belief } from "./belief";
import { filter } from "./filter";
import { multiply, sandwich, transposed, type StateSpace } from "./model";

// The chapter's smoother inverts the predicted variance, which is singular in many models. This is
// the equal form without an inverse (Durbin and Koopman 2012, sections 4.4, 5.7 and 6.4).

/** Arrays laid end to end, to be read from the last. */
class Stack {
  private values = new Float64Array(1024);
  private length = 0;

  push(array: ArrayLike<number>): void {
    while (this.length + array.length > this.values.length) {
      const larger = new Float64Array(2 * this.values.length);
      larger.set(this.values);
      this.values = larger;
    }
    for (let i = 0; i < array.length; i++) this.values[this.length++] = array[i];
  }

  pop(into: Float64Array): void {
    for (let i = into.length - 1; i >= 0; i--) into[i] = this.values[--this.length];
  }
}

/** Writes left · right, where `left` is square. */
function product(left: Float64Array, right: Float64Array, size: number, out: Float64Array): void {
  const width = right.length / size;
  out.fill(0);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const entry = left[i * size + j];
      if (entry === 0) continue;
      for (let k = 0; k < width; k++) out[i * width + k] += entry * right[j * width + k];
    }
  }
}

/** Visits each period's state given all observations, the last first. The model must pass `filter`. */
export function smooth(model: StateSpace, visit: (period: number, belief: Belief) => void): void {
  const stack = new Stack();
  const predictions = new Stack();
  const filtering = filter(model, {
    predicted(_, { means, variance }) {
      predictions.push(means);
      predictions.push(variance);
    },
    updated({ covariance, innovations, variance }) {
      stack.push(covariance);
      stack.push(innovations);
      stack.push([variance]);
    },
  });
  if (!filtering) throw new Error("The smoother was given a model without a likelihood.");
  const belief = new Belief(model.units, filtering.last.diffuse);
  const { size, width, means, variance } = belief;
  const zeros = (length: number): Float64Array => new Float64Array(length);
  // The weighted sum r of later innovations, and its variance N.
  const [r, spareMeans] = [zeros(size * width), zeros(size * width)];
  const [N, none, half, whole] = [0, 1, 2, 3].map(() => zeros(size * size));
  const [covariance, pulled, innovations, total] = [size, size, width, 1].map(zeros);

  function takeBack(loadings: Float64Array, at: number): void {
    for (const part of [total, innovations, covariance]) stack.pop(part);
    const weight = 1 / total[0];
    let spread = weight;
    for (let i = 0; i < size; i++) {
      pulled[i] = 0;
      for (let j = 0; j < size; j++) pulled[i] += N[i * size + j] * covariance[j] * weight;
      spread += pulled[i] * covariance[i] * weight;
      for (let k = 0; k < width; k++) innovations[k] -= covariance[i] * r[i * width + k];
    }
    for (let i = 0; i < size; i++) {
      const z = loadings[at + i];
      for (let k = 0; k < width; k++) r[i * width + k] += z * innovations[k] * weight;
      for (let j = 0; j < size; j++)
        N[i * size + j] += (z * spread - pulled[i]) * loadings[at + j] - z * pulled[j];
    }
  }

  for (let t = model.periods - 1; t >= 0; t--) {
    const { count, loadings } = model.observations(t);
    for (let n = count - 1; n >= 0; n--) takeBack(loadings, n * size);
    predictions.pop(variance);
    predictions.pop(means);
    product(variance, r, size, spareMeans);
    for (let at = 0; at < means.length; at++) means[at] += spareMeans[at];
    product(N, variance, size, half);
    product(variance, half, size, whole);
    for (let at = 0; at < variance.length; at++) variance[at] -= whole[at];
    visit(t, belief);
    if (t === 0) break;
    const back = transposed(model.transitionInto(t).matrix);
    multiply(back, r, width, spareMeans);
    r.set(spareMeans);
    sandwich(back, N, none, size, half);
  }
}
