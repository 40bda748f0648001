import { readFileSync } from "node:fs";
import { join } from "node:path";
import { entriesOf } from "../../src/methods/reference";
import { loadAllMethods } from "../../src/methods/registry";
import { mainFirst } from "../../taskpane/tree/main-methods";
import { search } from "../../taskpane/tree/search";
import { ROOT } from "../support/command";

let entries;
beforeAll(async () => {
  const { functions } = JSON.parse(readFileSync(join(ROOT, "dist/site/functions.json"), "utf8"));
  const all = entriesOf(await loadAllMethods(), functions);
  entries = mainFirst(all.map((entry) => ({ ...entry, title: entry.method.title })));
});
const found = (query) => search(entries, query).map(({ method }) => method.name);

test("a method's name or title finds it first", () => {
  for (const { name, title } of entries.map(({ method }) => method))
    expect([name.toLowerCase(), title].map((query) => found(query)[0])).toEqual([name, name]);
});

test.each([
  ["VaR", "VAR_COPULA"],
  ["how do I calculate value-at-risk", "VAR_COPULA"],
  ["expected shortfall", "VAR_COPULA"],
  ["parametric var", "VAR_NORMAL"],
  ["backtesting", "VAR_BACKTEST"],
  ["risk neutral densities", "SPD"],
  ["black scholes", "BS_PRICE"],
  ["pricing a call", "BS_PRICE"],
  ["implied vol", "IMPLIED_VOL"],
  ["barrier options", "EXOTIC_PRICE"],
  ["vol surface", "VOL_SURFACE"],
  ["garch", "GARCH_FIT"],
  ["Lévy", "STABLEFIT"],
  ["generalized hyperbolic", "GH_FIT"],
  ["credit rating", "SVM_FIT"],
  ["credit scoring", "SVM_FIT"],
  ["benchmarking", "DEA"],
  ["log returns", "RETURNS"],
  ["hestn", "HESTON_PRICE"],
  ["=QF.DEA_SCORE(A1:B9,C1:C9)", "DEA_SCORE"],
])("“%s” leads to %s", (query, name) => expect(found(query)[0]).toBe(name));

test("a word in a name or title counts more than elsewhere, and every word must be there", () => {
  const inHeading = search(entries, "copula").map(({ method: { name, title } }) =>
    /copula/i.test(name + title),
  );
  expect(inHeading).toContain(false);
  expect(inHeading).toEqual(inHeading.toSorted().reverse());
  expect(found("copula sandwich")).toEqual([]);
});
