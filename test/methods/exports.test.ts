import { sortWords } from "../../src/cli/run/words";
import { examplePrices } from "../../src/methods/example-data";
import { loadMethod } from "../../src/methods/registry";
import { Random } from "../../src/numerics/random";
import { named, records, run, value } from "../support/run";

// What vendors' and agencies' files hold beside the numbers that a method wants.

const [, ...days] = examplePrices(200);
const quotes = [
  ["Date", "Open", "Adj Close", "Volume"],
  ...days.map(([date, open, close], i) => [date, open, close, i < 120 ? 0 : 1000 + i]),
];

test("a sparse column that costs the others their rows is named", async () => {
  const warning = 'Left out for gaps: 120 of 200 rows. "Volume" has the most.';
  expect(await value("RETURNS", quotes, "output=warnings")).toBe(warning);
  expect(await value("VAR_NORMAL", quotes, [[1, 1, 1]], "output=warnings")).toBe(warning);
  const close = [["Adj Close", 1]];
  expect(await value("VAR_NORMAL", quotes, close, "output=warnings")).not.toMatch("gaps");
});

test("of several prices, the closing one is offered", async () => {
  await expect(run("GARCH_FIT", quotes, "data=prices")).rejects.toThrow('"column=Adj Close"');
});

test("events may share a date", async () => {
  const random = new Random(1);
  const losses = days.map(([date]) => [date, random.normal(), random.normal()]);
  const crowded = losses.map(([, ...sizes], i) => [losses[i >> 1][0], ...sizes]);
  await expect(run("COPULA_FIT", crowded, "gaussian")).rejects.toThrow('"data=values"');
  expect(await run("COPULA_FIT", crowded, "gaussian", "data=values")).toEqual(
    await run("COPULA_FIT", losses, "gaussian"),
  );
});

test.each(["DESCRIBE", "TREND_TEST", "CONTROL_CHART"])(
  "%s tells how to read several values of one day",
  async (name) => {
    const random = new Random(3);
    const readings = days.map((_, i) => [days[i >> 1][0], random.normal()]);
    const dated = [["date", "error"], ...readings];
    await expect(run(name, dated)).rejects.toThrow('"label_column=date"');
    expect(await named(name, dated, "label_column=date; output=summary")).toEqual(
      await named(name, dated.with(0, ["name", "error"]), "date_column=none; output=summary"),
    );
  },
);

test("a code of the industry is no ratio", async () => {
  const random = new Random(2);
  const flags = Array.from({ length: 60 }, (_, i) => [i % 2]);
  const firms = flags.map(([flag], i) => [random.normal() + flag, 10 * (1 + flag) + (i % 3)]);
  const summary = (header, rows) => named("SVM_FIT", [header, ...rows], flags, "output=summary");
  const [coded, plain] = [
    await summary(["leverage", "industry_code"], firms),
    await summary(
      ["leverage"],
      firms.map(([ratio]) => [ratio]),
    ),
  ];
  expect(coded.accuracy_ratio).toBe(plain.accuracy_ratio);
  const ratios = await run(
    "SVM_FIT",
    [["leverage", "industry_code"], ...firms],
    flags,
    "output=preparation",
  );
  expect(ratios.at(-1).join()).toMatch(/^industry_code,left out: it holds codes/);
  for (const options of ["", "ratio_columns=leverage"]) {
    const asked = `category_columns=industry_code; ${options}; output=ratios`;
    expect(await value("SVM_FIT", [["leverage", "industry_code"], ...firms], flags, asked)).toBe(2);
  }
});

test("a farmer's number is no input", async () => {
  const inputs = [
    ["farmer", "land"],
    ...[
      [3, 2],
      [1, 4],
      [2, 8],
    ],
  ];
  const scores = records(await run("DEA", inputs, [["rice"], [1], [1], [1]]));
  expect(scores.map(({ efficiency }) => efficiency)).toEqual([1, 0.5, 0.25]);
});

test("on the command line, data=prices is the option beside an argument called data", async () => {
  const method = await loadMethod("COPULA_FIT");
  const sorted = { args: ["fx.csv", "t"], options: ["data=prices"] };
  expect(sortWords(method, ["fx.csv", "t", "data=prices"])).toEqual(sorted);
  expect(sortWords(method, ["data=fx.csv", "t", "data=prices"])).toEqual(sorted);
});

/** As two systems might write one name. */
const respelled = (name, i) =>
  [name, `${name.replace(" ", "\u00a0")}.`, name.normalize("NFD").toUpperCase()][i % 3];

test("a firm is one firm in all its spellings", async () => {
  const history = (spell) => [
    ["firm", "year", "rating"],
    ...["Café Nord", "Müller AG"].flatMap((firm, k) =>
      [0, 1, 2, 3].map((t) => [spell(firm, t), 2020 + t, t === k + 1 ? "BBB" : "A"]),
    ),
  ];
  const counts = [
    ["from", "A", "BBB"],
    ["A", 2, 2],
    ["BBB", 2, 0],
  ];
  expect(await run("RATING_MIGRATION", history(respelled), "output=counts; draws=99")).toEqual(
    counts,
  );
});

test("and a sector one sector", async () => {
  const loans = [0, 1, 2].map((i) => [0.02, 100, respelled("Café chains", i)]);
  const book = [["pd", "exposure", "sector"], ...loans];
  const [, ...sectors] = await run("CREDIT_VAR", book, 0.2, "output=sectors; draws=2000");
  expect(sectors.map((row) => row.slice(0, 2))).toEqual([["Café chains", 3]]);
});
