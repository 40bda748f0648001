import fc from "fast-check";
import { calibrate, poolViolators, probabilityOf } from "../../src/models/credit/calibration";
import { indices } from "../../src/models/credit/firms";
import { fitDiscriminant, fitLogit, logistic } from "../../src/models/credit/linear-models";
import { stratifiedFolds } from "../../src/models/credit/sampling";
import { kernelDiagonal } from "../../src/models/credit/svm/kernel";
import { withSpace } from "../../src/models/credit/svm/loops";
import { labelsOf } from "../../src/models/credit/svm/machine";
import { solveOneNorm } from "../../src/models/credit/svm/one-norm";
import { cacheSize, kernelRows } from "../../src/models/credit/svm/rows";
import { solveSmo } from "../../src/models/credit/svm/smo";
import { tune } from "../../src/models/credit/tuning";
import { performanceOf } from "../../src/models/credit/validation";
import { unwatched } from "../../src/numerics/job";
import { Random } from "../../src/numerics/random";
import { dot, mean, sum } from "../../src/numerics/statistics";
import reference from "../reference/svm.json";

const points = {
  count: reference.y.length,
  width: 4,
  values: Float64Array.from(reference.x.flat()),
};
const defaulted = Uint8Array.from(reference.y);
const firms = {
  defaulted,
  ratios: indices(4).map((j) => ({
    name: `x${j}`,
    values: Float64Array.from(reference.x, (row) => row[j]),
  })),
};

describe("the solvers", () => {
  const kernel = { kind: "gaussian", gamma: 0.3 } as const;
  const diagonal = kernelDiagonal(kernel, points);

  const withRows = (use, of: any = kernel, among = points, room = among.count) =>
    withSpace(1e6, (space) => use(kernelRows(space, of, among, cacheSize(room, among.count))));

  test("SMO gives the same answer with room for only three kernel rows", () => {
    const labels = labelsOf(defaulted, 10, true);
    const solve = (rows) => ({ solution: solveSmo(rows, diagonal, labels, 1e-4), kept: rows.size });
    expect(withRows(solve, kernel, points, 3)).toEqual({ ...withRows(solve), kept: 3 });
  });

  test.each([0.01, 1, 1000])(
    "SMO meets the optimality conditions for every firm, shrunk or not, at c = %d",
    (c) =>
      withRows((rows) => {
        const labels = labelsOf(defaulted, c, true);
        const { weights, bias } = solveSmo(rows, diagonal, labels, 1e-4);
        expect(sum(weights)).toBeWithin(0, 1e-9 * c);
        labels.signs.forEach((sign, i) => {
          const margin = sign * (bias + dot(weights, rows.row(i)));
          const share = (sign * weights[i]) / labels.costs[i];
          expect(share >= 0 && share <= 1).toBe(true);
          if (share < 1) expect(margin).toBeGreaterThan(1 - 1e-4);
          if (share > 0) expect(margin).toBeLessThan(1 + 1e-4);
        });
      }),
  );

  test("the points 1 and 3 give w = 1 and b = −2", () => {
    const two = { count: 2, width: 1, values: Float64Array.of(1, 3) };
    const labels = labelsOf(Uint8Array.of(0, 1), 100, false);
    const linear = { kind: "linear" } as const;
    const solve = (rows) => solveSmo(rows, kernelDiagonal(linear, two), labels, 1e-9);
    const { weights, bias } = withRows(solve, linear, two);
    expect([dot(weights, two.values), bias]).toEqual([1, -2]);
    const sparse = solveOneNorm(two, labels);
    expect(sparse.weights[0]).toBeWithin(1, 1e-8);
    expect(sparse.bias).toBeWithin(-2, 1e-8);
  });

  test("the 1-norm SVM shares a weight between copies of a ratio, at any scale", () => {
    const labels = labelsOf(defaulted, 1, false);
    const [, first] = reference.oneNorm["transform=none; balance=false; c=1"];
    const values = Float64Array.from(reference.x.flatMap((row) => [...row, row[0], 1e-6 * row[1]]));
    const { weights } = solveOneNorm({ ...points, width: 6, values }, labels);
    expect(weights[0] + weights[4]).toBeWithin(first, 1e-6);
    expect(weights[5]).toBe(0);
  });
});

test("logit and discriminant analysis match scikit-learn", () => {
  const fits = {
    logit: fitLogit(points, defaulted, 1),
    discriminant: fitDiscriminant(points, defaulted),
  };
  for (const [name, { intercept, slopes }] of Object.entries(fits)) {
    [intercept, ...slopes].forEach((found, j) =>
      expect(found).toBeWithin(reference[name][j], 1e-6),
    );
  }
});

describe("calibration", () => {
  test("pooling adjacent violators matches scikit-learn's isotonic regression", () => {
    const { values, weights, fitted } = reference.isotonic;
    poolViolators(Float64Array.from(values), Float64Array.from(weights)).forEach((found, i) =>
      expect(found).toBeWithin(fitted[i], 1e-9),
    );
  });

  describe.each(["monotone", "logistic"] as const)("%s", (kind) => {
    test("recovers a known curve, and the population's from a sample with too many defaults", () => {
      const random = new Random(1);
      const truth = (score) => logistic(-3 + 1.5 * score);
      const all = indices(60_000)
        .map(() => random.normal())
        .map((score) => [score, Number(random.uniform() < truth(score))]);
      const rate = mean(all.map(([, flag]) => flag));
      for (const sample of [all, all.filter(([, flag], i) => flag || i % 5 === 0)]) {
        const curve = calibrate(
          Float64Array.from(sample, ([s]) => s),
          Uint8Array.from(sample, ([, f]) => f),
          kind,
          rate,
        );
        // The window at a score of 0 holds about 70 defaults, so that its error is 12%.
        for (const score of [0, 1, 2])
          expect(probabilityOf(curve, score)).toBeRelative(truth(score), 0.25);
      }
    });

    test("never falls, stays inside (0, 1) and averages the default rate, down to one firm of each class", () => {
      const firm = fc.tuple(fc.integer({ min: -20, max: 20 }), fc.integer({ min: 0, max: 1 }));
      fc.assert(
        fc.property(fc.array(firm, { maxLength: 40 }), firm, firm, (others, [a], [b]) => {
          const sample = [[a, 0], [b, 1], ...others];
          const scores = Float64Array.from(sample, ([score]) => score / 7);
          const flags = Uint8Array.from(sample, ([, flag]) => flag);
          const curve = calibrate(scores, flags, kind);
          const pds = scores.toSorted().map((score) => probabilityOf(curve, score));
          expect(pds.every((pd, i) => pd > 0 && pd < 1 && !(pd < pds[i - 1] - 1e-15))).toBe(true);
          expect(mean(pds)).toBeWithin(mean(flags), 1e-10);
        }),
        { seed: 1 },
      );
    });
  });
});

describe("validation", () => {
  test("the errors are those of the paper: type 1 misses a default", () => {
    const forecast = {
      scores: Float64Array.of(2, -1, 1, -2, -3, -4),
      pds: Float64Array.of(1, 0.5, 0.5, 0, 0, 0),
      defaulted: Uint8Array.of(1, 1, 0, 0, 0, 0),
    };
    expect(performanceOf([forecast])).toEqual({
      ...{ firms: 6, defaults: 2, accuracyRatio: 0.75 },
      ...{ missedDefaults: 0.5, falseAlarms: 0.25, brier: 0.5 / 6 },
    });
  });

  test("folds hold every firm once, and equal shares of the defaults", () => {
    const folds = stratifiedFolds(firms, indices(160), 5, new Random(1));
    expect(folds.flat().sort((a, b) => a - b)).toEqual(indices(160));
    const counts = folds.map((fold) => fold.filter((row) => defaulted[row]).length);
    expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1);
  });

  test("a fold's tuning does not depend on its own firms", () => {
    const recipe = {
      method: "standard",
      kernel: "gaussian",
      transform: "rank",
      balance: true,
    } as any;
    const folds = stratifiedFolds(firms, indices(160), 5, new Random(1));
    const before = tune(firms, folds, recipe, unwatched);
    const changed = folds.map((fold) => {
      const flipped = defaulted.map((flag, row) => (fold.includes(row) ? 1 - flag : flag));
      return tune({ ...firms, defaulted: flipped }, folds, recipe, unwatched).byFold;
    });
    expect(changed.map((byFold, k) => byFold[k])).toEqual(before.byFold);
    expect(changed).not.toEqual(folds.map(() => before.byFold));
  });
});
