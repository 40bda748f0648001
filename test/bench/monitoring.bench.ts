import { Random } from "../../src/numerics/random";
import { peer, timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  const theirs = peer("monitoring.R", "");
  for (const chart of ["ewma", "cusum"]) {
    yield {
      job: `Run lengths of a two-sided ${chart} chart, 9 shifts`,
      seconds: await timed("CONTROL_ARL", (run) => [chart, null, `target_arl=${500 + run}`]),
      peer: "spc",
      peerSeconds: theirs?.[chart],
    };
  }
  yield {
    job: "The same for ewma with a tenth of the lambda",
    seconds: await timed(
      "CONTROL_ARL",
      (run) => ["ewma", null, `lambda=0.01; target_arl=${500 + run}`],
      3,
    ),
  };
  const random = new Random(1);
  for (const [name, job] of [
    ["CONTROL_CHART", "EWMA chart"],
    ["TREND_TEST", "Trend tests with the running alarm"],
  ]) {
    for (const count of [2500, 25_000]) {
      const series = Array.from({ length: count }, () => [random.normal()]);
      yield {
        job: `${job}, ${count.toLocaleString("en-US")} values`,
        seconds: await timed(name, (run) => [series.with(0, [0.01 * run])], 3),
      };
    }
  }
}
