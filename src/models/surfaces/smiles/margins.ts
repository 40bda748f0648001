import { CubicBasis, type LocalBasis } from "../../../numerics/spline";
import { mixed, splineRows, totalVariance, type Jet, type SmileSpline } from "./smile-spline";

// How far a surface of splines is from arbitrage, on a dense set of points.

/** A log moneyness, in the interval of maturities that ends at smile `index`. */
export interface CheckPoint {
  index: number;
  x: number;
  /** How far through the interval its butterflies are checked. */
  shares: number[];
  isEnd: boolean;
  early?: Jet<LocalBasis>;
  late: Jet<LocalBasis>;
}

/** A margin, from 0 at its least to 1 where it is comfortable, and its derivatives by log(σ²τ). */
export interface Margin {
  point: CheckPoint;
  size: number;
  early: Jet;
  late: Jet;
}

/** On σ²τ and its derivatives by the log moneyness x. The margin of a flat smile is 1. */
interface Condition {
  margin(x: number, variance: Jet): number;
  gradient(x: number, variance: Jet): Jet;
}

/** The density over that of a flat smile. */
const butterfly: Condition = {
  margin: (x, [w, rise, bend]) =>
    (1 - (x * rise) / (2 * w)) ** 2 - (rise ** 2 / 4) * (1 / w + 1 / 4) + bend / 2,
  gradient(x, [w, rise]) {
    const lean = 1 - (x * rise) / (2 * w);
    return [(rise * (lean * x + rise / 4)) / w ** 2, -(lean * x + rise / 2) / w - rise / 8, 1 / 2];
  },
};

/**
 * A positive density is not enough: a steep wing can leave a negative mass beyond its end. This
 * rules that out, as the Mills ratio at −|d| is above 1 / (1 + |d|).
 */
const wing: Condition = {
  margin: (x, [w, rise]) => 1 - (Math.sign(x) * rise * (Math.abs(x) / w + 1 / 2 + w ** -0.5)) / 2,
  gradient: (x, [w, rise]) => [
    (Math.sign(x) * rise * (Math.abs(x) / w ** 2 + w ** -1.5 / 2)) / 2,
    (-Math.sign(x) * (Math.abs(x) / w + 1 / 2 + w ** -0.5)) / 2,
    0,
  ],
};

/** Of those two, and of the forward variance over the implied one. */
const COMFORTABLE = { smile: 0.1, calendar: 0.15 };
/** The least margin as a share of that, which leaves room for a dip between two check points. */
const LEAST = 0.2;
/** The size of a margin that has run out. */
export const ARBITRAGE = -LEAST / (1 - LEAST);

const sizeOf = (margin: number, comfortable: number): number =>
  (margin / comfortable - LEAST) / (1 - LEAST);

/** Even steps in the logarithm of the maturity, since the later smile soon outweighs a short one. */
function sharesOf(start: number | undefined, end: number, density: number): number[] {
  // Up to the first expiry the butterfly's margin is concave in maturity, so its end is enough.
  if (start === undefined) return [1];
  const count = Math.ceil(density * Math.max(0.75, Math.log(end / start) / 2));
  return Array.from(
    { length: count },
    (_, i) => (start * (end / start) ** ((i + 1) / count) - start) / (end - start),
  );
}

/** With `density` points between two knots. */
export function checkPoints(smiles: SmileSpline[], reach: number, density: number): CheckPoint[] {
  const own = smiles.map(({ knots, deviation }) => {
    const { breaks } = new CubicBasis(knots);
    const places = Array.from(breaks.subarray(1)).flatMap((to, k) => {
      // The wide intervals of the wings get more.
      const count = density * Math.ceil((to - breaks[k]) / 0.6);
      return Array.from({ length: count }, (_, i) => to - (i * (to - breaks[k])) / count);
    });
    const inside = places.map((u) => deviation * Math.sinh(u)).filter((x) => Math.abs(x) < reach);
    return [-reach, ...inside, reach];
  });
  return smiles.flatMap((smile, index) => {
    const shares = sharesOf(smiles[index - 1]?.maturity, smile.maturity, density);
    return [...(own[index - 1] ?? []), ...own[index]].map((x) => ({
      index,
      x,
      shares,
      isEnd: Math.abs(x) === reach,
      early: index > 0 ? splineRows(smiles[index - 1], x) : undefined,
      late: splineRows(smile, x),
    }));
  });
}

/** The margins that are less than comfortable. */
export function tightMargins(smiles: SmileSpline[], points: CheckPoint[]): Margin[] {
  const margins: Margin[] = [];
  for (const point of points) {
    const { index, x } = point;
    const late = totalVariance(point.late, smiles[index].coefficients);
    const early = point.early ? totalVariance(point.early, smiles[index - 1].coefficients) : late;
    if (point.early) {
      const comfortable =
        COMFORTABLE.calendar * (1 - smiles[index - 1].maturity / smiles[index].maturity);
      const ratio = early[0] / late[0];
      const size = sizeOf(1 - ratio, comfortable);
      const slope = ratio / (comfortable * (1 - LEAST));
      if (!(size >= 1)) margins.push({ point, size, early: [-slope, 0, 0], late: [slope, 0, 0] });
    }
    for (const share of point.shares) {
      const variance = mixed(early, late, share);
      for (const condition of point.isEnd ? [butterfly, wing] : [butterfly]) {
        const size = sizeOf(condition.margin(x, variance), COMFORTABLE.smile);
        if (size >= 1) continue;
        const [byLevel, byRise, byBend] = condition.gradient(x, variance);
        const byLogarithm = ([w, rise, bend]: Jet, weight: number): Jet => {
          const scale = weight / (COMFORTABLE.smile * (1 - LEAST));
          const level = byLevel * w + byRise * rise + byBend * bend;
          return [scale * level, scale * (byRise * w + 2 * byBend * rise), scale * byBend * w];
        };
        margins.push({
          point,
          size,
          early: byLogarithm(early, 1 - share),
          late: byLogarithm(late, share),
        });
      }
    }
  }
  return margins;
}
