import { blackScholesPrice } from "../../src/models/options/black-scholes";
import {
  impliedTree,
  TREE_METHODS,
  treeDensity,
  treeLocalVolatilities,
  treeValue,
} from "../../src/models/surfaces/tree";
import { dot, sum } from "../../src/numerics/statistics";
import { expectPrinted, PRINTED } from "../support/printed-trees";

const market = (volatility, dividend = 0, rate = 0.03) => ({
  forward: (maturity) => 100 * Math.exp((rate - dividend) * maturity),
  discount: (maturity) => Math.exp(-rate * maturity),
  volatility,
});
const skew = (strike) => 0.15 - 0.0005 * strike;

const arrowDebreu = (levels) =>
  levels.flatMap(({ probabilities, discount }) => [...probabilities].map((p) => p * discount));

describe.each(TREE_METHODS)("%s", (method) => {
  test("every node is that of Härdle and Zheng", () => {
    const levels = impliedTree(market(skew), { method, maturity: 1, steps: 4 });
    const all = (field) => levels.flatMap((level) => [...level[field]]);
    expectPrinted(all("prices"), PRINTED[method].prices, 0.01);
    expectPrinted(all("up"), PRINTED[method].up, 0.01);
    expectPrinted(arrowDebreu(levels), PRINTED[method].arrowDebreu, 0.001);
  });

  test("a smile with arbitrage gives a tree without, whose overrides are marked", () => {
    const wavy = market((strike) => 0.25 + 0.1 * Math.sin(strike / 4), 0.02);
    const levels = impliedTree(wavy, { method, maturity: 1, steps: 40 });
    expect(sum(levels[40].overridden)).toBeGreaterThan(0);
    for (const { probabilities, prices, time } of levels) {
      expect(Math.min(...probabilities)).toBeGreaterThanOrEqual(0);
      expect(sum(probabilities)).toBeWithin(1, 1e-13);
      expect(dot(probabilities, prices)).toBeRelative(100 * Math.exp(0.01 * time), 1e-13);
    }
  });

  test("the density nears that of the skewed smile, and has mass one", () => {
    const smile = market((strike) => Math.max(0.4 - 0.002 * strike, 0.05), 0, 0);
    const levels = impliedTree(smile, { method, maturity: 0.25, steps: 100 });
    const { strikes, density, cdf } = treeDensity(levels[100]);
    expect(cdf.at(-1)).toBeWithin(1, 1e-12);
    for (const [strike, exact] of [
      [80, 0.00588498],
      [100, 0.03944495],
      [120, 0.00455255],
    ]) {
      const i = strikes.findIndex((node) => node > strike);
      const share = (strikes[i] - strike) / (strikes[i] - strikes[i - 1]);
      // A binomial law of n steps is off by about 1/n of its peak.
      expect(share * density[i - 1] + (1 - share) * density[i]).toBeWithin(exact, 0.04 / 100);
    }
  });
});

test("a flat smile makes Derman and Kani's tree that of Cox, Ross and Rubinstein", () => {
  const levels = impliedTree(
    market(() => 0.1),
    { method: "derman_kani", maturity: 2, steps: 2 },
  );
  expectPrinted(arrowDebreu(levels), "1; .36 .61; .13 .44 .37", 0.01);
  expectPrinted([...levels[2].prices], "81.87 100 122.14", 0.01);
  const p = (Math.exp(0.03) - Math.exp(-0.1)) / (2 * Math.sinh(0.1));
  for (const local of treeLocalVolatilities(levels[1], levels[2]))
    expect(local).toBeRelative(0.2 * Math.sqrt(p * (1 - p)), 1e-12);
});

test("Barle and Cakici's tree prices the options struck at its forwards exactly, with dividends", () => {
  const levels = impliedTree(market(skew, 0.05), { method: "barle_cakici", maturity: 1, steps: 9 });
  for (const price of levels[8].prices) {
    const strike = price * Math.exp(-0.02 / 9);
    const contract = {
      type: 1 as const,
      spot: 100,
      strike,
      maturity: 1,
      rate: 0.03,
      dividend: 0.05,
    };
    expect(levels[9].discount * treeValue(levels[9], 1, strike)).toBeWithin(
      blackScholesPrice(contract, skew(strike)),
      1e-11,
    );
  }
});

test("a drift that outruns the steps is refused with the mend", () => {
  expect(() =>
    impliedTree(
      market(() => 0.05, 0, 0.2),
      { method: "derman_kani", maturity: 1, steps: 2 },
    ),
  ).toThrow(/more steps, or "barle_cakici"/);
});
