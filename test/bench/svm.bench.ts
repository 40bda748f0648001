import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { mean } from "../../src/numerics/statistics";
import { dataFile } from "../support/data-file";
import { bundled, evaluate, peer, timed, timedHere, type Row } from "./bench";
import { simulatedFirms } from "./svm-firms";

const TEXTBOOK = "transform=none; balance=false; c=1; gamma=0.125";

function secondsOfOneFit(ratios: number[][], flags: number[]): number {
  const points = { count: ratios.length, width: 8, values: Float64Array.from(ratios.flat()) };
  const tuning = { kernel: { kind: "gaussian", gamma: 0.125 }, c: 1 } as const;
  const learner = { method: "standard", balance: false, smoothing: 0 } as const;
  const { trainEach } = bundled("models/credit/svm/machine.ts");
  const sample = { points, defaulted: Uint8Array.from(flags) };
  return timedHere(() => trainEach(sample, [tuning], learner, "exact")[0].machine(), 3);
}

async function polish(): Promise<Row> {
  const [header, ...rows] = dataFile("default_polish_5year.csv");
  const [known, held] = [true, false].map((kept) => [
    header,
    ...rows.filter((_, i) => i % 3 > 0 === kept),
  ]);
  const start = performance.now();
  const model = await evaluate("SVM_FIT", known, known);
  const seconds = (performance.now() - start) / 1000;
  const rated = await evaluate("SVM_RATE", model, held, "zeros=value");
  const [[power]] = await evaluate("RATING_POWER", rated, held);
  const [pd, rate] = [
    mean(rated.slice(1).map((row) => row[1])),
    mean(held.slice(1).map((row) => row[64])),
  ];
  return {
    job: "SVM_FIT, tuned, 3,940 Polish firms × 64 ratios",
    seconds,
    note: `held-out accuracy ratio ${power.toFixed(3)}; mean probability ${pd.toFixed(4)}, default rate ${rate.toFixed(4)}`,
  };
}

export async function* bench(): AsyncIterable<Row> {
  const { ratios, flags } = simulatedFirms(10_000);
  const other = peer("svm.py", JSON.stringify([ratios, flags]));
  const model = await evaluate("SVM_FIT", ratios, flags, TEXTBOOK);
  const rated = await evaluate("SVM_RATE", model, ratios.slice(0, 1000), "headers=false");
  const widest = other && Math.max(...rated.map(([score], i) => Math.abs(score - other.scores[i])));
  yield {
    job: "One SVM, solver alone, 10,000 × 8",
    seconds: secondsOfOneFit(ratios, flags),
    peer: "libsvm",
    peerSeconds: other?.one,
    note: `scores differ by at most ${widest?.toExponential(1)}`,
  };
  yield {
    job: "SVM_FIT with c and gamma given: five folds and the fit, 10,000 × 8",
    seconds: await timed("SVM_FIT", (run) => [ratios, flags, `${TEXTBOOK}; seed=${run + 2}`], 1),
    peer: "libsvm with probabilities",
    peerSeconds: other?.folds,
  };
  if (process.env.QF_DATA_DIR) yield await polish();
  const script = [...process.execArgv, join(__dirname, "svm-large.ts")];
  const large = JSON.parse(execFileSync(process.execPath, script, { encoding: "utf8" }));
  yield {
    job: "SVM_FIT, reduced and tuned, 100,000 × 8",
    seconds: large.seconds,
    note: `peak memory ${Math.round(large.megabytes)} MB; accuracy ratio ${large.power.toFixed(3)}`,
  };
}
