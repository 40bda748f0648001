import { originGap, tanHalfPi, type StandardPoint } from "./law";

/**
 * The function g(θ; x) of Zolotarev's integrals (Nolan 1997), for x right of the S1 origin.
 * log g splits into `shift(x) + logV(θ)`. An angle is given by its distances from the two ends of
 * its range, `near` from the end where g is lowest, since θ itself cannot resolve the tails.
 */
export interface Kernel {
  alpha: number;
  /** Length of the range of θ. */
  span: number;
  /** π − span, which is π times the mass left of the origin. */
  rest: number;
  /** Whether g stays above zero, as it does on the thin side of a totally skewed law. */
  thin: boolean;
  shift(x: StandardPoint): number;
  logV(near: number, far: number): number;
  /** The size of the derivative of `logV` by θ. */
  slope(near: number, far: number): number;
  /** Logarithm of the density over ∫ g·exp(−g) dθ. */
  logFactor(x: StandardPoint): number;
}

export function zolotarevKernel(alpha: number, beta: number): Kernel {
  return alpha === 1 ? unitKernel(beta) : powerKernel(alpha, beta);
}

/** The sine of an angle given with its supplement, from whichever is known to more digits. */
function sine(angle: number, supplement: number): number {
  return Math.sin(Math.min(angle, supplement));
}

/** For α = 1 and β > 0. */
function unitKernel(beta: number): Kernel {
  const lever = (near: number): number => (Math.PI / 2) * (1 - beta) + beta * near;
  const tanTheta = (near: number, far: number): number =>
    near < far ? -1 / Math.tan(near) : 1 / Math.tan(far);
  return {
    alpha: 1,
    span: Math.PI,
    rest: 0,
    thin: beta === 1,
    shift: ({ s0 }) => (-Math.PI * s0) / (2 * beta),
    logV: (near, far) =>
      Math.log(((2 / Math.PI) * lever(near)) / sine(near, far)) +
      (lever(near) * tanTheta(near, far)) / beta,
    slope: (near, far) =>
      beta / lever(near) + 2 * tanTheta(near, far) + lever(near) / (beta * sine(near, far) ** 2),
    logFactor: () => -Math.log(2 * beta),
  };
}

/** For α ≠ 1, arranged so that nothing cancels as α nears one or β nears ±1. */
function powerKernel(alpha: number, beta: number): Kernel {
  const excess = alpha - 1;
  const power = alpha / excess;
  const gap = originGap(alpha, beta);
  const logSecant = 0.5 * Math.log1p(gap * gap);
  const t = Math.abs(tanHalfPi(alpha));
  // Sums of arctangents: α·span, its supplement, and the supplement of the span.
  const cross = (alpha < 1 ? 1 : -1) * (1 - beta * t * t);
  const span = Math.atan2((1 + beta) * t, cross) / alpha;
  const slack = Math.atan2((1 + beta) * t, -cross);
  const rest =
    (alpha < 1 ? Math.atan2((1 - beta) * t, 1 + beta * t * t) : excess * Math.PI + slack) / alpha;

  /** With a = θ + ξ and b = π/2 − θ, the paper's cos(αξ + (α − 1)θ) is the sine of this angle. */
  const third = (a: number, b: number): number =>
    alpha < 1 ? rest - excess * a : slack + excess * b;
  const fromEnds =
    (f: (a: number, b: number) => number): Kernel["logV"] =>
    (near, far) =>
      alpha < 1 ? f(near, far) : f(far, near);

  return {
    alpha,
    span,
    rest,
    thin: beta === (alpha < 1 ? 1 : -1),
    shift: ({ s0, s1 }) =>
      power *
      (gap > 1 && Math.abs(s0) < gap / 2
        ? Math.log1p(s0 / gap) - 0.5 * Math.log1p(1 / (gap * gap))
        : Math.log(s1) - logSecant),
    logV: fromEnds((a, b) => {
      const m = third(a, b);
      const sinB = sine(b, rest + a);
      const sinA = sine(alpha * a, slack + alpha * b);
      const difference = m < 1 ? 2 * Math.sin(m / 2) * Math.sin((b - alpha * a) / 2) : sinB - sinA;
      const logRatio = sinB > sinA / 2 ? Math.log1p(difference / sinA) : Math.log(sinB / sinA);
      return power * logRatio + Math.log(sine(m, alpha * a + b) / sinB) + logSecant;
    }),
    slope: fromEnds((a, b) => {
      const m = third(a, b);
      const sinB = sine(b, rest + a);
      const sinA = sine(alpha * a, slack + alpha * b);
      const sinM = sine(m, alpha * a + b);
      return Math.abs(
        (power * sinM) / (sinB * sinA) +
          (alpha * Math.cos(alpha * a)) / sinA +
          (excess * Math.cos(m)) / sinM -
          Math.cos(b) / sinB,
      );
    }),
    logFactor: ({ s1 }) => Math.log(Math.abs(power) / Math.PI) - Math.log(s1),
  };
}
