import { evaluate, peer, timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  const samples = await Promise.all(
    [1, 2, 3, 4, 5, 6].map((seed) => evaluate("STABLE_RAND", 2000, 1.7, 0.1, `seed=${seed}`)),
  );
  const peerSeconds = peer("stable.py", JSON.stringify(samples[0].flat()))?.seconds;
  yield {
    job: "Whole stable ML fit, 2,000 returns",
    seconds: await timed("STABLEFIT", (run) => [samples[run]]),
    peer: "one SciPy log-likelihood",
    peerSeconds,
  };
  yield {
    job: "Stable density, 2,000 points",
    seconds: await timed("STABLE_PDF", (run) => [samples[0], 1.7 + run / 1000, 0.1]),
    peer: "SciPy",
    peerSeconds,
  };
}
