import { cornishFisher } from "../../src/models/risk/delta-gamma/cornish-fisher";
import { SAMPLINGS } from "../../src/models/risk/delta-gamma/monte-carlo";
import { normalCdf, normalPdf, normalQuantile } from "../../src/numerics/normal";
import { mean, standardDeviation } from "../../src/numerics/statistics";
import reference from "../reference/delta_gamma.json";
import { column, named, run, value } from "../support/run";

const IDENTITY = [
  [1, 0],
  [0, 1],
];
const summary = (delta, gamma, covariance, options = "", level = 0.99) =>
  named("VAR_DELTA_GAMMA", delta, gamma, covariance, level, `${options}; output=summary`);

describe("the numbers of Jaschke and Jiang", () => {
  test("the Cornish-Fisher expansion of orders 2 to 8 at z = 2.3", () => {
    [4.2527, 5.3252, 5.0684, 5.2169, 5.1299, 5.1415, 5.255].forEach((expected, i) =>
      expect(
        cornishFisher(
          2.3,
          Array.from({ length: i + 2 }, (_, k) => k + 1),
        ),
      ).toBeWithin(expected, 5e-5),
    );
  });

  const worstCase = (level, options = "") =>
    value("VAR_DELTA_GAMMA", 0, -Math.SQRT2, 1, level, `theta=${Math.SQRT1_2}; ${options}`);

  test("their worst case has the quantile −3.984474 and the density 0.007939", async () => {
    expect(await worstCase(0.01)).toBeWithin(3.984474, 5e-7);
    expect(2e-6 / ((await worstCase(0.990001)) - (await worstCase(0.989999)))).toBeWithin(
      0.007939,
      5e-7,
    );
  });

  test("their FFT has one digit from 64 points, two from 512, and goes on to the exact value", async () => {
    expect(await worstCase(0.99, "method=fft; points=64")).toBeWithin(3.984474, 0.1);
    expect(await worstCase(0.99, "method=fft; points=512")).toBeWithin(3.984474, 0.01);
    expect(await worstCase(0.99, "method=fft; points=65536")).toBeWithin(3.984474, 1e-4);
  });
});

describe("Fourier inversion", () => {
  test.each(reference.pairs as any[])(
    "delta %j and gamma %j at %p match mpmath",
    async (delta, gamma, level, risk, shortfall) => {
      const found = await summary([delta], [gamma], IDENTITY, "", level);
      expect(found.var).toBeWithin(risk, 1e-9);
      expect(found.es).toBeWithin(shortfall, 1e-9);
    },
  );

  test("sixteen correlated factors with cross gammas match SciPy, by both inversions", async () => {
    const { delta, gamma, covariance } = reference.many;
    const exact = await summary([delta], gamma, covariance);
    const grid = await summary([delta], gamma, covariance, "method=fft");
    expect(exact.var).toBeRelative(reference.many.var, 1e-9);
    expect(grid.var).toBeRelative(exact.var, 1e-5);
    expect(grid.es).toBeRelative(exact.es, 1e-5);
  });

  test("without gamma every analytic method gives the normal law, also for a singular covariance", async () => {
    const z = normalQuantile(0.99);
    for (const method of ["fourier", "cornish_fisher"]) {
      const found = await summary(
        [[3, 1]],
        [
          [0, 0],
          [0, 0],
        ],
        [
          [4, 2],
          [2, 1],
        ],
        `method=${method}; horizon=4; theta=0.5`,
      );
      expect(found.var).toBeRelative(14 * z - 2, 1e-12);
      expect(found.es).toBeRelative((14 * normalPdf(z)) / 0.01 - 2, 1e-12);
      expect(found.delta_var).toBeRelative(14 * z, 1e-12);
    }
  });

  test("a long straddle loses at most its theta", async () => {
    const risk = await value("VAR_DELTA_GAMMA", 0, 2, 1, 0.99, "theta=-1");
    expect(risk).toBeWithin(1 - normalQuantile(0.505) ** 2, 1e-12);
  });

  test("the units of a factor do not matter", async () => {
    const plain = await value(
      "VAR_DELTA_GAMMA",
      [[1, 2]],
      [
        [-1, 0.3],
        [0.3, 1],
      ],
      [
        [1, 0.5],
        [0.5, 2],
      ],
    );
    expect(
      await value(
        "VAR_DELTA_GAMMA",
        [[1e8, 2]],
        [
          [-1e16, 3e7],
          [3e7, 1],
        ],
        [
          [1e-16, 5e-9],
          [5e-9, 2],
        ],
      ),
    ).toBeRelative(plain, 1e-12);
  });
});

test("Cornish-Fisher of order 4 is the textbook formula, and warns where it is far off", async () => {
  const found = await summary(0, 2, 1, "method=cornish_fisher");
  const [z, s, k] = [normalQuantile(0.99), -Math.sqrt(8), 12];
  const x =
    z + ((z * z - 1) * s) / 6 + ((z ** 3 - 3 * z) * k) / 24 - ((2 * z ** 3 - 5 * z) * s * s) / 36;
  expect([found.skewness, found.excess_kurtosis]).toEqual([
    expect.closeTo(s, 12),
    expect.closeTo(k, 12),
  ]);
  expect(found.var).toBeRelative(Math.SQRT2 * x - 1, 1e-12);
  expect(found.warnings).toContain("the exact value at risk is");
});

describe("Monte Carlo", () => {
  const book = [[[1, 0.3]], [[-0.3, 0.1]], IDENTITY] as const;
  const errors = {};

  test.each(SAMPLINGS)(
    "%s sampling is unbiased, and its stated error is its spread",
    async (sampling) => {
      const exact = await summary(...book);
      const runs = [];
      for (let seed = 1; seed <= 16; seed++)
        runs.push(
          await summary(
            ...book,
            `method=monte_carlo; sampling=${sampling}; draws=2000; seed=${seed}`,
          ),
        );
      for (const measure of ["var", "es"]) {
        const estimates = Float64Array.from(runs, (found) => found[measure]);
        const error = mean(runs.map((found) => found[`${measure}_std_error`]));
        expect(mean(estimates)).toBeWithin(exact[measure], error);
        // The spread of 16 runs is itself uncertain by 18%.
        expect(standardDeviation(estimates)).toBeRelative(error, 0.55);
        if (measure === "var") errors[sampling] = error;
      }
    },
  );

  test("as in the chapter's table, importance sampling gains most", () => {
    for (const sampling of ["latin_hypercube", "stratified", "control_variate"]) {
      expect(errors[sampling]).toBeLessThan(errors["plain"]);
      expect(errors[sampling]).toBeGreaterThan(errors["importance"]);
    }
  });

  test("for a normal loss, its error is that of the best shift of the mean", async () => {
    const z = normalQuantile(0.99);
    const variance = Math.exp(z * z) * normalCdf(-2 * z) - 0.01 ** 2;
    const found = await summary(1, 0, 1, "method=monte_carlo; draws=50000");
    // An error from 30 runs is itself uncertain by 13%.
    expect(found.var_std_error).toBeRelative(Math.sqrt(variance / 50_000) / normalPdf(z), 0.4);
  });
});

describe("reading", () => {
  const delta = [
    ["A", 1],
    ["B", 0],
  ];
  const gamma = [
    [0, 0],
    [0, -1],
  ];
  const covariance = [
    [2, 0.5],
    [0.5, 1],
  ];

  test("names, triangles, a diagonal and further factors give the same result", async () => {
    const expected = await value("VAR_DELTA_GAMMA", [[1, 0]], gamma, covariance);
    const wide = [
      [null, "C", "B", "A"],
      ["C", 9, null, null],
      ["B", 0.1, 1, null],
      ["A", 0.2, 0.5, 2],
    ];
    for (const given of [
      [delta, column([0, -1]), covariance],
      [
        delta,
        [
          ["B", -1],
          ["A", 0],
        ],
        wide,
      ],
      [
        [
          ["A", "B"],
          [1, 0],
        ],
        [
          [null, "A", "B"],
          ["A", 0, 0],
          ["B", 0, -1],
        ],
        wide,
      ],
      [
        [["My deltas"], [1], [0]],
        gamma,
        [
          [2, null],
          [0.5, 1],
        ],
      ],
    ])
      expect(await value("VAR_DELTA_GAMMA", ...given)).toBeRelative(expected, 1e-12);
  });

  test.each([
    [
      [
        delta,
        gamma,
        [
          [1, 2],
          [2, 1],
        ],
      ],
      "negative variance",
    ],
    [
      [
        delta,
        gamma,
        [
          [1, 0.5],
          [0, 1],
        ],
      ],
      "symmetric",
    ],
    [
      [
        delta,
        gamma,
        [
          [1, null],
          [null, 1],
        ],
      ],
      "blank",
    ],
    [[delta, [[1, 2, 3]], covariance], "delta has 2 factors"],
    [
      [
        delta,
        [
          ["A", 1],
          ["Z", 2],
        ],
        covariance,
      ],
      '"B" is missing',
    ],
    [
      [
        [
          ["A", 1],
          ["a", 2],
        ],
        gamma,
        covariance,
      ],
      "named twice",
    ],
    [[[[0, 0]], [[0, 0]], covariance], "nothing is at risk"],
    [
      [
        delta,
        [
          [1, 0],
          [0, "x"],
        ],
        covariance,
      ],
      "row 2 of column 2",
    ],
  ])("%j is refused", (args: any[], cause) =>
    expect(run("VAR_DELTA_GAMMA", ...args)).rejects.toThrow(cause),
  );
});
