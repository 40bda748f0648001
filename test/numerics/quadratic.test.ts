import { addOuterProduct } from "../../src/numerics/cholesky";
import { solveQuadratic } from "../../src/numerics/quadratic/quadratic";
import { Random } from "../../src/numerics/random";
import { dot } from "../../src/numerics/statistics";

const vector = (...entries) => Float64Array.from(entries);
const constraint = (row, bound) => ({ row: Float64Array.from(row), bound });
const filled = (size, entry) => Float64Array.from({ length: size }, (_, j) => entry(j));
const largest = (values) => Math.max(...values.map(Math.abs));

function leastSquares(rows, targets) {
  const size = rows[0].length;
  const hessian = new Float64Array(size * size);
  rows.forEach((row) => addOuterProduct(hessian, row, 1));
  const linear = filled(size, (j) => -rows.reduce((sum, row, i) => sum + row[j] * targets[i], 0));
  return { hessian, linear };
}

/** The conditions of Karush, Kuhn and Tucker, which prove a minimum of a convex programme. */
function expectOptimal(programme, { x, multipliers, equalityMultipliers }, tolerance) {
  const { hessian, linear, equalities = [], inequalities = [] } = programme;
  const size = x.length;
  const entry = (i, j) => hessian[Math.max(i, j) * size + Math.min(i, j)];
  const left = linear.map((g, i) => x.reduce((sum, value, j) => sum + entry(i, j) * value, g));
  const scale = largest(linear) + largest(left);
  const misses = [0];
  const weights = [...equalityMultipliers, ...multipliers];
  [...equalities, ...inequalities].forEach(({ row, bound }, i) => {
    row.forEach((value, j) => (left[j] -= weights[i] * value));
    const slack = (dot(row, x) - bound) / (largest(row) * (1 + largest(x)));
    misses.push(i < equalities.length || weights[i] > 0 ? slack : Math.min(slack, 0));
  });
  expect(largest(misses)).toBeLessThan(tolerance);
  expect(largest(left) / scale).toBeLessThan(tolerance);
}

/** Half of the inequalities pass through one point, and some of them twice. */
function degenerate(random, size, observations) {
  const draw = () => filled(size, () => random.normal());
  const point = draw();
  const through = (slack) => {
    const row = draw();
    return { row, bound: dot(row, point) - slack };
  };
  const rows = Array.from({ length: observations }, draw);
  const equalities = Array.from({ length: Math.floor(size / 4) }, () => through(0));
  const inequalities = Array.from({ length: 4 * size }, (_, i) => through(i % 2));
  return {
    ...leastSquares(
      rows,
      rows.map(() => 10 * random.normal()),
    ),
    equalities: [...equalities, ...equalities.slice(0, 1)],
    inequalities: [...inequalities, ...inequalities.slice(0, 3), ...equalities.slice(0, 1)],
  };
}

test("a small programme has its exact answer, in 21sts", () => {
  const solution = solveQuadratic({
    hessian: vector(1, 0, 0, 0, 1, 0, 0, 0, 1),
    linear: vector(0, -5, 0),
    inequalities: [
      constraint([-4, -3, 0], -8),
      constraint([2, 1, 0], 2),
      constraint([0, -2, 1], 0),
    ],
  });
  [10, 22, 44].forEach((value, j) => expect(solution.x[j]).toBeWithin(value / 21, 1e-14));
  [0, 5, 44].forEach((value, j) => expect(solution.multipliers[j]).toBeWithin(value / 21, 1e-14));
  expect(solution.value).toBeWithin(-50 / 21, 1e-14);
  expect(solution.active).toEqual([1, 2]);
});

test.each([
  ["definite", 2],
  ["singular", 0.4],
])("degenerate programmes with a %s Hessian meet the optimality conditions", (_, share) => {
  const random = new Random(1);
  for (let trial = 0; trial < 150; trial++) {
    const size = 2 + (trial % 25);
    const programme = degenerate(random, size, Math.ceil(share * size));
    expectOptimal(programme, solveQuadratic(programme), 1e-9);
  }
});

test("the answer does not depend on the units of variables, rows or criterion", () => {
  const random = new Random(2);
  const programme = degenerate(random, 12, 30);
  const units = filled(12, (j) => 10 ** (2 * j - 12));
  const rescale = ({ row, bound }, i) =>
    constraint(
      row.map((entry, j) => entry * units[j] * 10 ** (i - 20)),
      bound * 10 ** (i - 20),
    );
  const { x } = solveQuadratic({
    hessian: programme.hessian.map((h, at) => 1e-9 * h * units[at % 12] * units[(at / 12) | 0]),
    linear: programme.linear.map((g, j) => 1e-9 * g * units[j]),
    equalities: programme.equalities.map(rescale),
    inequalities: programme.inequalities.map(rescale),
  });
  solveQuadratic(programme).x.forEach((value, j) =>
    expect(x[j] * units[j]).toBeWithin(value, 1e-10),
  );
});

test("masses fitted to call prices, an ill-conditioned problem, are optimal and sum to one", () => {
  const random = new Random(3);
  for (const quotes of [30, 200]) {
    const size = 120;
    const strikes = filled(quotes, (i) => 3000 + (4000 * i) / quotes);
    const rows = [...strikes].map((k) => filled(size, (j) => Math.max(2500 + 40 * j - k, 0)));
    const prices = strikes.map(
      (k) => 200 * Math.log1p(Math.exp((5000 - k) / 200)) + random.normal(),
    );
    const programme = {
      ...leastSquares(rows, prices),
      equalities: [constraint(new Float64Array(size).fill(1), 1)],
      inequalities: Array.from({ length: size }, (_, i) => ({
        row: filled(size, (j) => Number(i === j)),
        bound: 0,
      })),
    };
    expectOptimal(programme, solveQuadratic(programme), 1e-10);
  }
});

test("a variable without curvature is settled by its constraints", () => {
  // ½x² + y with y ≥ |x − 3| is least at x = 1.
  const { x } = solveQuadratic({
    hessian: vector(1, 0, 0, 0),
    linear: vector(0, 1),
    inequalities: [constraint([-1, 1], -3), constraint([1, 1], 3)],
  });
  expect(x[0]).toBeWithin(1, 1e-10);
  expect(x[1]).toBeWithin(2, 1e-10);
});

test.each([
  [{ inequalities: [constraint([1, 1], 1), constraint([-2, -2], -1)] }, /contradict/],
  [{ equalities: [constraint([1, 1], 1), constraint([1, 1], 0)] }, /contradict/],
  [{ inequalities: [constraint([0, 0], 1)] }, /contradict/],
  [{ hessian: vector(1, 0, 0, 0) }, /no minimum/],
  [{ hessian: vector(1, 0, 2, 1) }, /not convex/],
  [{ linear: vector(NaN, 0) }, /range of numbers/],
])("a programme without an answer says why (%#)", (change, message) => {
  const programme = { hessian: vector(1, 0, 0, 1), linear: vector(1, 1), ...change };
  expect(() => solveQuadratic(programme)).toThrow(message);
});
