import { evolve } from "../../src/numerics/differential-evolution";
import { minimiseSquares } from "../../src/numerics/marquardt";
import { brownianBridge } from "../../src/numerics/quasi-random/brownian-bridge";
import { haltonPoints } from "../../src/numerics/quasi-random/halton";
import { sobolPoints } from "../../src/numerics/quasi-random/sobol";
import { Random } from "../../src/numerics/random";
import { dot } from "../../src/numerics/statistics";

const take = (next, count, dimensions) =>
  Array.from({ length: count }, () => {
    const point = new Float64Array(dimensions);
    next(point);
    return Array.from(point);
  });

test("Halton's points are those of Lüssem and Schumacher", () => {
  const points = take(haltonPoints([0, 0]), 5, 2);
  expect(points.map(([x]) => x)).toEqual([1 / 2, 1 / 4, 3 / 4, 1 / 8, 5 / 8]);
  expect(points.slice(0, 2).map(([, y]) => y)).toEqual([1 / 3, 2 / 3]);
});

test("1,024 Sobol points fill every box that the theory promises equally", () => {
  const points = take(sobolPoints(64, new Random(5)), 1024, 64);
  const isEven = (bits: Record<number, number>) => {
    const counts = new Map();
    for (const point of points) {
      const box = Object.entries(bits).map(([j, count]) => Math.floor(point[j] * 2 ** count));
      counts.set(box.join(), (counts.get(box.join()) ?? 0) + 1);
    }
    const each = Object.values(bits).reduce((size, count) => size / 2 ** count, 1024);
    return [...counts.values()].every((count) => count === each);
  };
  for (let j = 0; j < 64; j++) expect(isEven({ [j]: 10 })).toBe(true);
  // A pair loses at most its polynomials' degrees, less one each, of the ten bits.
  const losses = [0, 0, 1, 2, 2, 3, 3, 4];
  losses.forEach((loss, i) =>
    losses.slice(0, i).forEach((other, j) => {
      const bits = 10 - loss - other;
      for (let k = 0; k <= bits; k++) expect(isEven({ [i]: k, [j]: bits - k })).toBe(true);
    }),
  );
});

test.each([1, 2, 7, 16])("the bridge of %i steps is a rotation led by the path's end", (steps) => {
  const images = Array.from({ length: steps }, (_, k) => {
    const normals = Float64Array.from({ length: steps }, (_, t) => Number(t === k));
    brownianBridge(steps)(normals);
    return normals;
  });
  images.forEach((a, i) =>
    images.forEach((b, j) => expect(dot(a, b)).toBeWithin(+(i === j), 1e-14)),
  );
  images[0].forEach((step) => expect(step).toBeWithin(steps ** -0.5, 1e-14));
});

test("differential evolution finds the lowest of Rastrigin's 121 minima", () => {
  const f = (x) => x.reduce((sum, y) => sum + y * y + 10 - 10 * Math.cos(2 * Math.PI * y), 0);
  const box = { lowest: [-5, -5], highest: [5, 5] };
  expect(evolve(f, { ...box, size: 30, generations: 150 }, new Random(1))[0].value).toBeLessThan(
    1e-6,
  );
});

test("least squares follows Rosenbrock's valley to its end, or to the edge of the box", () => {
  const f = ([x, y]) => Float64Array.of(10 * (y - x * x), 1 - x);
  for (const end of [1, 0.5]) {
    const box = { lowest: [-2, -2], highest: [end === 1 ? 2 : end, 2] };
    const { x, converged } = minimiseSquares(f, [-1.2, 1], {
      ...box,
      iterations: 200,
      floor: 1e-24,
    });
    expect(converged).toBe(true);
    expect(Math.hypot(x[0] - end, x[1] - end * end)).toBeLessThan(1e-6);
  }
});
