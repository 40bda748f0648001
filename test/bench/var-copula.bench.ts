import { ellipticalSampler } from "../../src/models/copulas/elliptical";
import { Random } from "../../src/numerics/random";
import { studentFromScore } from "../../src/numerics/student";
import { evaluate, peer, timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  const correlation = Float64Array.from({ length: 100 }, (_, at) => (at % 11 ? 0.4 : 1));
  const draw = ellipticalSampler({ correlation, df: 6 }, new Random(1));
  const scores = new Float64Array(10);
  const prices = [Array(10).fill(100.5)];
  while (prices.length <= 2500) {
    draw(scores);
    prices.push(
      prices
        .at(-1)
        .map((price, j) => price * Math.exp(0.01 * studentFromScore(scores[j], 4 + j / 2))),
    );
  }
  const positions = [Array(10).fill(1)];
  const other = peer("var-copula.py", JSON.stringify(prices));
  const [[risk]] = await evaluate("VAR_COPULA", prices, positions);
  yield {
    job: "t-copula VaR, 10 assets, 2,500 days, 100,000 draws",
    seconds: await timed("VAR_COPULA", (run) => [prices, positions, null, `seed=${run + 2}`]),
    peer: "NumPy and SciPy",
    peerSeconds: other?.seconds,
    note: `VaR ${risk.toFixed(3)}, the peer's ${other?.var.toFixed(3)}`,
  };
}
