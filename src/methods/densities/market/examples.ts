import type { Range } from "../../../cells/cell";
import { blackScholesPrice } from "../../../models/options/black-scholes";
import { garchUpdate } from "../../../models/series/garch/model";
import { Random } from "../../../numerics/random";
import { rounded, weekday } from "../../example-data";

/** An index whose volatility of about 18% clusters. It ends at 100. */
export function exampleIndex(): Range {
  const random = new Random(5);
  const model = { mu: 0, omega: 8e-6, alpha: 0.08, beta: 0.86, gamma: 0, df: undefined };
  const update = garchUpdate({ form: "standard", ...model });
  let [variance, logPrice] = [1.3e-4, 0];
  const path = Array.from({ length: 521 }, () => {
    const shock = Math.sqrt(variance) * random.normal();
    variance = update(variance, shock);
    return (logPrice += 3e-4 + shock);
  });
  const rows = path.map((value, day) => [
    weekday(day),
    rounded(100 * Math.exp(value - logPrice), 2),
  ]);
  return [["date", "index"], ...rows];
}

/** Every Monday, the calls and puts of the two expiries around five weeks. */
export function exampleHistory(): Range {
  const random = new Random(2);
  const rows: Range = [["date", "days", "spot", "strike", "call", "put"]];
  let [spot, level] = [100, 0.2];
  for (let week = 0; week < 14; week++) {
    const near = 32 - 7 * (week % 4);
    for (const days of [near, near + 28]) {
      for (let step = -6; step <= 5; step++) {
        const strike = Math.round(spot * Math.exp(0.5 * step * level * Math.sqrt(days / 365)));
        const terms = { spot, strike, maturity: days / 365, rate: 0.03, dividend: 0 };
        const volatility = level - 0.3 * Math.log(strike / spot);
        const prices = ([1, -1] as const).map((type) =>
          rounded(blackScholesPrice({ ...terms, type }, volatility), 2),
        );
        rows.push([weekday(5 * week), days, spot, strike, ...prices]);
      }
    }
    const shock = random.normal();
    spot = rounded(spot * Math.exp((level * shock) / Math.sqrt(52)), 2);
    level *= Math.exp(-0.05 * shock);
  }
  return rows;
}
