import type { Range } from "../../cells/cell";
import { Random } from "../../numerics/random";
import { rounded, weekday } from "../example-data";

const EXPIRY_CYCLE = 42;

/** Simulated strings that drift to expiry, on a surface with a level, a skew and a term factor. */
export function exampleQuotes(first = 0, days = 40): Range {
  const random = new Random(4);
  const rows: Range = [["date", "moneyness", "maturity", "iv"]];
  let [level, skew, term, forward] = [0, 0, 0, 100];
  for (let day = 0; day < first + days; day++) {
    const shock = random.normal();
    forward *= Math.exp(-0.008 * shock);
    level = 0.93 * level + 0.04 * shock;
    skew = 0.8 * skew + 0.02 * random.normal();
    term = 0.7 * term + 0.015 * random.normal();
    const elapsed = day + 2 * Math.floor(day / 5);
    for (let expiry = 1; expiry <= 4; expiry++) {
      const maturity = (expiry * EXPIRY_CYCLE - (elapsed % EXPIRY_CYCLE)) / 365;
      for (let strike = 82; strike < 120; strike += 4) {
        const x = 10 * (strike / forward - 1);
        const nearness = Math.exp(-4 * maturity);
        const usual = Math.log(0.2) + (0.5 + 0.5 * nearness) * (0.03 * x * x - 0.13 * x);
        const moves = level * (0.7 + 0.5 * nearness) + skew * x + term * (2 - 5 * nearness);
        const volatility = Math.exp(usual + moves + 0.01 * random.normal());
        if (day >= first)
          rows.push([
            weekday(day),
            ...[strike / forward, maturity, volatility].map((value) => rounded(value, 4)),
          ]);
      }
    }
  }
  return rows;
}
