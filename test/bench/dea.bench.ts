import { simulatedSides } from "../support/simulated-units";
import { evaluate, peer, timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  const [x, y] = simulatedSides(1000, 4, 2, 100);
  const other = peer("dea.R", x.map((row, i) => `${[...row, ...y[i]].join()}\n`).join(""), "4");
  const scores = await evaluate("DEA", x, y, "headers=false");
  const gap = Math.max(...scores.map(([, score], i) => Math.abs(score - other?.scores[i])));
  const efficient = scores.filter(([, score]) => score === 1).length;
  const thousand = await timed("DEA", (run) => simulatedSides(1000, 4, 2, run));
  yield {
    job: "DEA, 1,000 units, 4 inputs, 2 outputs",
    seconds: thousand,
    peer: "R's lpSolve",
    peerSeconds: other?.seconds,
    note: `${efficient} efficient; scores differ by at most ${gap.toExponential(0)}`,
  };
  const seconds = await timed("DEA", (run) => simulatedSides(10_000, 4, 2, run), 3);
  yield {
    job: "DEA, 10,000 units",
    seconds,
    note: `${(seconds / thousand).toFixed(0)} times as long as 1,000`,
  };
  yield {
    job: "FDH, 10,000 units",
    seconds: await timed("FDH", (run) => simulatedSides(10_000, 4, 2, run), 3),
  };
  yield {
    job: "DEA bootstrap, 100 units, 2,000 draws",
    seconds: await timed("DEA_BOOTSTRAP", (run) => simulatedSides(100, 4, 2, run), 1),
  };
}
