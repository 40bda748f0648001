import { projectUnits, weighUnits } from "../../src/models/efficiency/assess";
import { spreadOf } from "../../src/models/efficiency/measures";
import { RETURNS } from "../../src/models/efficiency/technology";
import { unwatched } from "../../src/numerics/job";
import { Random } from "../../src/numerics/random";
import { Basis } from "../../src/numerics/simplex/basis";
import { HeadStart } from "../../src/numerics/simplex/head-start";
import { Simplex } from "../../src/numerics/simplex/simplex";
import { sum } from "../../src/numerics/statistics";
import { simdTwins } from "../support/simd-twins";
import { simulatedSides } from "../support/simulated-units";

const TRIALS = 10;

const random = new Random(9);
const whole = (below) => Math.floor(below * random.uniform());

// Fractions over 2^20 multiply without rounding, so their ties are ties in both arithmetics.
const levels = Array.from({ length: 4 }, () => (1 + whole(2 ** 22)) / 2 ** 20);
const KINDS = {
  "ties and zeros": () => whole(4),
  "ties among fractions": () => (whole(4) ? levels[whole(4)] : 0.5 + random.uniform()),
  "values from 1 to 1e6, and zeros": () => (whole(5) ? 10 ** (6 * random.uniform()) : 0),
  "values from 1 to 1e12": () => 10 ** (12 * random.uniform()),
  "ties broken at 1e-6": () => (1 + whole(3)) * (1 + 1e-6 * whole(3)),
};

function inExactArithmetic(compute) {
  const { run } = Simplex.prototype;
  const spy = jest.spyOn(Simplex.prototype, "run").mockImplementation(function (steps) {
    return run.call(this, steps, "exact");
  });
  try {
    return compute();
  } finally {
    spy.mockRestore();
  }
}

test.each(Object.keys(KINDS))("%s: both stages end where exact arithmetic does", (kind) => {
  for (let trial = 0; trial < TRIALS; trial++) {
    const [inputs, outputs] = [1 + whole(4), 1 + whole(3)];
    const points = Array.from({ length: 20 }, () =>
      Float64Array.from({ length: inputs + outputs }, KINDS[kind]),
    ).filter((point) => sum(point.slice(0, inputs)) > 0 && sum(point.slice(inputs)) > 0);
    const sample = { inputs, points };
    const { sizes } = spreadOf(sample);
    const total = ({ slacks }) => sum(slacks.map((slack, k) => slack / sizes[k]));
    for (const returns of RETURNS) {
      const orientation = whole(2) ? "input" : "output";
      const model = { hull: "convex", measure: "radial", returns, orientation } as const;
      const exact = inExactArithmetic(() => projectUnits(sample, model, unwatched));
      projectUnits(sample, model, unwatched).forEach((found: any, unit) => {
        expect(found.efficiency).toBeWithin(exact[unit].efficiency, 1e-9);
        // A tie that is broken in the last digits counts as a tie, which can only add slack.
        expect(total(found)).toBeGreaterThan(total(exact[unit]) * (1 - 1e-8) - 1e-8);
        if (/^ties a/.test(kind)) expect(total(found)).toBeWithin(total(exact[unit]), 1e-9);
      });
    }
  }
});

describe("without WebAssembly", () => {
  const expectSameBits = simdTwins(
    "numerics/simplex/loops",
    "models/efficiency/assess",
    "projectUnits",
  );

  test.each(Object.keys(KINDS))("%s: scores, targets and peers have the same bits", (kind) => {
    const points = Array.from({ length: 43 }, () => Float64Array.from({ length: 5 }, KINDS[kind]));
    for (const returns of RETURNS) {
      const model = { hull: "convex", measure: "radial", returns, orientation: "input" };
      expectSameBits((project) => project({ inputs: 3, points }, model, unwatched));
    }
  });

  test.each(["radial", "super", "sbm"])("so has the %s measure with many variables", (measure) => {
    const [x, y] = simulatedSides(30, 7, 4);
    const points = x.map((row, i) => Float64Array.from([...row, ...y[i]], Math.ceil));
    const model = { hull: "convex", measure, returns: "variable", orientation: "output" };
    expectSameBits((project) => project({ inputs: 7, points }, model, unwatched));
  });
});

test("with many variables, where nearly every unit is a degenerate corner, pivots stay few", () => {
  const [x, y] = simulatedSides(100, 20, 10);
  const sample = { inputs: 20, points: x.map((row, i) => Float64Array.from([...row, ...y[i]])) };
  // The compiled loop would take the same steps unseen.
  jest.spyOn(HeadStart.prototype, "run").mockReturnValue(0);
  const exchange = jest.spyOn(Basis.prototype, "exchange");
  const model = {
    hull: "convex",
    measure: "radial",
    returns: "variable",
    orientation: "input",
  } as const;
  weighUnits(sample, model, unwatched);
  // A unit has three programmes, and a simplex takes a few pivots for each of their 31 rows.
  expect(exchange.mock.calls.length / 100).toBeLessThan(3 * 3 * 31);
  jest.restoreAllMocks();
});
