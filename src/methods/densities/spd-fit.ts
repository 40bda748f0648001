import { listed } from "../../cells/cell";
import type { Chain } from "../../cells/chain";
import { inYears, liesBetweenExpiries } from "../../cells/chain-expiry";
import type { Settings } from "../../cells/option";
import { ofOneExpiry, type Blend } from "../../models/densities/between";
import {
  cumulativeMass,
  expectation,
  tableMass,
  type DensityTable,
} from "../../models/densities/density-table";
import { arbitrageStrikes } from "../../models/options/arbitrage";
import { tickSize, type MergedQuote } from "../../models/options/chain";
import type { Job } from "../../numerics/job";
import { priceChain, priceExpiries, type MarketSettings, type PricedChain } from "./chain-market";
import { roughly } from "./density-input";
import {
  densityAtMaturity,
  estimateDensity,
  type EstimatorSettings,
  type interpolationOptions,
} from "./estimator";

export interface SpdFit extends Blend<PricedChain> {
  spot: number;
  maturity: number;
  arbitrage: number[];
  /** Of the chain, as against those of the estimate. */
  warnings: string[];
}

type SpdSettings = MarketSettings & EstimatorSettings & Settings<typeof interpolationOptions>;

export const strikeList = (strikes: number[]): string =>
  listed(
    strikes.map((strike) => Number(strike.toPrecision(10))),
    30,
  );

export function fitSpd(chain: Chain, settings: SpdSettings, job: Job): SpdFit {
  const { spot, maturity } = settings;
  let blend: Blend<PricedChain>;
  let leftOut: string[] = [];
  if (liesBetweenExpiries(chain.quotes, maturity, settings)) {
    const { expiries, warnings } = priceExpiries(chain, settings);
    leftOut = warnings.filter((text) => !expiries.some((expiry) => expiry.warnings.includes(text)));
    blend = densityAtMaturity(expiries, maturity, settings, job);
  } else {
    const expiry = priceChain(chain, settings);
    blend = ofOneExpiry(expiry, estimateDensity(expiry, settings, job));
  }
  const expiries = blend.parts.map(({ expiry }) => expiry);
  const arbitrage = expiries.flatMap((expiry) => {
    const slack = Math.max(tickSize(expiry.quotes), 1e-9 * expiry.forward);
    return arbitrageStrikes(expiry.quotes, expiry, 1.001 * slack);
  });
  return {
    ...blend,
    spot,
    maturity,
    arbitrage: [...new Set(arbitrage)].sort((a, b) => a - b),
    warnings: [...expiries.flatMap(({ warnings }) => warnings), ...leftOut],
  };
}

export function repriced({
  parts,
}: SpdFit): { quote: MergedQuote; price: number; expiry: PricedChain }[] {
  return parts.flatMap(({ expiry, estimate }) =>
    expiry.quotes.map((quote, i) => ({ quote, price: estimate.prices[i], expiry })),
  );
}

export function negativeMass({ strikes, density }: DensityTable): number {
  const depth = density.map((value) => Math.max(-value, 0));
  return cumulativeMass(strikes, depth)[strikes.length - 1];
}

function negativeRanges({ strikes, density }: DensityTable): string[] {
  const ranges: string[] = [];
  for (let i = 0, start = 0; i < strikes.length; i++) {
    if (!(density[i] < 0)) start = i + 1;
    else if (!(density[i + 1] < 0))
      ranges.push(
        start === i ? roughly(strikes[i]) : `${roughly(strikes[start])} to ${roughly(strikes[i])}`,
      );
  }
  return ranges;
}

/** Rows of strike, delta and gamma of calls, if the density moves in proportion to the spot. */
export function greekRows({ parts, table, discount, spot }: SpdFit): number[][] {
  const smile = parts.length === 1 ? parts[0].estimate.smile : undefined;
  if (smile)
    return Array.from(smile.strikes, (strike, i) => [strike, smile.delta[i], smile.gamma[i]]);
  const { strikes, density, cdf } = table;
  const rows: number[][] = [];
  for (let i = strikes.length - 1, above = 0; i >= 0; i--) {
    const cell = {
      strikes: strikes.subarray(i, i + 2),
      density: density.subarray(i, i + 2),
      cdf: cdf.subarray(i, i + 2),
    };
    above += expectation(cell, (price) => price);
    rows.push([
      strikes[i],
      (discount * above) / spot,
      discount * (strikes[i] / spot) ** 2 * density[i],
    ]);
  }
  return rows.reverse();
}

export function spdWarnings(fit: SpdFit): string[] {
  const { table, moments, forward, parts, arbitrage } = fit;
  const negative = negativeRanges(table);
  const outliers = parts.flatMap(({ estimate }) => estimate.outliers ?? []);
  const mass = tableMass(table);
  const [near, far] = parts;
  const variance = ({ estimate }: typeof near): number => estimate.deviation ** 2;
  const notes = [
    ...fit.warnings,
    far &&
      `No expiry matches, so the density lies between those of ${inYears(near.expiry.maturity)} and ${inYears(far.expiry.maturity)}.`,
    far &&
      variance(far) < variance(near) &&
      "The later expiry has the smaller variance, which allows calendar arbitrage.",
    negative.length > 0 &&
      `The density is negative at ${listed(negative, 6)}, which allows arbitrage. It was not clipped; the other methods keep it positive.`,
    Math.abs(mass - 1) > 0.002 && `The density's mass is ${roughly(mass)}. It was not scaled to 1.`,
    Math.abs(moments.mean - forward) > 0.02 * moments.sd &&
      `The density's mean is ${strikeList([Number(moments.mean.toPrecision(6))])}, not the forward.`,
    arbitrage.length > 0 &&
      `The quotes allow arbitrage at strikes ${strikeList(arbitrage)}${negative.length ? "" : "; the density is free of it"}.`,
    outliers.length > 0 &&
      `The other quotes contradict those at ${strikeList(outliers)}, which were given little weight.`,
    ...parts.flatMap(({ estimate }) => estimate.notes ?? []),
  ];
  return [...new Set(notes.filter((note) => typeof note === "string"))];
}
