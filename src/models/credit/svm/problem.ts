import { NoAnswer } from "../../../numerics/failure";

// What the three solvers share.

/** A score is the bias plus the weighted sum of some columns: kernel values or features. */
export interface Solution {
  weights: Float64Array;
  bias: number;
}

/** The firms to learn from: +1 for a default and −1 for a sound one, and the cost of each error. */
export interface Labels {
  signs: Float64Array;
  costs: Float64Array;
}

export function notConverged(): NoAnswer {
  return new NoAnswer(
    'c: the SVM did not converge. Use a smaller c, or ratios of one scale ("transform=rank").',
  );
}
