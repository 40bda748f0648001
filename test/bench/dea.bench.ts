import { Random } from "../../src/numerics/random";
import { simulatedSides } from "../support/simulated-units";
import { evaluate, peer, timed, type Row } from "./bench";

/** How often the bootstrap's 95% intervals hold the true efficiency, over 60 samples of 100 units. */
async function coverage(): Promise<string> {
  const random = new Random(2);
  let [held, plainBias, correctedBias] = [0, 0, 0];
  for (let sample = 1; sample <= 60; sample++) {
    const x = Array.from({ length: 100 }, () => [1 + 9 * random.uniform()]);
    const truth = x.map(() => Math.exp(-0.3 * Math.abs(random.normal())));
    const y = x.map(([input], i) => [Math.sqrt(input) * truth[i]]);
    const options = `orientation=output; draws=200; seed=${sample}; headers=false`;
    const rows = await evaluate("DEA_BOOTSTRAP", x, y, options);
    rows.forEach(([, plain, corrected, , , lower, upper], i) => {
      held += Number(lower <= truth[i] && truth[i] <= upper) / 6000;
      plainBias += (plain - truth[i]) / 6000;
      correctedBias += (corrected - truth[i]) / 6000;
    });
  }
  const bias = `${plainBias.toFixed(3)} to ${correctedBias.toFixed(3)}`;
  return `with one input and output, 95% intervals cover ${(100 * held).toFixed(0)}% and bias falls from ${bias}`;
}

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
    note: await coverage(),
  };
}
