import { readChain } from "../../src/cells/chain";
import { priceExpiries } from "../../src/methods/densities/chain-market";
import { blackScholesPrice } from "../../src/models/options/black-scholes";
import { value } from "../support/run";

const rows = (maturity, types: (1 | -1)[]) =>
  [80, 90, 100, 110, 120].flatMap((strike) =>
    types.map((type) => [
      type,
      strike,
      blackScholesPrice({ type, spot: 100, strike, maturity, rate: 0.04, dividend: 0.01 }, 0.3),
      maturity,
    ]),
  );
const header = ["type", "strike", "price", "maturity"];
const priced = (range, settings = {}) =>
  priceExpiries(readChain("chain", range, {} as any), { spot: 100, ...settings } as any);

test("every expiry gets its own forward and discount factor, or is named as left out", () => {
  const chain = [header, ...rows(1, [1, -1]), ...rows(2, [-1]), ...rows(0.25, [1, -1])];
  const { expiries, warnings } = priced(chain);
  expect(expiries.map(({ maturity }) => maturity)).toEqual([0.25, 1]);
  for (const { maturity, forward, discount } of expiries) {
    expect(forward).toBeRelative(100 * Math.exp(0.03 * maturity), 1e-10);
    expect(discount).toBeRelative(Math.exp(-0.04 * maturity), 1e-10);
  }
  expect(warnings).toEqual([expect.stringMatching(/2 \(730 days\) was left out.*Give the rate/)]);
  expect(priced(chain, { rate: 0.04 }).expiries).toHaveLength(3);
  expect(() => priced(chain, { forward: 100 })).toThrow("each expiry has its own");
});

test("a chain without maturities needs one", () => {
  const chain = [header, ...rows(1, [1, -1])].map((row) => row.slice(0, 3));
  expect(() => priced(chain)).toThrow("nothing says when the options expire");
  expect(priced(chain, { maturity: 1 }).expiries[0].rate).toBeWithin(0.04, 1e-10);
});

test("a column of rates gives each expiry its own, unless the rate is given", () => {
  const body = [...rows(0.25, [1]), ...rows(1, [1])].map((row) => [...row, row[3] / 20]);
  const terms = (settings) =>
    priced([[...header, "rate"], ...body], settings).expiries.map((e) => [e.rate, e.rateSource]);
  expect(terms({})).toEqual([0.0125, 0.05].map((rate) => [rate, "the chain's column"]));
  expect(terms({ rate: 0.04 })).toEqual([0.04, 0.04].map((rate) => [rate, "given"]));
});

test("IMPLIED_FORWARD lets parity tell the rate, unless the column of rates is named", async () => {
  const chain = [[...header, "rate"], ...rows(1, [1, -1]).map((row) => [...row, 0.07])];
  const rate = (more) => value("IMPLIED_FORWARD", chain, `output=rate; ${more}`);
  expect(await rate("")).toBeWithin(0.04, 1e-9);
  expect(await rate("rate_column=rate")).toBeWithin(0.07, 1e-15);
});
