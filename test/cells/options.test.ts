import { bindCall } from "../../src/methods/call";
import { loadMethod } from "../../src/methods/registry";

const bind = async (...rest) =>
  bindCall(await loadMethod("VAR_COPULA"), [[[1]], [[1]], ...rest]).settings;

test.each([
  [null, "copula=gumbel; level=0.975; draws=20000"],
  [null, "  COPULA = Gumbel ;; Level=97.5% ; draws=2E+04;"],
  [null, 'copula="gumbel"; level=0,975; draws=20 000'],
  ["copula=gumbel; level=0.025; draws=20000"],
  [
    0.975,
    [
      ["name", "value"],
      ["Copula", "gumbel"],
      ["draws", 20_000],
      ["seed", null],
      [null, null],
      [0, 0],
    ],
  ],
  [[[0.975]], [["copula=gumbel"], ["draws=20000"]]],
])("options are understood as %j, %j", async (...args) => {
  const given = args.filter((arg) => typeof arg !== "function");
  expect(await bind(...given)).toMatchObject({
    copula: "gumbel",
    level: [0.975],
    draws: 20_000,
    seed: 1,
  });
});

test("a list is separated by spaces", async () => {
  expect((await bind("level=95% 0.99")).level).toEqual([0.95, 0.99]);
});

test.each([
  ["drwas=1000", 'options: "drwas" is not known. Did you mean "draws"?'],
  ["copula=gumble", 'copula: "gumble" is not known. Did you mean "gumbel"?'],
  ["margins=2", 'margins: "2" is not known'],
  ["output=shortfal", "Did you mean"],
  ["seed=1; Seed=2", '"seed" is given twice'],
  ["draws=100,000", "could mean 100000 or 100"],
  ["draws=100.000", "could mean 100000 or 100"],
  ["draws=1.5", "it must be a whole number from 100 to 10,000,000"],
  ["copula=t, seed=2", 'Put ";" between them'],
  ["copula", "needs a name and a value"],
  ["copula=", "needs a name and a value"],
  ["lambda=0.9", 'it has an effect only with "volatility=ewma"'],
  ["constructor=1", "is not known"],
])("%j is refused", (options, message) => expect(bind(null, options)).rejects.toThrow(message));

test("an optional argument cannot also be an option", () =>
  expect(bind(0.99, "level=0.99")).rejects.toThrow("both as an argument and in the options"));
