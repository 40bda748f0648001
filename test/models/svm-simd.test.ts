import { Random } from "../../src/numerics/random";
import { simdTwins } from "../support/simd-twins";

const expectSameBits = simdTwins(
  "models/credit/svm/loops",
  "models/credit/svm/machine",
  "trainEach",
);

function taskOf(firms: number, heldOut: number, width: number) {
  const random = new Random(firms);
  const count = firms + heldOut;
  const values = new Float64Array(count * width).map(() => random.normal());
  // Equal firms make ties, and a far one has kernel values below single precision.
  values.copyWithin(width, 0, width);
  values[2 * width] = 30;
  const defaulted = new Uint8Array(firms).map((_, i) =>
    i < 2 ? i : Number(values[i * width] + random.normal() > 1),
  );
  return { points: { count, width, values }, defaulted };
}

const KERNELS = {
  gaussian: [0.1, 1.3].map((gamma) => ({ kind: "gaussian", gamma })),
  polynomial: [{ kind: "polynomial", gamma: 0.1, degree: 2 }],
  linear: [{ kind: "linear" }],
};

describe.each(["standard", "reduced"])("method=%s", (method) => {
  // The largest comes first, so that the others find its leavings in the memory.
  describe.each([
    [603, 50, 5],
    [130, 3, 1],
    [64, 0, 8],
    [5, 1, 3],
  ])("%d firms, %d held out, %d features", (firms, heldOut, width) => {
    test.each(Object.keys(KERNELS))("a %s SVM has the same bits without WebAssembly", (kind) => {
      const tunings = KERNELS[kind].flatMap((kernel) => [0.1, 2].map((c) => ({ kernel, c })));
      const learner = { method, balance: true, smoothing: 5, basis: Math.min(firms, 21) };
      const task = taskOf(firms, heldOut, width);
      expectSameBits((trainEach) =>
        trainEach(task, tunings, learner, "exact").map((fit) => [fit.machine(), fit.heldOut]),
      );
    });
  });
});
