import { evaluate, peer, timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  const data = await evaluate("COPULA_RAND", 2500, "t", 0.7, "df=4");
  // One row fewer in each run, or the cache would answer.
  const fit = (family, options) => (run) => [data.slice(run + 1), family, options];
  const other = peer("copula-fit.py", JSON.stringify(data));
  const [[df]] = await evaluate("COPULA_FIT", data, "t", "output=df");
  yield {
    job: "t copula with standard errors, 2,500 pairs",
    seconds: await timed("COPULA_FIT", fit("t", null)),
    peer: "SciPy, without them",
    peerSeconds: other?.seconds,
    note: `df ${df.toFixed(2)}, the peer's ${other?.df.toFixed(2)}`,
  };
  yield {
    job: "all copula families and rotations ranked, 2,500 pairs",
    seconds: await timed("COPULA_FIT", fit("best", "output=ranking"), 1),
  };
  const square = (entry) =>
    Array.from({ length: 100 }, (_, a) => Array.from({ length: 100 }, (_, b) => entry(a, b)));
  const [gamma, covariance] = [
    square((a, b) => Math.sin(a * b + 1)),
    square((a, b) => 0.7 ** Math.abs(a - b)),
  ];
  yield {
    job: "exact delta-gamma VaR, 100 factors",
    seconds: await timed("VAR_DELTA_GAMMA", (run) => [
      [Array(100).fill(run + 1)],
      gamma,
      covariance,
    ]),
  };
}
