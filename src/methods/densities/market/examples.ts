import type { Range } from "../../../cells/cell";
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
