import { exampleChain } from "../../src/methods/surfaces/smiles/example-chain";
import { sum } from "../../src/numerics/statistics";
import { expectPrinted, PRINTED } from "../support/printed-trees";
import { dataFile, describeRealData } from "../support/real-data";
import { named, records, run } from "../support/run";
import { steps } from "../support/smiles";

test.each(Object.keys(PRINTED))(
  "%s: from a chain, every node is that of Härdle and Zheng",
  async (method) => {
    const chain = [
      ["strike", "iv"],
      ...steps(70, 140, 5).map((strike) => [strike, 0.15 - 0.0005 * strike]),
    ];
    const tree = (output) =>
      run("IMPLIED_TREE", chain, 100, 1, 0.03, `method=${method}; steps=4; output=${output}`);
    const nodes = records(await tree("nodes"));
    const all = (column) => nodes.map((node) => node[column]).filter(Number.isFinite);
    expectPrinted(all("price"), PRINTED[method].prices, 0.01);
    expectPrinted(all("up_probability"), PRINTED[method].up, 0.01);
    expectPrinted(all("arrow_debreu"), PRINTED[method].arrowDebreu, 0.001);
    const lattice = await tree("prices");
    expect(lattice.slice(1).map((row) => row[4])).toEqual(all("price").slice(-5).reverse());
    expect(lattice[2][0]).toBe("");
  },
);

test("a tree prices the options of the expiries that it passes", async () => {
  const chain = exampleChain();
  const nodes = records(await run("IMPLIED_TREE", chain, 100, 0.5, 0.03, "steps=60"));
  for (const { maturity, strike, call } of records(chain).filter((row) => row.maturity < 1)) {
    const level = nodes.filter(({ step }) => step === 120 * maturity);
    // Between its nodes a tree of n steps is off by up to about 0.5 / n of the 4 to 6 at the money.
    expect(
      sum(level.map((node) => node.arrow_debreu * Math.max(node.price - strike, 0))),
    ).toBeWithin(call, 0.07);
  }
});

test("it ends between expiries too, but not after the last", async () => {
  const summary = await named("IMPLIED_TREE", exampleChain(), 100, 0.4, 0.03, "output=summary");
  expect(summary.forward).toBeWithin(100 * Math.exp(0.02 * 0.4), 0.005);
  expect(summary.warnings).toBe("none");
  await expect(run("IMPLIED_TREE", exampleChain(), 100, 0.4, "output=fit")).rejects.toThrow(
    /no options of the chain expire/,
  );
  await expect(run("IMPLIED_TREE", exampleChain(), 100, 1.5)).rejects.toThrow(
    /beyond the chain's last expiry/,
  );
});

describeRealData("real chains", () => {
  test("the S&P 500's options are repriced within their spreads' size", async () => {
    const summary = await named(
      "IMPLIED_TREE",
      dataFile("opt_spx_2013-04-19.csv"),
      1555.25,
      62 / 365,
      "steps=100; output=summary",
    );
    expect(summary.rmse).toBeLessThan(0.2);
    expect(summary.warnings).toBe("none");
  });

  test("a tree that its overrides take off the smile says so", async () => {
    const chain = dataFile("opt_dax_1999-01-04_volsurfdata2.csv");
    const summary = await named(
      "IMPLIED_TREE",
      chain,
      5290.36,
      0.46,
      0.032,
      "method=derman_kani; steps=100; output=summary",
    );
    expect(summary.warnings).toMatch(/take the tree off the smile/);
  });
});
