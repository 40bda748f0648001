import reference from "../reference/credit_portfolio.json";
import { column, named, run, value } from "../support/run";

const at = (...args) => value("DEFAULT_CORRELATION", ...args);

test("Table 5.1 of Kiesel and Kleinow", async () => {
  const rows = await run("DEFAULT_CORRELATION", 0.01, 0.01, column([0.1, 0.2, 0.3]));
  expect(rows.map(([x]) => x.toFixed(4))).toEqual(["0.0094", "0.0241", "0.0461"]);
});

test.each([
  ["gaussian", 0.2, [6.89, 3.38, 52.45]],
  ["t; df=10", 0.2, [46.55, 7.88, 71.03]],
  ["t; df=4", 0.2, [134.8, 15.35, 97.96]],
  ["gumbel", 2, [57.2, 14.84, 144.56]],
  ["gumbel", 4, [270.6, 41.84, 283.67]],
])("Table 5.2: %s at %f", async (copula, dependence, printed) => {
  const pds = column([0.001, 0.01, 0.05]);
  const rows = await run(
    "DEFAULT_CORRELATION",
    pds,
    pds,
    dependence,
    `copula=${copula}; output=joint_probability`,
  );
  // The table cuts off its digits. Its two smallest t values are less exact; SciPy agrees with ours below.
  const tolerances = [copula.startsWith("t") ? 0.3 : 0.05, 0.01, 0.01];
  [1e6, 1e4, 1e4].forEach((unit, i) =>
    expect(unit * rows[i][0]).toBeWithin(printed[i], tolerances[i]),
  );
});

test.each(reference.joint)(
  "the joint probability of $pair with df $df matches SciPy, and leads back",
  async ({ pair, df, joint }) => {
    const copula = df ? `copula=t; df=${df}` : "";
    const found = await named("DEFAULT_CORRELATION", ...pair, `${copula}; output=summary`);
    expect(found.joint_probability).toBeRelative(joint, 1e-9);
    expect(found.conditional_probability).toBeRelative(joint / pair[1], 1e-9);
    expect(found.either_probability).toBeRelative(pair[0] + pair[1] - joint, 1e-9);
    for (const given of ["joint_probability", "default_correlation"])
      expect(
        await at(pair[0], pair[1], found[given], `${copula}; given=${given}; output=parameter`),
      ).toBeWithin(pair[2], 1e-9);
  },
);

test("independence and perfect dependence are exact", async () => {
  expect(await at(0.01, 0.02, 0)).toBe(0);
  expect(await at(0.01, 0.02, 1, "output=joint_probability")).toBe(0.01);
  expect(await at(0.01, 0.02, -1, "copula=t; output=joint_probability")).toBe(0);
  expect(await at(0.01, 0.02, 1, "copula=gumbel")).toBe(0);
  expect(await at(0.01, 0.01, 1, "given=default_correlation; output=parameter")).toBeWithin(
    1,
    1e-12,
  );
});

test("of the two Gumbel copulas, only the survival one has lower tail dependence", async () => {
  const options = "copula=survival_gumbel; output=";
  expect(await at(0.01, 0.01, 2, "copula=gumbel; output=tail_dependence")).toBe(0);
  expect(await at(0.01, 0.01, 2, `${options}tail_dependence`)).toBeRelative(2 - Math.SQRT2, 1e-14);
  const joint = 0.02 - 1 + 0.99 ** Math.SQRT2;
  expect(await at(0.01, 0.01, 2, `${options}joint_probability`)).toBeRelative(joint, 1e-12);
  expect(await at(0.01, 0.01, joint, `given=joint_probability; ${options}parameter`)).toBeWithin(
    2,
    1e-10,
  );
});

test.each([
  [[2, 0.01, 0.2], /pd1: 2 is not a probability/],
  [[0.01, 0.01, 20], /such as 0.2 or 20%/],
  [[0.01, 0.01, 0.2, "copula=gumbel"], /it is theta/],
  [[0.001, 0.1, 0.5, "given=default_correlation"], /lies between -0.0105\d+ and 0.0949/],
  [[0.01, 0.01, 0.2, "df=4"], /only with "copula=t"/],
])("%j is refused", (args, message) => expect(at(...args)).rejects.toThrow(message));
