import { examplePrices } from "../../src/methods/example-data";
import { exampleFactor } from "../../src/methods/series/memory/example";
import { evaluate, peer, timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  for (const n of [2000, 20_000]) {
    const size = n.toLocaleString("en-US");
    const [, ...rows] = exampleFactor(n, 0.3, [-0.4], 1);
    const series = rows.map(([, value]) => [value]);
    const time = (name, ...args) =>
      timed(name, (run) => [series.with(0, [0.01 * run]), ...args], 3);
    const beside = async (job, name, options) => {
      const theirs = peer("memory.R", series.join("\n"), job);
      const [[d]] = await evaluate(name, series, options);
      const note = theirs && `d differs by ${Math.abs(d - theirs.d).toExponential(0)}`;
      return { peerSeconds: theirs?.seconds, note };
    };

    yield { job: `DESCRIBE, ${size} values`, seconds: await time("DESCRIBE") };
    yield {
      job: `LONG_MEMORY, ${size} values, 999 shuffles`,
      seconds: await time("LONG_MEMORY"),
      peer: "fracdiff, GPH alone",
      ...(await beside("gph", "LONG_MEMORY", "replications=99; output=gph_d")),
    };
    yield {
      job: `ARFIMA(1, d, 1), ${size} values, exact likelihood`,
      seconds: await time("ARFIMA_FIT", 1, 1),
      peer: "fracdiff, approximate",
      ...(await beside("fit", "ARFIMA_FIT", "p=1; q=1; output=d")),
    };
    yield { job: `ARFIMA, ${size} values, best of 9 orders`, seconds: await time("ARFIMA_FIT") };
    yield {
      job: `FBM_RAND, 5 paths of ${size} steps`,
      seconds: await timed("FBM_RAND", (run) => [n, 0.8, `columns=5; seed=${run}`], 3),
    };
    const prices = examplePrices(n).map((row) => row.slice(0, 3));
    yield {
      job: `PAIRS_BACKTEST, ${size} days, 3 windows at 3 costs`,
      seconds: await timed(
        "PAIRS_BACKTEST",
        (run) => [prices, "50 100 150", "0 0.005 0.01", `seed=${run}`],
        3,
      ),
    };
  }
}
