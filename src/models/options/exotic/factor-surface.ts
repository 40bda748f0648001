import { clamp, evenlySpaced } from "../../../numerics/elementary";
import { NoAnswer } from "../../../numerics/failure";
import { leastSquares } from "../../../numerics/least-squares";
import { combine, factorsAt } from "../../surfaces/basis";
import type { Dsfm } from "../../surfaces/dsfm";
import { convexity, forwardVariance, type SmilePoint } from "../../surfaces/smiles/smile-point";
import { supportedMaturities, supportedRange } from "../../surfaces/support";
import type { LocalVolatility } from "./paths";

// A DSFM's functions are piecewise linear and end with the quotes, but Dupire's formula needs two
// derivatives everywhere. So each is replaced by a polynomial in coordinates that level off.

const [ACROSS, ALONG] = [7, 4];
/** Beyond the quotes a smile is drawn, with this weight, towards its last value. */
const OUTSIDE = 1e-3;
const SHIFT = 0.05;
/** Local volatility is held within this factor of the implied one. */
const MOST_RATIO = 4;

export interface FactorSurface {
  /** The log moneyness beyond which the surface is nearly level. */
  span: [number, number];
  smile(loadings: ArrayLike<number>, maturity: number): (moneyness: number) => SmilePoint;
  /** The root mean square change in volatility that the smoothing made, up to a maturity. */
  error(loadings: ArrayLike<number>, maturity: number): number;
}

/** A polynomial with its first two derivatives. */
function horner(coefficients: number[], x: number): [number, number, number] {
  let [value, slope, bend] = [0, 0, 0];
  for (let i = coefficients.length - 1; i >= 0; i--) {
    bend = bend * x + 2 * slope;
    slope = slope * x + value;
    value = value * x + coefficients[i];
  }
  return [value, slope, bend];
}

export function factorSurface({ factors, support, grid }: Dsfm): FactorSurface {
  const [shortest, longest] = supportedMaturities(support, grid);
  const termSpan = Math.log((longest + SHIFT) / (shortest + SHIFT));
  const strings = Array.from(evenlySpaced(-1, 1, 16)).flatMap((s) => {
    const maturity = (shortest + SHIFT) * Math.exp((termSpan * (0.999 * s + 1)) / 2) - SHIFT;
    const range = supportedRange(support, grid, maturity);
    return range ? [{ s: 0.999 * s, maturity, range }] : [];
  });
  const ends = strings.flatMap(({ range }) => range.map(Math.log));
  const centre = (Math.max(...ends) + Math.min(...ends)) / 2;
  const width = Math.max(...ends) - centre;
  const points = strings.flatMap(({ s, maturity, range }) =>
    Array.from(evenlySpaced(-0.98, 0.98, 50), (y) => {
      const moneyness = Math.exp(centre + (width * y) / Math.sqrt(1 - y * y));
      const quoted = clamp(moneyness, ...range);
      const inside = quoted === moneyness;
      const values = factorsAt(factors, quoted, maturity);
      return { y, s, moneyness, maturity, inside, values, root: inside ? 1 : Math.sqrt(OUTSIDE) };
    }),
  );
  const fit = leastSquares(
    Array.from({ length: ACROSS * ALONG }, (_, k) =>
      Float64Array.from(
        points,
        ({ y, s, root }) => root * y ** Math.floor(k / ALONG) * s ** (k % ALONG),
      ),
    ),
    Array.from({ length: factors.count + 1 }, (_, l) =>
      Float64Array.from(points, ({ values, root }) => root * values[l]),
    ),
  );
  if (!fit)
    throw new NoAnswer("model: its quotes cover too little of the surface for a local volatility.");
  const terms = Array.from(fit.coefficients[0], (_, k) =>
    Float64Array.from(fit.coefficients, (own) => own[k]),
  );

  const smile: FactorSurface["smile"] = (loadings, maturity) => {
    const held = clamp(maturity, shortest, longest);
    const s = (2 * Math.log((held + SHIFT) / (shortest + SHIFT))) / termSpan - 1;
    const pace = held === maturity ? 2 / (termSpan * (held + SHIFT)) : 0;
    const combined = terms.map((values) => combine(values, loadings));
    const powers = Array.from({ length: ACROSS }, (_, i) =>
      horner(combined.slice(i * ALONG, (i + 1) * ALONG), s),
    );
    const [levels, changes] = [0, 1].map((order) => powers.map((power) => power[order]));
    return (moneyness) => {
      const u = (Math.log(moneyness) - centre) / width;
      const damp = 1 / Math.sqrt(1 + u * u);
      const [level, slope, bend] = horner(levels, u * damp);
      // The derivatives of y, and then of the log volatility, by the log moneyness.
      const dy = (damp * damp * damp) / width;
      const first = slope * dy;
      const second = bend * dy * dy - (3 * first * u * damp * damp) / width;
      const volatility = Math.exp(level);
      return {
        moneyness,
        maturity,
        volatility,
        slope: (volatility * first) / moneyness,
        curvature: (volatility * (second + first * first - first)) / (moneyness * moneyness),
        termSlope: volatility * pace * horner(changes, u * damp)[0],
      };
    };
  };
  return {
    span: [centre - 3 * width, centre + 3 * width],
    smile,
    error(loadings, upTo) {
      const squares = points
        .filter(({ inside, maturity }) => inside && maturity <= Math.max(upTo, strings[0].maturity))
        .map(
          (p) =>
            (smile(loadings, p.maturity)(p.moneyness).volatility -
              Math.exp(combine(p.values, loadings))) **
            2,
        );
      return Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length);
    },
  };
}

/** Dupire's, within bounds that take over where the surface allows arbitrage. */
export function localVolatilityOf(
  surface: FactorSurface,
  loadings: ArrayLike<number>,
  carry: number,
): LocalVolatility {
  return {
    span: surface.span,
    at(time) {
      const smile = surface.smile(loadings, time);
      return (logPrice) => {
        const point = smile(Math.exp(logPrice - carry * time));
        const variance = Math.max(forwardVariance(point), 0) / Math.max(convexity(point), 1e-9);
        return clamp(
          Math.sqrt(variance),
          point.volatility / MOST_RATIO,
          point.volatility * MOST_RATIO,
        );
      };
    },
  };
}
