import { peakBytes } from "../support/peak-bytes";
import { evaluate } from "./bench";
import { simulatedFirms } from "./svm-firms";

// A process of its own, so that its peak memory is that of one fit, cells and worker included.

async function main() {
  const { ratios, flags } = simulatedFirms(100_000);
  const start = performance.now();
  const [[power]] = await evaluate(
    "SVM_FIT",
    ratios,
    flags,
    "method=reduced; output=accuracy_ratio",
  );
  const seconds = (performance.now() - start) / 1000;
  console.log(JSON.stringify({ seconds, power, megabytes: peakBytes() / 1e6 }));
}

void main();
