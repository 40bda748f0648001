import { constrainedPoints } from "./constrained";
import type { KernelMethod, KernelSmoother } from "./kernel-smoother";
import { isQuoted, type QuotedSmile } from "./quoted-smile";
import type { SmilePoint, Surface } from "./smile-point";

/** The step of the differences, as a share of the bandwidth. */
const STEP = 0.01;

/** A local average has no derivatives of its own, so they are those of the smoothed surface. */
function averagePoint(
  smoother: KernelSmoother,
  moneyness: number,
  maturity: number,
): SmilePoint | undefined {
  const found = smoother.fitAt(moneyness, maturity);
  if (!found) return undefined;
  const [across, along = 0] = found.widths.map((width) => STEP * width);
  const at = (i: number, j: number): number =>
    smoother.fitWith(moneyness + i * across, maturity + j * along, found.widths)?.estimate() ?? NaN;
  const [left, volatility, right] = [at(-1, 0), found.fit.estimate(), at(1, 0)];
  return {
    ...{ moneyness, maturity, volatility },
    slope: (right - left) / (2 * across),
    curvature: (right - 2 * volatility + left) / across ** 2,
    termSlope: smoother.hasTerm ? (at(0, 1) - at(0, -1)) / (2 * along) : 0,
  };
}

function polynomialPoint(
  smoother: KernelSmoother,
  moneyness: number,
  maturity: number,
): SmilePoint | undefined {
  const fit = smoother.fitAt(moneyness, maturity)?.fit;
  if (!fit) return undefined;
  const [volatility, slope, curvature] = [0, 1, 2].map((order) =>
    fit.estimate([order, 0].slice(0, smoother.hasTerm ? 2 : 1)),
  );
  const termSlope = smoother.hasTerm ? fit.estimate([0, 1]) : 0;
  return volatility > 0
    ? { moneyness, maturity, volatility, slope, curvature, termSlope }
    : undefined;
}

function constrainedColumn(
  smoother: KernelSmoother,
  moneyness: number,
  maturities: number[],
): SmilePoint[] {
  const found = maturities.flatMap((maturity) => {
    const fit = smoother.fitAt(moneyness, maturity)?.fit;
    return fit ? [{ maturity, fit }] : [];
  });
  const [terms, fits] = [found.map(({ maturity }) => maturity), found.map(({ fit }) => fit)];
  return constrainedPoints(moneyness, terms, fits, smoother.hasTerm) ?? [];
}

/** It has no values beyond the quoted moneyness. Before the first expiry it has that one's smile. */
export function kernelSurface(
  smiles: QuotedSmile[],
  method: KernelMethod,
  smoother: KernelSmoother,
): Surface {
  const first = smiles[0].maturity;
  const single = method === "nadaraya_watson" ? averagePoint : polynomialPoint;
  return (moneyness, maturities) => {
    const terms = [...new Set(maturities.map((maturity) => Math.max(maturity, first)))].filter(
      (maturity) => isQuoted(smiles, moneyness, maturity),
    );
    const points =
      method === "constrained"
        ? constrainedColumn(smoother, moneyness, terms)
        : terms.map((maturity) => single(smoother, moneyness, maturity));
    return maturities.map((maturity) => {
      const point = points.find((found) => found?.maturity === Math.max(maturity, first));
      return point && maturity < first ? { ...point, maturity, termSlope: 0 } : point;
    });
  };
}
