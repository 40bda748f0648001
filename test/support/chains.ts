import { normalCdf, normalPdf } from "../../src/numerics/normal";
import type { Random } from "../../src/numerics/random";
import { dataFile } from "./data-file";
import { records, run, value } from "./run";

export const steps = (from, to, step) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, i) => from + i * step);

/** Undiscounted, and written out here so as not to rest on the product's own formula. */
export function black(sign, forward, strike, deviation) {
  const d1 = Math.log(forward / strike) / deviation + deviation / 2;
  return sign * (forward * normalCdf(sign * d1) - strike * normalCdf(sign * (d1 - deviation)));
}

export const lognormal = (forward, strike, deviation) =>
  normalPdf(Math.log(strike / forward) / deviation + deviation / 2) / (deviation * strike);

/** Lognormals with a weight, a forward and a σ√T each. */
export const mixture = (...parts: number[][]) => ({
  price: (sign, strike) => parts.reduce((sum, [w, f, s]) => sum + w * black(sign, f, strike, s), 0),
  density: (strike) => parts.reduce((sum, [w, f, s]) => sum + w * lognormal(f, strike, s), 0),
});

/** A law like an index's, with forward 100 and a long left tail. */
export const skewed = mixture([0.3, 93, 0.12], [0.7, 103, 0.07]);

/** Calls and puts at 25 strikes. An error is 1% of the price at the money there, and less in the wings. */
export function noisyChain(random: Random, law = skewed, size = 0.01) {
  const atTheMoney = law.price(1, 100);
  const quote = (sign, strike) => {
    const price = law.price(sign, strike);
    const error = size * Math.sqrt(atTheMoney * (price + 0.05 * atTheMoney)) * random.normal();
    return Math.max(Number((price + error).toFixed(3)), 0.001);
  };
  return steps(74, 122, 2).map((strike) => [strike, quote(1, strike), quote(-1, strike)]);
}

/** The design of Yatchew and Härdle (2006), section 3.1. */
export const yatchew = {
  market: [5100, 0.15, 0.035],
  strikes: steps(4400, 5600, 50),
  call: (strike) =>
    Math.exp(-0.035 * 0.15) *
    black(
      1,
      5100 * Math.exp(0.015 * 0.15),
      strike,
      (0.4 - 0.00025 * (strike - 4400)) * Math.sqrt(0.15),
    ),
  density: (strike) =>
    Math.exp(0.035 * 0.15) *
    (yatchew.call(strike - 1) + yatchew.call(strike + 1) - 2 * yatchew.call(strike)),
  sample: (random: Random, call = yatchew.call) =>
    yatchew.strikes.flatMap((strike) =>
      Array.from({ length: 20 }, () => [strike, call(strike) * (1 + 0.1 * random.normal())]),
    ),
};

/** Half the integral of the absolute error: the share of the mass that is in the wrong place. */
export function misplacedMass(table: number[][], truth, from, to) {
  const rows = table.slice(1);
  return steps(from, to, (to - from) / 400).reduce((sum, strike) => {
    const i = Math.max(
      rows.findIndex(([k]) => k >= strike),
      1,
    );
    const share = (strike - rows[i - 1][0]) / (rows[i][0] - rows[i - 1][0]);
    const density =
      share < 0 || share > 1 ? 0 : rows[i - 1][1] + share * (rows[i][1] - rows[i - 1][1]);
    return sum + (Math.abs(density - truth(strike)) * (to - from)) / 800;
  }, 0);
}

export const ESTIMATORS = [
  "method=spline",
  "method=rookley",
  "method=rookley; ebbs=local",
  "method=smile",
  "method=constrained",
  "method=sobolev",
  "method=tree",
  "method=lognormal",
];

/** For each day of January 1997, the relative error in the March butterfly around 2875. */
export async function butterflyErrors(options: string, leftOut: "calls" | "calls and puts") {
  const legs = [2775, 2875, 2975];
  const march = records(dataFile("opt_dax_1997-01_XFGData9701.csv")).filter(
    (row) => Number(row.date.slice(8)) + row.days_to_expiry === 80,
  );
  const errors = [];
  for (const date of new Set(march.map((row) => row.date))) {
    const day = march.filter((row) => row.date === date);
    const [low, middle, high] = legs.map(
      (strike) => day.find((row) => row.type === "C" && row.strike === strike).price,
    );
    const chain = day
      .filter((row) => !legs.includes(row.strike) || (leftOut === "calls" && row.type === "P"))
      .map((row) => [row.type, row.strike, row.price]);
    const [{ spot_corrected: spot, rate, days_to_expiry: days }] = day;
    const density = await run("SPD", chain, spot, days / 365, rate, options);
    const terms = `rate=${rate}; maturity=${days / 365}`;
    const price = await value("SPD_PRICE", density, "call 2775 - 2 call 2875 + call 2975", terms);
    errors.push(1 - price / (low - 2 * middle + high));
  }
  return errors;
}

/** A day of trades in which the forward and the volatility wander, to end at 100 and 0.08. */
export function wanderingTrades(random: Random, count = 600) {
  let [forward, deviation] = [100, 0.08];
  const rows = steps(1, count, 1).map((n) => {
    const strike = 88 + 2 * Math.floor(13 * random.uniform());
    const sign = random.uniform() < 0.5 ? 1 : -1;
    const price = black(sign, forward, strike, deviation) + 0.01 * random.normal();
    const row = [count - n, sign === 1 ? "C" : "P", strike, Math.max(price, 0.001), forward];
    forward *= Math.exp((0.012 * random.normal()) / Math.sqrt(count));
    deviation *= Math.exp((0.05 * random.normal()) / Math.sqrt(count));
    return row;
  });
  return [["time", "type", "strike", "price", "underlying"], ...rows];
}

/** The share of strikes at which the pointwise band holds the truth, and whether the uniform one does at all. */
export function coverage(bands: any[][], truth) {
  const rows = records(bands);
  const holds = (row, kind) =>
    truth(row.strike) >= row[`${kind}lower`] && truth(row.strike) <= row[`${kind}upper`];
  return {
    pointwise: rows.filter((row) => holds(row, "")).length / rows.length,
    uniform: Number(rows.every((row) => holds(row, "uniform_"))),
  };
}

export const volatilities = (strikes, smile) => [
  ["strike", "iv"],
  ...strikes.map((k) => [k, smile(k)]),
];
