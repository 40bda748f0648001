import gammaln from "@stdlib/math-base-special-gammaln";
import { LRUCache } from "lru-cache";
import { interpolant } from "./interpolant";

/**
 * log(z^|ν| · e^z · K_ν(z)), for the modified Bessel function of the third kind. So reduced, it is
 * finite at z = 0 unless ν = 0, and grows only like log z.
 *
 * The trapezoid rule on K_ν(z) = ½ ∫ exp(νt − z cosh t) dt, outwards from the integrand's peak.
 */
export function logReducedBesselK(order: number, z: number): number {
  const nu = Math.abs(order);
  if (z === 0) return nu === 0 ? Infinity : gammaln(nu) + (nu - 1) * Math.LN2;
  const curvature = Math.hypot(nu, z);
  const root = z / Math.sqrt(curvature + nu);
  // The rule's error is about exp(−π²/h) for a wide peak, and exp(−2π²/h²c) for a narrow one.
  const step = 1 / Math.sqrt(20 + 2.5 * curvature);
  let total = 1;
  for (const stride of [step, -step]) {
    for (let k = 1; ; k++) {
      const s = k * stride;
      const term = Math.exp(-nu * (Math.expm1(s) - s) - 2 * (root * Math.sinh(s / 2)) ** 2);
      if (!(term > 1e-18)) break;
      total += term;
    }
  }
  const peak = nu * (Math.log(nu + curvature) - nu / (curvature + z));
  return peak + Math.log((step * total) / 2);
}

type Table = (logZ: number) => number;

const LOG_ROOT_HALF_PI = 0.5 * Math.log(Math.PI / 2);
const tables = new LRUCache<number, Table>({ max: 32 });

/** `logReducedBesselK` of one order (up to some hundreds) as a fast function of log z. */
export function reducedBesselKTable(order: number): Table {
  const nu = Math.abs(order);
  if (nu === 0.5) return () => LOG_ROOT_HALF_PI;
  let table = tables.get(nu);
  if (!table) {
    const near = interpolant((logZ) => logReducedBesselK(nu, Math.exp(logZ)), 2e-14);
    // From here on the asymptote is exact to rounding, and z itself may overflow.
    table = (logZ) => (logZ < 50 ? near(logZ) : LOG_ROOT_HALF_PI + (nu - 0.5) * logZ);
    tables.set(nu, table);
  }
  return table;
}
