import { Random } from "../../src/numerics/random";
import { indexOn, ouPath } from "../support/diffusions";
import { timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  for (const [name, job] of [
    ["DIFFUSION_FIT", "Detrended diffusion with bands of 499 paths"],
    ["DIFFUSION_TEST", "Empirical likelihood test, 5 bandwidths and 199 paths"],
  ]) {
    for (const count of [5000, 50_000]) {
      const series = Array.from(indexOn(ouPath(count, 0.01, 0.01, new Random(1))), (x) => [x]);
      const args = (run) => [series, "geometric_ou", `detrend=epanechnikov; seed=${run}`];
      yield {
        job: `${job}, ${count.toLocaleString("en-US")} values`,
        seconds: await timed(name, args, count > 5000 ? 1 : 3),
      };
    }
  }
}
