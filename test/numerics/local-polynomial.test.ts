import { ebbsBandwidths } from "../../src/numerics/ebbs";
import { evenlySpaced } from "../../src/numerics/elementary";
import { gridPoints, localFit, polynomialTerms } from "../../src/numerics/local-polynomial";
import { Random } from "../../src/numerics/random";
import { dot, mean } from "../../src/numerics/statistics";
import reference from "../reference/local_polynomial.json";

const parabola = { terms: polynomialTerms(2, [2]), kernel: "quartic" as const };
const surface = { terms: polynomialTerms(2, [2, 2]), kernel: "quartic" as const };

function noisy(f, count, noise, seed = 1) {
  const random = new Random(seed);
  const x = evenlySpaced(-1, 1, count);
  return { x: [x], y: x.map((value) => f(value) + noise * random.normal()) };
}

function squaredError(data, f, axis, widthAt) {
  return mean(
    axis.map((x, p) => (localFit(data, parabola, [x], widthAt(p))!.estimate() - f(x)) ** 2),
  );
}

test("derivatives and their variances match statsmodels' weighted least squares", () => {
  const [x, t, y, weights] = (["x", "t", "y", "w"] as const).map((name) =>
    Float64Array.from(reference[name]),
  );
  const fit = localFit({ x: [x, t], y, weights }, surface, [0.2, 0.9], [0.9, 1.3])!;
  const all = ["00", "10", "20", "01", "02", "11"].map((orders) => [...orders].map(Number));
  all.forEach((orders, i) => {
    expect(fit.estimate(orders)).toBeCloseTo(reference.estimates[i], 10);
    expect(dot(fit.smoother(orders), y)).toBeCloseTo(reference.estimates[i], 10);
    expect(fit.variance(orders)).toBeCloseTo(reference.variances[i], 10);
    const row = fit.inverseGram(all)[i];
    row.forEach((v, j) => expect(v).toBeCloseTo(reference.inverseGram[i][j], 10));
  });
});

test("a window with too few distinct points has no fit", () => {
  const data = { x: [Float64Array.of(0.1, 0.1, 0.3, 0.3, 5)], y: Float64Array.of(1, 2, 3, 4, 5) };
  expect(localFit(data, parabola, [0.2], [1])).toBeUndefined();
  expect(localFit(data, parabola, [0.2], [6])!.estimate([0])).toBeGreaterThan(2);
  const two = { x: [Float64Array.of(0, 1)], y: Float64Array.of(1, 2) };
  expect(ebbsBandwidths(two, parabola, [[0.5]], { scope: "local" })).toBeUndefined();
});

test("EBBS finds the noise, and a bandwidth nearly as good as the best fixed one", () => {
  const f = (x) => Math.sin(4 * x);
  const axis = evenlySpaced(-0.9, 0.9, 19);
  const fixed = [0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1];
  const runs = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => {
    const data = noisy(f, 150, 0.2, seed);
    const { bandwidths, noise } = ebbsBandwidths(data, parabola, [axis], { scope: "global" })!;
    return {
      noise: mean(noise),
      chosen: squaredError(data, f, axis, (p) => bandwidths[p]),
      fixed: fixed.map((h) => squaredError(data, f, axis, () => [h])),
    };
  });
  expect(Math.sqrt(mean(runs.map((run) => run.noise)))).toBeCloseTo(0.2, 1.5);
  const best = Math.min(...fixed.map((_, j) => mean(runs.map((run) => run.fixed[j]))));
  expect(mean(runs.map((run) => run.chosen))).toBeLessThan(1.5 * best);
});

test("local bandwidths are narrow where the function bends, and follow the units", () => {
  const data = noisy((x) => Math.exp(-30 * (x - 0.6) ** 2), 300, 0.05);
  const axis = evenlySpaced(-0.9, 0.9, 19);
  const found = ebbsBandwidths(data, parabola, [axis], { scope: "local" })!;
  expect(found.standardised[15]).toBeLessThan(0.8 * found.standardised[3]);
  const scaled = { x: [data.x[0].map((x) => 1024 * x)], y: data.y.map((y) => y / 64) };
  const again = ebbsBandwidths(scaled, parabola, [axis.map((x) => 1024 * x)], { scope: "local" })!;
  expect(again.bandwidths[7][0]).toBeCloseTo(1024 * found.bandwidths[7][0], 8);
});

test.each(["global", "local"] as const)("%s EBBS recovers a surface seen on strings", (scope) => {
  const f = ([x, t]: number[]) => 0.2 + (0.1 * x * x - 0.05 * x) / (1 + t);
  const random = new Random(2);
  const seen = gridPoints([evenlySpaced(-1, 1, 30), [0.1, 0.2, 0.3, 0.5, 0.75, 1]]);
  const data = {
    x: [0, 1].map((d) => Float64Array.from(seen, (point) => point[d])),
    y: Float64Array.from(seen, (point) => f(point) + 0.003 * random.normal()),
  };
  const axes = [evenlySpaced(-0.8, 0.8, 9), [0.15, 0.4, 0.6, 0.9]];
  const { bandwidths } = ebbsBandwidths(data, surface, axes, { scope })!;
  const errors = gridPoints(axes).map(
    (point, p) => (localFit(data, surface, point, bandwidths[p])!.estimate() - f(point)) ** 2,
  );
  expect(Math.sqrt(mean(errors))).toBeLessThan(0.003 / 2);
});
