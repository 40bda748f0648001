import { examplePrices } from "../../src/methods/example-data";
import { evaluate, peer, timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  const sample = await evaluate("GH_RAND", 2000, "nig", 1.5, -0.4, 1.3, 0.3);
  const theirs = peer("hyperbolic.R", sample.join("\n"));
  const [[likelihood]] = await evaluate("GH_FIT", sample, "output=log_likelihood");
  const varied = (run: number): number[][] => sample.with(0, [0.01 * run]);
  yield {
    job: "Normal inverse Gaussian fit, 2,000 returns",
    seconds: await timed("GH_FIT", (run) => [varied(run)]),
    peer: "fBasics",
    peerSeconds: theirs?.fit,
    note: theirs && `log likelihood higher by ${(likelihood - theirs.likelihood).toExponential(0)}`,
  };
  const probabilities = Array.from({ length: 200 }, (_, i) => [(i + 1) / 201]);
  yield {
    job: "Generalised hyperbolic quantiles, 200",
    seconds: await timed("GH_INV", (run) => [probabilities, 0.7, 1.5 + run / 1000, -0.4, 1.3, 0.3]),
    peer: "fBasics",
    peerSeconds: theirs?.quantiles,
  };
  const stable = await evaluate("STABLE_RAND", 2000, 1.7, 0.1);
  yield {
    job: "Stable test, 2,000 returns and 999 refits",
    seconds: await timed("STABLE_TEST", (run) => [stable, `seed=${run}`], 1),
  };
  const prices = examplePrices(1251);
  for (const model of ["ghada", "ica"]) {
    yield {
      job: `Backtest with model=${model}, 3 assets and 1,000 days`,
      seconds: await timed(
        "VAR_BACKTEST",
        (run) => [prices, [[5, 3, 2]], `model=${model}; days=${run ? 1000 : 50}`],
        1,
      ),
    };
  }
}
