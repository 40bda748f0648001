import { minimiseWithGradient } from "../../src/numerics/quasi-newton";

const settings = {
  tolerance: 1e-18,
  iterations: 500,
  inverseHessian: ({ length }) =>
    Float64Array.from({ length: length ** 2 }, (_, at) => Number(at % (length + 1) === 0)),
};

test("BFGS finds the bottom of Rosenbrock's valley in ten dimensions", () => {
  const valley = (x, gradient) => {
    let value = 0;
    for (let i = 0; i < x.length - 1; i++) {
      const bend = x[i + 1] - x[i] ** 2;
      value += 100 * bend ** 2 + (1 - x[i]) ** 2;
      gradient[i] -= 400 * bend * x[i] + 2 * (1 - x[i]);
      gradient[i + 1] += 200 * bend;
    }
    return value;
  };
  const { x, converged } = minimiseWithGradient(valley, new Float64Array(10), settings);
  expect(converged).toBe(true);
  x.forEach((entry) => expect(entry).toBeCloseTo(1, 7));
});

test("BFGS stays in the domain, and does not call its edge a minimum", () => {
  const search = (value, slope) =>
    minimiseWithGradient(
      ([x], gradient) => ((gradient[0] = slope(x)), x > 0 ? value(x) : Infinity),
      Float64Array.of(3),
      settings,
    );
  const inside = search(
    (x) => 10 * x - Math.log(x),
    (x) => 10 - 1 / x,
  );
  expect(inside.x[0]).toBeCloseTo(0.1, 7);
  expect(search(Number, () => 1).converged).toBe(false);
});
