import type { Part } from "../../models/densities/between";
import { cdfAt, tableMass } from "../../models/densities/density-table";
import { halfSpread, intrinsicValue, mid } from "../../models/options/chain";
import { mean, sum } from "../../numerics/statistics";
import type { ValueOutput } from "../define";
import type { PricedChain } from "./chain-market";
import { negativeMass, repriced, strikeList, type SpdFit } from "./spd-fit";

/** One for each expiry, of which the summary shows the nearer. */
const ofEach =
  (of: (part: Part<PricedChain>) => number | string | undefined): ValueOutput<SpdFit>["value"] =>
  ({ parts }) =>
    of(parts[0]) === undefined ? undefined : [...new Set(parts.map(of))];

const rateOf = ({ parts, discount, maturity }: SpdFit): number =>
  parts.every(({ expiry }) => expiry.rate === parts[0].expiry.rate)
    ? parts[0].expiry.rate
    : -Math.log(discount) / maturity;

export const spdValues: Record<string, ValueOutput<SpdFit>> = {
  forward: { help: "The forward price.", value: ({ forward }) => forward },
  mean: { help: "The density's mean.", value: ({ moments }) => moments.mean },
  sd: {
    help: "Its standard deviation, in units of the price.",
    value: ({ moments }) => moments.sd,
  },
  skewness: { help: "Its skewness.", value: ({ moments }) => moments.skewness },
  kurtosis: { help: "Its kurtosis; 3 for a normal law.", value: ({ moments }) => moments.kurtosis },
  modes: {
    help: "The number of its humps.",
    value({ table: { density } }) {
      // A flat stretch wavers by rounding.
      const least = 1e-9 * density.reduce((most, value) => Math.max(most, value), 0);
      const changes = Array.from(density, (value, i) => (density[i + 1] ?? 0) - value);
      const signs = changes.filter((change) => Math.abs(change) > least).map(Math.sign);
      return signs.filter((sign, i) => sign < 0 && signs[i - 1] !== -1).length;
    },
  },
  mass: {
    help: "Its mass, which may miss 1 with rookley and smile. The moments are those at mass 1.",
    value: ({ table }) => tableMass(table),
  },
  negative_mass: {
    help: "The area where it lies below zero, as only rookley allows.",
    value: ({ table }) => negativeMass(table),
  },
  atm_volatility: {
    help: "The implied volatility at the money; with lognormal, the fitted one.",
    value: ({ deviation, maturity }) => deviation / Math.sqrt(maturity),
  },
  forward_source: {
    help: "Where the forward came from.",
    value: ofEach(({ expiry }) => expiry.forwardSource),
  },
  rate: { help: "The rate that discounts.", value: rateOf },
  rate_source: {
    help: "Where the rate came from.",
    value: ofEach(({ expiry }) => expiry.rateSource),
  },
  dividend: {
    help: "The dividend yield that spot, rate and forward imply.",
    value: (fit) => rateOf(fit) - Math.log(fit.forward / fit.spot) / fit.maturity,
  },
  observations: {
    help: "The quotes of this day and expiry, or of the two expiries around the maturity.",
    value: ({ parts }) => sum(parts.map(({ expiry }) => expiry.observations)),
  },
  skipped: {
    help: "The rows without a usable quote.",
    value: ({ parts }) => parts[0].expiry.skipped,
  },
  rmse: {
    help: "The root mean square error of the repriced options.",
    value: (fit) =>
      Math.sqrt(mean(repriced(fit).map(({ quote, price }) => (price - mid(quote)) ** 2))),
  },
  inside_spread: {
    help: "The share of out-of-the-money options with a bid that are repriced inside their spread.",
    value(fit) {
      const inside = repriced(fit).flatMap(({ quote, price, expiry }) =>
        quote.bid > 0 && halfSpread(quote) > 0 && intrinsicValue(quote, expiry) === 0
          ? [Number(price >= quote.bid && price <= quote.ask)]
          : [],
      );
      return inside.length ? mean(inside) : undefined;
    },
  },
  quoted_mass: {
    help: "The mass between the lowest and the highest strike. The rest is extrapolated.",
    value: ({ parts }) =>
      parts.reduce((total, { weight, expiry: { quotes }, estimate: { table } }) => {
        const [first, last] = [quotes[0], quotes[quotes.length - 1]];
        return total + weight * (cdfAt(table, last.strike) - cdfAt(table, first.strike));
      }, 0),
  },
  effective_parameters: {
    help: "How flexible the spline is; 1 for a lognormal.",
    value: ofEach(({ estimate }) => estimate.freedom),
  },
  bandwidth: {
    help: "The bandwidth of rookley or smile, as a share of the forward; the median of local ones.",
    value: ofEach(({ estimate }) => estimate.bandwidth),
  },
  covariance: {
    help: "The covariance that constrained used.",
    value: ofEach(({ estimate }) => estimate.covariance),
  },
  bound: {
    help: "The squared Sobolev norm of the fit.",
    value: ofEach(({ estimate }) => estimate.bound),
  },
  arbitrage_strikes: {
    help: 'The strikes whose quotes allow a static arbitrage, or "none".',
    value: ({ arbitrage }) => strikeList(arbitrage) || "none",
  },
};
