import { Random } from "../../src/numerics/random";
import { ARITHMETICS, Simplex } from "../../src/numerics/simplex/simplex";
import { dot } from "../../src/numerics/statistics";

/** Minimises cost·z under rows·z ≤ right, and then `second` among the optima. */
function solve(arithmetic, { rows, right, cost, equalities = [], second = undefined }) {
  const simplex = new Simplex(rows.length, cost.length, equalities);
  const at = (j) => rows.length + j;
  cost.forEach((_, j) =>
    simplex.setColumn(
      at(j),
      Float64Array.from(rows, (row) => row[j]),
    ),
  );
  return simplex.run<any>(() => {
    if (!simplex.start(Float64Array.from(right))) return "infeasible";
    simplex.costs.set(cost, at(0));
    if (!simplex.minimise()) return "unbounded";
    const duals = [...simplex.duals];
    if (second) {
      simplex.keepOptimal();
      simplex.costs.set(second, at(0));
      simplex.minimise();
    }
    const point = cost.map((_, j) => simplex.valueOf(at(j)));
    return { point, duals, minimum: dot(cost, point) };
  }, arithmetic);
}

describe.each(ARITHMETICS)("in %s arithmetic", (arithmetic) => {
  test("Beale's example, on which the textbook rule cycles, has the minimum −1/20", () => {
    const rows = [
      [0.25, -60, -0.04, 9],
      [0.5, -90, -0.02, 3],
      [0, 0, 1, 0],
    ];
    const found = solve(arithmetic, { rows, right: [0, 0, 1], cost: [-0.75, 150, -0.02, 6] });
    expect(found.minimum).toBeWithin(-0.05, 1e-15);
  });

  test("the cube of Klee and Minty has its optimum at 100^(n − 1)", () => {
    const places = [...Array(7).keys()];
    const found = solve(arithmetic, {
      rows: places.map((i) => places.map((j) => (j < i ? 2 * 10 ** (i - j) : Number(i === j)))),
      right: places.map((i) => 100 ** i),
      cost: places.map((j) => -(10 ** (6 - j))),
    });
    expect(found.minimum).toBeRelative(-1e12, 1e-15);
  });

  test("infeasible and unbounded programmes are told apart, and a repeated equality is harmless", () => {
    expect(solve(arithmetic, { rows: [[1], [-1]], right: [1, -1 - 1e-11], cost: [1] })).toBe(
      "infeasible",
    );
    expect(solve(arithmetic, { rows: [[1, -1]], right: [1], cost: [-1, 0] })).toBe("unbounded");
    const twice = {
      rows: [
        [1, 1],
        [2, 2],
      ],
      right: [1, 2],
      cost: [1, 2],
      equalities: [0, 1],
    };
    expect(solve(arithmetic, twice).point).toEqual([1, 0]);
  });

  test("a second goal is sought among the optima of the first", () => {
    const programme = { rows: [[1, 1, 1]], right: [1], cost: [-1, -1, 0], second: [0, -1, -5] };
    expect(solve(arithmetic, programme).point).toEqual([0, 1, 0]);
  });

  test("degenerate programmes in wild units reach an optimum that was planted", () => {
    const random = new Random(3);
    const whole = (below) => Math.floor(below * random.uniform());
    const list = (length, entry) => Array.from({ length }, entry) as any[];
    for (let trial = 0; trial < 300; trial++) {
      const [m, n] = [2 + whole(6), 2 + whole(20)];
      // Powers of two scale without rounding, so the planted optimum stays exact.
      const [rowUnits, columnUnits] = [m, n].map((size) => list(size, () => 2 ** (whole(60) - 30)));
      const rows = rowUnits.map((unit) =>
        columnUnits.map((other) => (whole(7) - 3) * unit * other),
      );
      const point = columnUnits.map((unit) => (whole(3) ? 0 : whole(4) / unit));
      const prices = rowUnits.map((unit) => whole(3) / unit);
      const right = rows.map(
        (row, i) => dot(row, point) + (prices[i] ? 0 : whole(2) * rowUnits[i]),
      );
      const cost = columnUnits.map(
        (unit, j) =>
          (point[j] ? 0 : whole(2) * unit) -
          dot(
            prices,
            rows.map((row) => row[j]),
          ),
      );
      const found = solve(arithmetic, { rows, right, cost });
      expect(found.minimum).toBeWithin(dot(cost, point), 1e-10);
      expect(dot(found.duals, right)).toBeWithin(found.minimum, 1e-10);
    }
  });
});
