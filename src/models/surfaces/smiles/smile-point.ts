import { normalCdf, normalPdf } from "../../../numerics/normal";

/** The implied volatility at a point, with its derivatives. Moneyness is strike over forward. */
export interface SmilePoint {
  moneyness: number;
  maturity: number;
  volatility: number;
  /** The first and second derivative by moneyness. */
  slope: number;
  curvature: number;
  /** The derivative by maturity, at a fixed moneyness. */
  termSlope: number;
}

/** The points of one moneyness at ascending maturities. Undefined where there is no estimate. */
export type Surface = (moneyness: number, maturities: number[]) => (SmilePoint | undefined)[];

function scores({ moneyness, maturity, volatility }: SmilePoint): [d1: number, d2: number] {
  const deviation = volatility * Math.sqrt(maturity);
  const d1 = deviation / 2 - Math.log(moneyness) / deviation;
  return [d1, d1 - deviation];
}

/** The density over that of a flat smile through the point. Below zero, a butterfly is an arbitrage. */
export function convexity(point: SmilePoint): number {
  const { moneyness, maturity, volatility, slope, curvature } = point;
  const [d1, d2] = scores(point);
  const unit = moneyness * Math.sqrt(maturity);
  return 1 + 2 * d1 * unit * slope + unit ** 2 * (d1 * d2 * slope ** 2 + volatility * curvature);
}

/** The growth of σ²τ with maturity. Below zero, a calendar spread is an arbitrage. */
export function forwardVariance({ maturity, volatility, termSlope }: SmilePoint): number {
  return volatility * (volatility + 2 * maturity * termSlope);
}

/** Of the price over the forward: (11) of Benko, Fengler, Härdle and Kopa (2007). */
export function smileDensity(point: SmilePoint): number {
  const { moneyness, maturity, volatility } = point;
  const flat = normalPdf(scores(point)[1]) / (moneyness * volatility * Math.sqrt(maturity));
  return flat * convexity(point);
}

/** The mass below the point, or with side 1 above it. */
export function smileTail(point: SmilePoint, side: 1 | -1): number {
  const { moneyness, maturity, slope } = point;
  const [, d2] = scores(point);
  return normalCdf(side * d2) - side * moneyness * Math.sqrt(maturity) * normalPdf(d2) * slope;
}

/** Less than this is a constraint that binds, and so a zero. */
const VANISHING = 1e-7;

/** Dupire's. NaN where the surface allows arbitrage, or has no density. */
export function localVolatility(point: SmilePoint): number {
  const [growth, bend] = [forwardVariance(point), convexity(point)];
  return growth > -VANISHING && bend > VANISHING ? Math.sqrt(Math.max(growth, 0) / bend) : NaN;
}
