import { NoAnswer } from "../../numerics/failure";
import { sumOfLogOnePlus } from "../../numerics/log-product";
import { folded, minimise } from "../../numerics/minimise";
import { quantile, standardDeviation } from "../../numerics/statistics";
import { studentLogConstant } from "../../numerics/student";

export interface StudentLaw {
  location: number;
  scale: number;
  df: number;
}

/** At the upper end a t law cannot be told from the normal in any sample of returns. */
export const DF_RANGE = { lowest: 1, highest: 1000 };

// The likelihood is close to quadratic in 1/df, and flat in df itself.
const inverseDf = folded(1 / DF_RANGE.highest, 1 / DF_RANGE.lowest);

/** Student's t with location and scale, by maximum likelihood. */
export function fitStudent(ascending: Float64Array): StudentLaw {
  const centre = quantile(ascending, 0.5);
  const unit =
    (quantile(ascending, 0.75) - quantile(ascending, 0.25)) / 1.5 || standardDeviation(ascending);
  const sample = ascending.map((x) => (x - centre) / unit);
  const squares = new Float64Array(sample.length);
  const loss = ([location, logScale, shape]: number[]): number => {
    const df = 1 / inverseDf.toBounded(shape);
    for (let i = 0; i < sample.length; i++) squares[i] = (sample[i] - location) ** 2;
    const total = sumOfLogOnePlus(squares, Math.exp(-2 * logScale) / df);
    return ((df + 1) / 2) * total + sample.length * (logScale - studentLogConstant(df));
  };
  const { x, converged } = minimise(loss, [0, 0, inverseDf.toFree(0.2)], {
    tolerance: 1e-9 * sample.length,
    step: 5e-4,
  });
  // With over half of the values equal, the likelihood grows without end as the scale shrinks.
  if (!converged || x[1] < -7) {
    throw new NoAnswer("No t law fits this sample, because too many of its values are equal.");
  }
  return {
    location: centre + unit * x[0],
    scale: unit * Math.exp(x[1]),
    df: 1 / inverseDf.toBounded(x[2]),
  };
}
