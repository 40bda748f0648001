import type { Complex } from "./fourier-integral";

const EULER = 0.5772156649015329;
const STEP = 0.3;
const SQUARES = Float64Array.from({ length: 21 }, (_, k) => (STEP * (k + 1)) ** 2);
const WEIGHTS = SQUARES.map((square) => 2 * STEP * square * Math.exp(-square));

/** Writes log(z · e^z · K₁(z)), given z² = a + ib with a ≥ 0 and z itself. */
export function logReducedBesselK1(a: number, b: number, z: Complex, into: Complex): void {
  const size = Math.sqrt(a * a + b * b);
  let re = 0;
  let im = 0;
  if (size > 4) {
    // The trapezoid rule on ∫ s² exp(−s²) √(s² + 2z) ds.
    for (let k = 0; k < SQUARES.length; k++) {
      const x = SQUARES[k] + 2 * z.re;
      const root = Math.sqrt((Math.sqrt(x * x + 4 * z.im * z.im) + x) / 2);
      re += WEIGHTS[k] * root;
      im += (WEIGHTS[k] * z.im) / root;
    }
  } else {
    // With q = z²/4, z·K₁(z) = 1 + Σ qᵏ (log q − ψ(k) − ψ(k + 1)) / ((k − 1)! k!).
    const angle = Math.atan2(b, a);
    let bracket = Math.log(size / 4) + 2 * EULER - 1;
    let termRe = a / 4;
    let termIm = b / 4;
    re = 1;
    for (let k = 1; Math.abs(termRe) + Math.abs(termIm) > 1e-19; k++) {
      re += termRe * bracket - termIm * angle;
      im += termIm * bracket + termRe * angle;
      bracket -= 1 / k + 1 / (k + 1);
      const next = (termRe * a - termIm * b) / (4 * k * (k + 1));
      termIm = (termRe * b + termIm * a) / (4 * k * (k + 1));
      termRe = next;
    }
  }
  into.re = 0.5 * Math.log(re * re + im * im) + (size > 4 ? 0 : z.re);
  into.im = Math.atan2(im, re) + (size > 4 ? 0 : z.im);
}
