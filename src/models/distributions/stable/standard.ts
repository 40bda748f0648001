import gammaln from "@stdlib/math-base-special-gammaln";
import { logAddExp, logOneMinusExp } from "../../../numerics/elementary";
import { logNormalCdf } from "../../../numerics/normal";
import { bracketIncreasing, findRoot } from "../../../numerics/roots";
import { ZolotarevIntegral } from "./integral";
import { zolotarevKernel } from "./kernel";
import { originGap, standardPoint, type StableForm, type StandardPoint } from "./law";

export type Tail = "lower" | "upper";

const LOG_PI = Math.log(Math.PI);

/** Below this the integrals need more range than doubles have. */
export const LOWEST_ALPHA = 0.1;

/** The stable law with scale one and location zero. It gets faster as it is used. */
export class StandardStable {
  private readonly gap: number;
  private readonly cauchy: boolean;
  private right?: ZolotarevIntegral;
  private left?: ZolotarevIntegral;

  constructor(
    readonly alpha: number,
    readonly beta: number,
  ) {
    this.gap = originGap(alpha, beta);
    this.cauchy = alpha === 1 && Math.abs(beta) < 1e-17;
  }

  logDensity(x: number, form: StableForm): number {
    const { alpha } = this;
    if (alpha === 2) return -(x * x) / 4 - 0.5 * Math.log(4 * Math.PI);
    const point = standardPoint(x, form, this.gap);
    const farTail = this.logFarTail(point);
    if (farTail !== undefined) return farTail + Math.log(alpha) - Math.log(Math.abs(point.s0));
    if (this.cauchy) return -LOG_PI - Math.log1p(x * x);
    const { integral, at } = this.side(point);
    const { kernel } = integral;
    if (kernel.span === 0) return -Infinity;
    if (!this.atOrigin(integral, at)) {
      return kernel.logFactor(at) + integral.logValue("peak", kernel.shift(at));
    }
    const height = Math.log(Math.sin(Math.min(kernel.span, kernel.rest)) / Math.PI);
    return height + gammaln(1 + 1 / alpha) - Math.log1p(this.gap ** 2) / (2 * alpha);
  }

  logProbability(x: number, form: StableForm, tail: Tail): number {
    const direct = this.logTail(x, form, tail);
    if (direct < -1e-3) return direct;
    // Close to one, the digits of the logarithm are those of the other tail.
    return logOneMinusExp(-this.logTail(x, form, tail === "lower" ? "upper" : "lower"));
  }

  /** The point whose tail has the given log probability, which must be below zero. */
  quantile(logP: number, form: StableForm, tail: Tail): number {
    if (logP > -Math.LN2) {
      return this.quantile(logOneMinusExp(-logP), form, tail === "lower" ? "upper" : "lower");
    }
    if (logP === -Math.LN2 && (this.beta === 0 || this.alpha === 2)) return 0;
    const sign = tail === "lower" ? 1 : -1;
    const offset = (x: number): number => sign * (this.logTail(x, form, tail) - logP);
    const centre = form === "S0" ? 0 : this.gap;
    const wide = (y: number): number => centre + Math.sinh(y);
    const coarse = bracketIncreasing((y) => offset(wide(y)), 0, 1);
    const bracket = { ...coarse, a: wide(coarse.a), b: wide(coarse.b) };
    if (Math.abs(coarse.b) < 8) return findRoot(offset, bracket);
    return wide(findRoot((y) => offset(wide(y)), coarse));
  }

  private logTail(x: number, form: StableForm, tail: Tail): number {
    const outward = tail === "upper" ? x : -x;
    if (this.alpha === 2) return logNormalCdf(-outward * Math.SQRT1_2);
    if (this.cauchy) return Math.log(Math.atan2(1, outward) / Math.PI);
    const point = standardPoint(x, form, this.gap);
    const farTail = this.logFarTail(point);
    if (farTail !== undefined) {
      return point.s0 > 0 === (tail === "upper") ? farTail : logOneMinusExp(-farTail);
    }
    const { integral, at, mirrored } = this.side(point);
    const { kernel } = integral;
    const outer = (tail === "upper") !== mirrored;
    if (kernel.span === 0) return outer ? -Infinity : 0;
    if (this.atOrigin(integral, at)) return Math.log(outer ? kernel.span : kernel.rest) - LOG_PI;
    const part = integral.logValue(
      outer === this.alpha > 1 ? "falling" : "rising",
      kernel.shift(at),
    );
    return Math.min(0, (outer ? part : logAddExp(Math.log(kernel.rest), part)) - LOG_PI);
  }

  /** The log probability beyond the point, where the Pareto limit is exact to rounding. */
  private logFarTail({ s0 }: StandardPoint): number | undefined {
    const { alpha } = this;
    const weight = 1 + Math.sign(s0) * this.beta;
    if (Math.abs(s0) === Infinity) return -Infinity;
    if (weight === 0 || Math.abs(s0) ** Math.min(alpha, 1) < 1e19) return undefined;
    const sine = Math.sin((Math.PI / 2) * Math.min(alpha, 2 - alpha));
    return gammaln(alpha) + Math.log((weight * sine) / Math.PI) - alpha * Math.log(Math.abs(s0));
  }

  /** The integrals cover one side of the origin; the other is the mirror image with −β. */
  private side(point: StandardPoint): {
    integral: ZolotarevIntegral;
    at: StandardPoint;
    mirrored: boolean;
  } {
    const { alpha, beta } = this;
    const mirrored = alpha === 1 ? beta < 0 : point.s1 < 0;
    const integral = mirrored
      ? (this.left ??= new ZolotarevIntegral(zolotarevKernel(alpha, -beta)))
      : (this.right ??= new ZolotarevIntegral(zolotarevKernel(alpha, beta)));
    return { integral, at: mirrored ? { s0: -point.s0, s1: -point.s1 } : point, mirrored };
  }

  private atOrigin({ kernel }: ZolotarevIntegral, { s1 }: StandardPoint): boolean {
    if (this.alpha === 1) return false;
    // At the edge of a half-line the density is zero, and no neighbour shares that value.
    return kernel.rest === 0 ? s1 === 0 : s1 < 1e-30;
  }
}
