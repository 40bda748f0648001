import * as v from "valibot";
import { basisSize } from "../../models/surfaces/basis";
import type { Dsfm } from "../../models/surfaces/dsfm";
import type { Filters } from "../../models/surfaces/filters";
import type { Trial } from "../../models/surfaces/fit";
import { MOST_POINTS } from "../../models/surfaces/smoother";
import { doubles } from "../model-format";
import { MOST_DAYS, MOST_FACTORS } from "./fit-options";

/** What the cells of a surface model hold, in format 1. */
export interface StoredDsfm extends Dsfm {
  filters: Filters;
  observations: number;
  /** Of the volatilities. */
  rmse: number;
  chosen: Trial;
  trials: Trial[];
}

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const whole = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));

const axis = v.pipe(
  v.object({ from: finite, to: finite, growth: positive, points: whole(2, MOST_POINTS) }),
  v.check(({ from, to }) => from < to),
);
const axes = { moneyness: axis, maturity: axis };
const bandwidth = v.optional(
  v.object({ moneyness: positive, shortest: positive, longest: positive }),
);
const limits = v.tuple([finite, finite]);
const trial = v.object({
  factors: whole(1, MOST_FACTORS + 1),
  bandwidth,
  variance: finite,
  explained: finite,
  aic: v.number(),
});

function sizesAgree(model: Dsfm): boolean {
  const { factors, grid, support, dates, prior } = model;
  const { count, basis } = factors;
  return (
    (basis.degree === 1
      ? model.bandwidth !== undefined
      : !model.bandwidth && basisSize(basis) < 400) &&
    factors.coefficients.length === basisSize(basis) * (count + 1) &&
    model.weights.length === grid.moneyness.points * grid.maturity.points &&
    support.lowest.length > 0 &&
    support.lowest.length === support.highest.length &&
    dates.length > 0 &&
    dates.length <= MOST_DAYS &&
    dates.every((date, day) => date < 1e7 && date > (day ? dates[day - 1] : -1e6)) &&
    model.loadings.length === dates.length * count &&
    prior.shift.length === count &&
    prior.matrix.length === count * count
  );
}

export const dsfmSchema: v.GenericSchema<unknown, StoredDsfm> = v.pipe(
  v.object({
    factors: v.object({
      basis: v.object({ ...axes, degree: v.picklist([1, 3]) }),
      count: whole(1, MOST_FACTORS),
      coefficients: doubles(),
    }),
    bandwidth,
    grid: v.object(axes),
    weights: doubles(),
    support: v.object({ lowest: doubles(), highest: doubles() }),
    dates: doubles(),
    loadings: doubles(),
    prior: v.object({ shift: doubles(), matrix: doubles() }),
    noise: positive,
    filters: v.object({ moneyness: limits, maturity: limits, volatility: limits }),
    observations: whole(1, 1e9),
    rmse: finite,
    chosen: trial,
    trials: v.pipe(v.array(trial), v.maxLength(100)),
  }),
  v.check((model) => sizesAgree(model)),
);
