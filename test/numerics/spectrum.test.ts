import { evenlySpaced } from "../../src/numerics/elementary";
import { fractionalDifference, fractionalWeights } from "../../src/numerics/fractional";
import { kernelDensity, silvermanBandwidth } from "../../src/numerics/kernel-density";
import { Random } from "../../src/numerics/random";
import { convolve, convolver, periodogram } from "../../src/numerics/spectrum";
import { sorted, sum } from "../../src/numerics/statistics";

const random = new Random(1);
const noise = (length) => Float64Array.from({ length }, () => random.normal());
const largestGap = (x, y) => Math.max(...x.map((entry, i) => Math.abs(entry - y[i])));

test.each([1, 2, 3, 8, 9, 100])("a convolution with %i terms is the direct sum", (length) => {
  const [x, y] = [noise(length), noise(9)];
  const direct = Array.from({ length: length + 8 }, (_, t) =>
    sum(x.map((entry, j) => entry * (y[t - j] ?? 0))),
  );
  expect(largestGap(direct, convolve(x, y))).toBeLessThan(1e-13);
  const withX = convolver(x);
  withX(noise(length));
  expect(largestGap(direct.slice(0, length), withX(y))).toBeLessThan(1e-13);
});

test.each([2, 5, 43, 64, 171, 257])("the periodogram of %i values is the direct sum", (n) => {
  const x = noise(n);
  const direct = Array.from({ length: n >> 1 }, (_, j) => {
    const part = (wave) => sum(x.map((entry, t) => entry * wave((2 * Math.PI * (j + 1) * t) / n)));
    return (part(Math.cos) ** 2 + part(Math.sin) ** 2) / (2 * Math.PI * n);
  });
  expect(largestGap(direct, periodogram(x))).toBeLessThan(1e-12);
  expect(periodogram(x, 1)[0]).toBeWithin(direct[0], 1e-12);
});

test("fractional weights are the binomial series, and two half differences make one", () => {
  expect([...fractionalWeights(0.5, 5)]).toEqual([1, -1 / 2, -1 / 8, -1 / 16, -5 / 128]);
  const x = noise(300);
  const changes = x.map((entry, t) => entry - (x[t - 1] ?? 0));
  const twice = fractionalDifference(fractionalDifference(x, 0.5), 0.5);
  expect(largestGap(changes, twice)).toBeLessThan(1e-13);
});

test("a kernel density is a mixture of normal laws", () => {
  // (φ(1) + φ(−1/2)) / 4
  expect(kernelDensity(Float64Array.of(-2, 1), [0], 2)[0]).toBeRelative(0.148509012820861, 1e-13);
  const ascending = sorted(noise(500));
  expect(sum(kernelDensity(ascending, evenlySpaced(-8, 8, 321))) * 0.05).toBeWithin(1, 1e-12);
});

test("Silverman's bandwidth ignores an outlier, and survives ties", () => {
  const rule = (...values) => silvermanBandwidth(Float64Array.from(values));
  expect(rule(1, 2, 3, 4, 5, 1000)).toBeRelative(((0.9 * 3) / 1.34) * 6 ** -0.2, 1e-14);
  expect(rule(0, 0, 0, 0, 0, 6)).toBeRelative(0.9 * Math.sqrt(5) * 6 ** -0.2, 1e-14);
});
