import { sum } from "../../src/numerics/statistics";
import reference from "../reference/credit_portfolio.json";
import { exactBook, simulatedBook } from "../support/loan-books";
import { column, named, records, run, value } from "../support/run";

const copulaOf = (df) => (df ? `copula=t; df=${df}` : "");
const table = async (output, ...args) =>
  records(await run("CREDIT_VAR", ...args.with(-1, `${args.at(-1)}; output=${output}`)));

test("the reference is the exact form of Table 5.3 of Kiesel and Kleinow", () => {
  expect(reference.one_factor.flatMap((row) => row.var).join(" ")).toBe(
    "10 22 13 41 10 61 78 126 94 164 115 208 185 252 199 275 218 302",
  );
});

test.each(reference.one_factor)(
  "500 loans with pd $pd and df $df follow the exact one-factor law",
  async ({ pd, df, es, cdf }) => {
    const draws = 30_000;
    const args = [
      [
        ["pd", "count"],
        [pd, 500],
      ],
      0.2,
      column([0.95, 0.99]),
      `${copulaOf(df)}; draws=${draws}`,
    ];
    const fourErrors = (p) => 4 * Math.sqrt((p * (1 - p)) / draws);
    (await table("risk", ...args)).forEach((risk, i) => {
      expect(cdf[risk.var]).toBeGreaterThan(risk.level - fourErrors(risk.level));
      expect(cdf[risk.var - 1]).toBeLessThan(risk.level + fourErrors(risk.level));
      expect(risk.es).toBeWithin(es[i], 4 * risk.es_std_error);
    });
    const classes = await table("distribution", ...args);
    expect(sum(classes.map(({ probability }) => probability))).toBeWithin(1, 1e-12);
    // Kolmogorov's bound at 0.1%.
    for (const { loss, exceedance } of classes.filter(({ loss }) => loss < cdf.length))
      expect(1 - exceedance).toBeWithin(cdf[loss], 1.95 / Math.sqrt(draws));
  },
);

test.each(reference.two_sectors)(
  "a mixed book with df $df has the exact measures and contributions",
  async (exact) => {
    const args = [...exactBook, 0.99, `${copulaOf(exact.df)}; draws=300000`];
    const [risk] = await table("risk", ...args);
    expect(risk.var).toBeWithin(exact.var, 1);
    expect(risk.es).toBeWithin(exact.es, 4 * risk.es_std_error);
    const rows = await table("contributions", ...args);
    rows.forEach((row, i) =>
      expect(row.es_contribution).toBeWithin(exact.contributions[i], 4 * row.es_std_error),
    );
    expect(sum(rows.map((row) => row.es_contribution))).toBeRelative(risk.es, 1e-12);
    expect(sum(rows.map((row) => row.var_contribution))).toBeRelative(risk.var, 1e-12);
    const [, second] = await table("sectors", ...args);
    expect([second.sector, second.loans, second.exposure]).toEqual(["y", 29, 94]);
    expect(second.es_contribution).toBeRelative(
      sum(rows.slice(4).map((row) => row.es_contribution)),
      1e-12,
    );
  },
);

test("the variance of two loans' loss is that which DEFAULT_CORRELATION implies", async () => {
  const loans = [
    ["pd", "sector"],
    [0.2, "a"],
    [0.3, "b"],
  ];
  const matrix = [
    ["", "a", "b"],
    ["a", 0.8, null],
    ["b", -0.5, 0.6],
  ];
  const joint = await value(
    "DEFAULT_CORRELATION",
    0.2,
    0.3,
    -0.5,
    "copula=t; df=3; output=joint_probability",
  );
  const found = await named("CREDIT_VAR", loans, matrix, "copula=t; df=3; output=summary");
  expect(found.expected_loss).toBe(0.5);
  // Four errors of a deviation from 100,000 draws.
  expect(found.std_dev).toBeWithin(Math.sqrt(0.5 + 2 * joint - 0.25), 0.004);
});

test("loans that are sure to default, or cannot lose, add what they must", async () => {
  const loans = [
    ["name", "pd", "ead", "lgd"],
    ["gone", 1, 50, 0.5],
    [null, null, null, null],
    ["safe", 0, 70, 1],
    ["covered", 0.5, 70, 0],
    ["rare", 0.002, 1000, 1],
  ];
  const args = [loans, 0.3, 0.99, "copula=t"];
  const [risk] = await table("risk", ...args);
  expect(risk.var).toBe(25);
  expect(risk.es).toBeWithin(225, 4 * risk.es_std_error);
  const parts = (await table("contributions", ...args)).map((row) => row.es_contribution);
  expect(parts[0]).toBeRelative(25, 1e-12);
  expect([parts[1].error, parts[2], parts[3]]).toEqual(["#N/A", 0, 0]);
  expect(
    await value(
      "CREDIT_VAR",
      [
        ["pd", "exposure"],
        [0, 5],
      ],
      0.2,
      "output=es",
    ),
  ).toBe(0);
});

test("like loans get nearly like contributions, though each defaults in few tail scenarios", async () => {
  const rows = await table(
    "contributions",
    [["pd"], ...Array(2000).fill([0.002])],
    0.2,
    0.99,
    "draws=20000",
  );
  const parts = rows.map((row) => row.es_contribution);
  // Counting their defaults would spread them from 0 to over twice their mean.
  expect(Math.max(...parts) / Math.min(...parts)).toBeLessThan(1.05);
});

describe("ways to give one book", () => {
  const [header, ...loans] = simulatedBook(40).map(([pd, exposure, recovery, sector], i) => [
    pd,
    exposure,
    recovery,
    i ? `S${1 + (i % 3)}` : sector,
  ]);
  const risk = (book, correlation: any = 0.2, options = "") =>
    value("CREDIT_VAR", book, correlation, `draws=2000; output=es; ${options}`);
  const clean = [header, ...loans];

  test.each([
    ["no header", loans, ""],
    [
      "other headers and order",
      [
        ["Industry", "LGD", "EAD", "note", "PD"],
        ...loans.map(([p, e, r, s]) => [s, 1 - r, e, "ok", p]),
      ],
      "",
    ],
    [
      "percent",
      [header, ...loans.map(([p, e, r, s]) => [100 * p, e, 100 * r, s])],
      "units=percent",
    ],
    [
      "named columns",
      [["p", "money", "back", "trade"], ...loans],
      "pd_column=p; exposure_column=money; recovery_column=3; sector_column=trade",
    ],
    ["a blank recovery", clean.with(1, loans[0].with(2, null)), `recovery=${loans[0][2]}`],
  ])("%s", async (_, book, options) => {
    expect(await risk(book, 0.2, `factor_correlation=0.5; ${options}`)).toBeRelative(
      await risk(clean, 0.2, "factor_correlation=0.5"),
      1e-12,
    );
  });

  test("sectors by number, and a list of correlations", async () => {
    const numbered = [header, ...loans.map((row) => row.with(3, Number(row[3][1])))];
    const matrix = (names) => [
      [null, ...names],
      [names[0], 0.2, 0.1, 0],
      [names[1], 0.1, 0.3, 0.1],
      [names[2], 0, 0.1, 0.4],
    ];
    expect(await risk(numbered, matrix([1, 2, 3]))).toBe(
      await risk(clean, matrix(["S1", "S2", "S3"])),
    );
    const own = [
      [...header, "rho"],
      ...loans.map((row) => [...row, { S1: 0.1, S2: 0.2, S3: 0.3 }[row[3]]]),
    ];
    expect(
      await risk(clean, [
        ["s3", 0.3],
        ["s1", 0.1],
        ["s2", 0.2],
      ]),
    ).toBe(await risk(own));
    expect(
      await risk(numbered, [
        [3, 0.3],
        [1, 0.1],
        [2, 0.2],
      ]),
    ).toBe(await risk(own));
    expect(
      await risk(clean, [
        ["S1", "S2", "S3"],
        [0.1, 0.2, 0.3],
      ]),
    ).toBe(await risk(own));
  });

  const square = (within, between) => [
    [null, "S1", "S2", "S3"],
    ...[1, 2, 3].map((s) => [`S${s}`, ...[1, 2, 3].map((t) => (s === t ? within : between))]),
  ];

  test("a matrix and factor_correlation describe the same model", async () => {
    const [[one], [other]] = [
      await table("risk", clean, square(0.5, 0.1), ""),
      await table("risk", clean, 0.5, "factor_correlation=0.2"),
    ];
    expect(one.es).toBeWithin(other.es, 4 * Math.hypot(one.es_std_error, other.es_std_error));
    expect((await table("risk", clean, square(0.5, 0.5), ""))[0].es).toBeGreaterThan(
      one.es + 8 * one.es_std_error,
    );
  });

  test.each([
    [clean.with(2, loans[1].with(0, 2.5)), 0.2, "", /row 3 of "pd" is 2.5.*units=percent/],
    [clean, 0.2, "units=percent", /"recovery" has no value above 1/],
    [[...clean, [null, 9e5, null, "Total"]], 0.2, "", /row 42 of "pd" is blank/],
    [clean.with(2, loans[1].with(1, -5)), 0.2, "", /exposure of 0 or more/],
    [clean.with(2, loans[1].with(2, null)), 0.2, "", /add "recovery="/],
    [clean.with(2, loans[1].with(3, null)), 0.2, "", /needs a sector/],
    [clean, 0.2, "recovery=0.4", /every loan has one of its own/],
    [
      [
        ["pd", "count"],
        [0.1, 2e6],
      ],
      0.2,
      "",
      /1 to 1,000,000 loans/,
    ],
    [clean, 20, "", /Write 20% as 0.2/],
    [clean, 1, "", /from 0 to below 1/],
    [
      clean,
      [
        ["S1", 0.1],
        ["S2", 0.2],
      ],
      "",
      /"S3" is missing/,
    ],
    [clean, square(0.2, 0.3), "", /not positive semidefinite/],
    [clean, square(1, 0.3), "", /needs its own asset correlation/],
    [clean, square(0.2, 0.1), "factor_correlation=0.5", /already says/],
    [clean, 0.2, "level=0.999", /draws=10000/],
  ])("bad input %# is refused", (book, correlation, options, message) =>
    expect(risk(book, correlation, options)).rejects.toThrow(message),
  );

  test("what was assumed is said", async () => {
    const book = [
      ["borrower", "pd", "sector", "size"],
      ["a", 0.4, "x", 5],
      ["a", 0.5, "y", 6],
    ];
    expect(await value("CREDIT_VAR", book, 0.2, "draws=2000; output=warnings")).toMatch(
      /each is 1.*nothing is recovered.*not used: "size".*Names repeat.*above 30%.*share one factor/,
    );
  });
});
