import type { Market } from "../options/chain";
import {
  cdfAt,
  densityAt,
  expectation,
  gridBetween,
  gridStep,
  quantileAt,
  tableMass,
  tableMoments,
} from "./density-table";
import type { Density, DensityEstimate, Expiry } from "./estimate";

export const INTERPOLATIONS = ["scaled", "mixture"] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

/** One expiry's share in a density: its price x stands for scale·(x / forward)^power. */
export interface Part<E extends Expiry = Expiry> {
  expiry: E;
  estimate: DensityEstimate;
  weight: number;
  scale: number;
  power: number;
}

export interface Blend<E extends Expiry = Expiry> extends Density, Market {
  parts: Part<E>[];
}

export const priceFromPart = ({ expiry, scale, power }: Part, price: number): number =>
  scale * (price / expiry.forward) ** power;

export const priceInPart = ({ expiry, scale, power }: Part, price: number): number =>
  price * (expiry.forward / scale) * (price / scale) ** (1 / power - 1);

/** What a unit of a part's density adds to the blend's at a price. */
export const densityShare = (part: Part, price: number): number =>
  (part.weight * priceInPart(part, price)) / (part.power * price);

export function ofOneExpiry<E extends Expiry>(expiry: E, estimate: DensityEstimate): Blend<E> {
  const { table, moments, deviation } = estimate;
  const { forward, discount } = expiry;
  const parts = [{ expiry, estimate, weight: 1, scale: forward, power: 1 }];
  return { table, moments, deviation, forward, discount, parts };
}

/**
 * The mixture (37) of Härdle and Hlávka, with linear weights, of two densities that are moved to
 * the forward in between. Mixing a narrow and a wide law adds kurtosis, which `scaled` avoids by
 * first stretching each to the variance in between.
 */
export function betweenExpiries<E extends Expiry>(
  fits: { expiry: E; estimate: DensityEstimate }[],
  maturity: number,
  interpolation: Interpolation,
): Blend<E> {
  const [near, far] = fits;
  const share = (maturity - near.expiry.maturity) / (far.expiry.maturity - near.expiry.maturity);
  const linear = (of: (fit: typeof near) => number): number =>
    (1 - share) * of(near) + share * of(far);
  const forward = Math.exp(linear(({ expiry }) => Math.log(expiry.forward)));
  const discount = Math.exp(linear(({ expiry }) => Math.log(expiry.discount)));
  const deviation = Math.sqrt(linear(({ estimate }) => estimate.deviation ** 2));
  const parts = fits.map(({ expiry, estimate }, i): Part<E> => {
    const power = interpolation === "scaled" ? deviation / estimate.deviation : 1;
    const moment = (order: number): number =>
      expectation(estimate.table, (price) => (price / expiry.forward) ** order);
    const scale = (forward * moment(1)) / moment(power);
    return { expiry, estimate, weight: i ? share : 1 - share, scale, power };
  });
  const ends = parts.flatMap((part) => {
    const { table } = part.estimate;
    const levels = [1e-8, table.cdf[0] + tableMass(table) - 1e-9];
    return levels.map((level) => priceFromPart(part, quantileAt(table, level)));
  });
  const narrowest = Math.min(...parts.map(({ estimate, power }) => power * estimate.deviation));
  const strikes = gridBetween(
    Math.min(...ends),
    Math.max(...ends),
    gridStep(forward, narrowest),
    2001,
  ).slice(1, -1);
  const mixed = (of: (part: Part, own: number, price: number) => number): Float64Array =>
    strikes.map((price) =>
      parts.reduce((total, part) => total + of(part, priceInPart(part, price), price), 0),
    );
  const table = {
    strikes,
    density: mixed(
      (part, own, price) => densityShare(part, price) * densityAt(part.estimate.table, own),
    ),
    cdf: mixed(({ weight, estimate }, own) => weight * cdfAt(estimate.table, own)),
  };
  return { table, moments: tableMoments(table), deviation, forward, discount, parts };
}
