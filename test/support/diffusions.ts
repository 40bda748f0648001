import type { Random } from "../../src/numerics/random";

/** Exact, about zero, from the stationary law unless the speed is zero. One step is the unit of time. */
export function ouPath(n: number, speed: number, volatility: number, random: Random) {
  const rho = Math.exp(-speed);
  const stationary = speed && volatility / Math.sqrt(2 * speed);
  const step = speed ? stationary * Math.sqrt(1 - rho * rho) : volatility;
  let x = stationary * random.normal();
  return new Float64Array(n).map(() => (x = rho * x + step * random.normal()));
}

/** Exact, as the squared distance from zero of a process in `dimension` dimensions. Its mean is one. */
export function cirPath(n: number, speed: number, dimension: number, random: Random) {
  const volatility = Math.sqrt(speed / dimension);
  const parts = Array.from({ length: dimension }, () => ouPath(n, speed / 2, volatility, random));
  return parts[0].map((_, t) => parts.reduce((total, part) => total + part[t] ** 2, 0));
}

/** An index that grows by 7.5% a year of 250 rows, times the exponential of `path`. */
export const indexOn = (path: Float64Array) => path.map((x, t) => 100 * Math.exp(3e-4 * t + x));
