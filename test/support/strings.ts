import { Random } from "../../src/numerics/random";

/** The mean log volatility and three factors: a level, a skew and a term structure. */
export function trueFactors(moneyness: number, maturity: number): number[] {
  const x = 5 * (moneyness - 1);
  const nearness = Math.exp(-3 * maturity);
  return [
    Math.log(0.22) + (0.4 + 0.6 * nearness) * (0.12 * x * x - 0.25 * x),
    0.7 + 0.6 * nearness,
    x * (0.6 + 0.8 * nearness),
    1 - 2.5 * nearness,
  ];
}

export function trueLogVolatility(loadings: number[], moneyness: number, maturity: number): number {
  const [mean, ...factors] = trueFactors(moneyness, maturity);
  return factors.reduce((total, factor, l) => total + factor * loadings[l], mean);
}

/** The three next monthly expiries and the three quarterly ones after them, in days from now. */
export function expiriesOn(day: number): number[] {
  const month = Math.floor((day + 10) / 28) + 1;
  const quarter = Math.floor((month + 2) / 3) + 1;
  const months = [month, month + 1, month + 2, 3 * quarter, 3 * quarter + 3, 3 * quarter + 6];
  return months.map((count) => 28 * count - day);
}

/** Strings that drift to expiry, with known loadings and independent noise in the log volatility. */
export function simulateStrings({ days = 250, perString = 25, noise = 0.01, seed = 1 } = {}) {
  const random = new Random(seed);
  const rows: any[][] = [["date", "moneyness", "maturity", "iv"]];
  const loadings: number[][] = [];
  const dates: number[] = [];
  let z = [0, 0, 0];
  for (let t = 0; t < days; t++) {
    const day = t + 2 * Math.floor(t / 5);
    z = [
      0.97 * z[0] + 0.04 * random.normal(),
      0.9 * z[1] + 0.025 * random.normal(),
      0.85 * z[2] + 0.025 * random.normal(),
    ];
    loadings.push(z);
    dates.push(43_836 + day);
    for (const left of expiriesOn(day)) {
      for (let i = 0; i < perString; i++) {
        const moneyness = 0.8 + (0.4 * (i + random.uniform())) / perString;
        const truth = trueLogVolatility(z, moneyness, left / 365);
        rows.push([dates[t], moneyness, left / 365, Math.exp(truth + noise * random.normal())]);
      }
    }
  }
  return { rows, loadings, dates };
}
