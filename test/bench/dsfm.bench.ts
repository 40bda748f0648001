import { unwatched } from "../../src/numerics/job";
import { simulateStrings } from "../support/strings";
import { bundled, evaluate, peer, timed, timedHere, type Row } from "./bench";

const RUNS = 3;
const FIXED = "bandwidth=0.03 0.04; starts=1";

/** A limit that drops nothing, so that the cache does not answer. */
const call = (rows, options) => (run) => [rows, null, `${options}; max_maturity=${10 + run}`];

/** The estimator without the cells and the worker, which is what the peer's time covers. */
function fromArrays(rows, own = {}): number {
  const [date, moneyness, maturity, volatility] = [0, 1, 2, 3].map((j) =>
    Float64Array.from(rows.slice(1), (row) => row[j]),
  );
  const all = Int32Array.from(date.keys());
  const settings = { factors: 3, points: [25], starts: 5, shrinkage: 1, otherSizes: true };
  const { fitDsfm } = bundled("models/surfaces/fit.ts");
  const { panelOf } = bundled("models/surfaces/panel.ts");
  return timedHere(() => {
    const { panel } = panelOf({ date, moneyness, maturity, volatility }, all);
    fitDsfm(panel, { ...settings, method: "kernel", ...own }, unwatched);
  }, RUNS);
}

export async function* bench(): AsyncIterable<Row> {
  const { rows } = simulateStrings({ days: 860, perString: 194 });
  const bytes = new Uint8Array(Float64Array.from(rows.slice(1).flat()).buffer);
  const time = (data, options) => timed("DSFM_FIT", call(data, options), RUNS);
  const beside = async (job, options, mode): Promise<Row> => {
    const seconds = await time(rows, options);
    const [[explained]] = await evaluate(
      "DSFM_FIT",
      ...call(rows, `${options}; output=explained_variance`)(RUNS),
    );
    const runs = Array.from({ length: RUNS }, () => peer("dsfm.py", bytes, mode));
    const other = runs.sort((a, b) => a?.seconds - b?.seconds)[RUNS >> 1];
    const note = `explains ${explained.toFixed(5)}, the peer ${other?.explained.toFixed(5)}`;
    return { job, seconds, peer: "NumPy, from arrays", peerSeconds: other?.seconds, note };
  };

  const whole = await beside("DSFM, 1,001,040 quotes on 860 days, default settings", "", "search");
  const alone = peer("dsfm-memory.js", bytes);
  const memory = `peak memory ${Math.round(alone?.bytes / 1e6)} MB; calling thread held ${alone?.held.toFixed(2)} s at most`;
  yield { ...whole, note: `${whole.note}; ${memory}` };
  yield { ...whole, job: "The same, from arrays", seconds: fromArrays(rows), note: undefined };
  const fixed = await beside("From cells, with a fixed bandwidth and one start", FIXED, "fixed");
  yield fixed;
  const own = { starts: 1, bandwidth: { moneyness: 0.03, shortest: 0.04, longest: 0.04 } };
  yield { ...fixed, job: "The same, from arrays", seconds: fromArrays(rows, own), note: undefined };
  const tenth = await time(
    rows.filter((_, i) => i % 10 === 0),
    "",
  );
  yield {
    job: "DSFM, a tenth of those quotes, default settings",
    seconds: tenth,
    note: `ten times the quotes cost ${(whole.seconds / tenth).toFixed(1)} times as much`,
  };
  yield { job: "DSFM by splines, 1,001,040 quotes", seconds: await time(rows, "method=spline") };
}
