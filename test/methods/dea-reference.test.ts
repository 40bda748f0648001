import { dot, sum } from "../../src/numerics/statistics";
import reference from "../reference/dea.json";
import { body, expectScores, realSides, scores, TECHNOLOGIES } from "../support/efficiency";
import { dataFile, describeRealData } from "../support/real-data";
import { named, run } from "../support/run";

// The references are stored to 11 digits, and HiGHS ran with tolerances of 1e-10.
const LP = 1e-9;

const largest = (rows) => rows[0].map((_, k) => Math.max(...rows.map((row) => row[k])));

describeRealData("on real data", () => {
  describe.each(Object.keys(reference.real))("%s", (file) => {
    test.each(TECHNOLOGIES)(
      "%s: scores match HiGHS, the dual agrees, and targets are efficient",
      async (options) => {
        const [x, y] = realSides(file);
        const p = x[0].length;
        const found = await scores("DEA", x, y, options);
        expectScores(found, reference.real[file][options], LP);

        const weights = body(await run("DEA", x, y, `${options}; output=weights`));
        weights.forEach((row, i) => {
          const [v, u, w] = [row.slice(0, p), row.slice(p, -1), row.at(-1)];
          const [used, made] = [dot(v, x[i]), dot(u, y[i])];
          const [normal, dual] = /=input/.test(options) ? [used, made + w] : [made, 1 / (used - w)];
          expect(normal).toBeWithin(1, LP);
          expect(dual).toBeWithin(found[i], LP);
          expect(
            Math.max(...x.map((_, j) => (dot(u, y[j]) + w - dot(v, x[j])) / (1 + dot(v, x[j])))),
          ).toBeLessThan(LP);
          if (/constant|increasing/.test(options)) expect(w).toBeGreaterThanOrEqual(0);
          if (/constant|decreasing/.test(options)) expect(w).toBeLessThanOrEqual(0);
        });

        const targets = body(await run("DEA", x, y, `${options}; output=targets`));
        const moved = [targets.map((row) => row.slice(0, p)), targets.map((row) => row.slice(p))];
        expect(new Set(await scores("DEA_SCORE", ...moved, x, y, options))).toEqual(new Set([1]));
        const slacks = body(await run("DEA_SCORE", ...moved, x, y, `${options}; output=slacks`));
        expect(
          Math.max(...slacks.flatMap((row, i) => row.map((slack, k) => slack / targets[i][k]))),
        ).toBeLessThan(LP);

        const mixes = targets.map((row) => row.map(() => 0));
        for (const [unit, peer, weight] of (
          await run("DEA", x, y, `${options}; output=peers`)
        ).slice(1)) {
          expect(found[peer - 1]).toBe(1);
          [...x[peer - 1], ...y[peer - 1]].forEach(
            (value, k) => (mixes[unit - 1][k] += weight * value),
          );
        }
        expect(
          Math.max(
            ...mixes.flatMap((row, i) => row.map((mix, k) => Math.abs(mix / targets[i][k] - 1))),
          ),
        ).toBeLessThan(LP);
      },
    );
  });

  const schools = () => realSides("dea_charnes1981_schools");

  test.each(Object.keys(reference.schools))("schools, %s, match HiGHS", async (options) => {
    expectScores(await scores("DEA", ...schools(), options), reference.schools[options], LP);
  });

  test("the second stage finds the largest sum of slacks", async () => {
    const [x, y] = schools();
    const sizes = [...largest(x), ...largest(y)];
    const slacks = body(await run("DEA", x, y, "output=slacks"));
    // The reference fixes the score at its stored digits, which a steep face magnifies.
    expectScores(
      slacks.map((row) => sum(row.map((slack, k) => slack / sizes[k]))),
      reference.secondStage,
      1e-8,
    );
  });

  test.each(Object.keys(reference.cross))(
    "cross-efficiency, %s, matches the multiplier form",
    async (options) => {
      expectScores(
        await scores("DEA", ...schools(), `${options}; output=cross`),
        reference.cross[options],
        1e-8,
      );
    },
  );

  test("the industries, as they lie in their file, keep their codes and their empty rows", async () => {
    const table = dataFile("dea_nber_manufacturing_1996_naics.csv");
    const sides = [
      table.map((row) => [row[0], ...row.slice(2, 5)]),
      table.map((row) => row.slice(5)),
    ];
    const found = (await run("DEA", ...sides)).slice(1);
    expect(found.map(([unit]) => unit)).toEqual(table.slice(1).map(([code]) => code));
    expectScores(
      found.map(([, score]) => score).filter((score) => !score.error),
      reference.real.dea_nber_manufacturing_1996_naics[TECHNOLOGIES[0]],
      LP,
    );
    expect(await named("DEA", ...sides, "output=summary")).toMatchObject({
      observations: 462,
      skipped: 11,
    });
  });

  test.each(["input", "output"])(
    "the rice farms' Malmquist index, by %s, matches HiGHS",
    async (side) => {
      const table = dataFile("dea_rice_philippines.csv");
      const part = (from, to) => table.map((row) => row.slice(from, to));
      const rows = (
        await run("DEA_MALMQUIST", part(2, 6), part(6, 7), part(0, 2), `orientation=${side}`)
      ).slice(1);
      expect(rows[0].slice(0, 3)).toEqual([1, 1990, 1991]);
      expectScores(
        rows.flatMap((row) => row.slice(3, 5)),
        reference.malmquist.flat(),
        LP,
      );
    },
  );
});

test.each(reference.hard)("$kind: scores match a solution in rational numbers", async (hard) => {
  const sides = [hard.data.map((row) => row.slice(0, 2)), hard.data.map((row) => row.slice(2))];
  for (const technology of TECHNOLOGIES) {
    const options = `${technology}; label_column=none`;
    const exact = hard.super[technology];
    expectScores(await scores("DEA", ...sides, `${options}; model=super`), exact, LP);
    expectScores(
      await scores("DEA", ...sides, options),
      exact.map((score) => Math.min(1, score ?? 1)),
      LP,
    );
  }
});

test.each(["input", "output"])("the bootstrap, by %s, matches one in NumPy", async (side) => {
  const { data, [side]: expected } = reference.bootstrap as any;
  const args = [data.map(([x]) => [x]), data.map(([, y]) => [y])];
  const options = `orientation=${side}; draws=10000`;
  const summary = await named("DEA_BOOTSTRAP", ...args, `${options}; output=summary`);
  expect(summary.bandwidth).toBeRelative(expected.bandwidth, 1e-9);
  body(await run("DEA_BOOTSTRAP", ...args, options)).forEach(
    ([score, corrected, bias, error, lower, upper], i) => {
      // Four Monte Carlo errors. That of a 2.5% quantile is a few times that of the mean.
      const noise = (4 * error) / Math.sqrt(10_000);
      expect(corrected).toBeWithin(expected.corrected[i], noise);
      expect(bias).toBe(score - corrected);
      expect(error).toBeRelative(expected.std_error[i], 0.1);
      expect(lower).toBeWithin(expected.lower[i], 4 * noise);
      expect(upper).toBeWithin(expected.upper[i], noise);
    },
  );
});
