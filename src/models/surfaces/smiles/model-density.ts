import { evenlySpaced } from "../../../numerics/elementary";
import { NoAnswer } from "../../../numerics/failure";
import { tableMoments, type DensityTable, type Moments } from "../../densities/density-table";
import { loadingsOn, volatilityAt, type Dsfm } from "../dsfm";
import { pointsOf } from "../grid";
import { supportedRange } from "../support";
import { fitSplineSurface } from "./arbitrage-free";
import { MARKET_ERROR, type QuotedSmile } from "./quoted-smile";
import { smileTail } from "./smile-point";
import { splinePoint } from "./smile-spline";
import { smileTable } from "./smile-table";

export interface ModelDensity {
  table: DensityTable;
  moments: Moments;
  /** The model's smile, and the volatilities that the density has there. */
  smile: QuotedSmile;
  fitted: Float64Array;
  /** The largest gap between the two. */
  change: number;
  atTheMoney: number;
  quotedMass: number;
}

const SPLINE_POINTS = 31;
/** A model of splines is smooth already, and is followed closely. */
const SPLINE_ERROR = MARKET_ERROR / 10;

function modelSmile(model: Dsfm, day: number, maturity: number): QuotedSmile {
  const [from, to] = supportedRange(model.support, model.grid, maturity) ?? [1, 1];
  const { basis } = model.factors;
  // A kernel model is linear between its grid's points, so only those tell of the curvature.
  const moneyness =
    basis.degree === 1
      ? pointsOf(basis.moneyness).filter((x) => x >= from && x <= to)
      : evenlySpaced(from, to, SPLINE_POINTS);
  if (moneyness.length < 3 || from === to)
    throw new NoAnswer(
      "maturity: the model's quotes cover too little moneyness there to give a density.",
    );
  const loadings = loadingsOn(model, day);
  return {
    maturity,
    moneyness,
    volatility: moneyness.map((x) => volatilityAt(model, loadings, x, maturity)),
    weights: moneyness.map(() => 1),
    leastError: basis.degree === 1 ? MARKET_ERROR : SPLINE_ERROR,
  };
}

/** (3.5) of Giacomini, Härdle and Krätschmer (2009), on the model's smile once that is free of arbitrage. */
export function modelDensity(
  model: Dsfm,
  day: number,
  { maturity, forward, smoothing }: Record<"maturity" | "forward" | "smoothing", number>,
): ModelDensity {
  const smile = modelSmile(model, day, maturity);
  const { smiles, reach } = fitSplineSurface([smile], smoothing);
  const points = Array.from(smile.moneyness, (x) => splinePoint(smiles, x, maturity));
  const fitted = Float64Array.from(points, ({ volatility }) => volatility);
  const table = smileTable(smiles[0], reach, forward);
  return {
    ...{ table, smile, fitted },
    moments: tableMoments(table),
    change: Math.max(...fitted.map((value, i) => Math.abs(value - smile.volatility[i]))),
    atTheMoney: splinePoint(smiles, 1, maturity).volatility,
    quotedMass: 1 - smileTail(points[0], -1) - smileTail(points[points.length - 1], 1),
  };
}
