import { normalCdf, normalPdf, normalQuantile } from "../../src/numerics/normal";
import { column, named, run, value } from "../support/run";

// A lognormal with forward 100 and σ√T = 0.2, whose answers are known in closed form.
const score = (strike) => Math.log(strike / 100) / 0.2 + 0.1;
const call = (strike) => 100 * normalCdf(0.2 - score(strike)) - strike * normalCdf(-score(strike));
const rows = Array.from({ length: 301 }, (_, i) => 20 + i).map((strike) => [
  strike,
  normalPdf(score(strike)) / (0.2 * strike),
  normalCdf(score(strike)),
]);
const table = [["strike", "density", "cdf"], ...rows];
const bare = rows.map(([strike, density]) => [strike, density]);
const price = (payoff, density: any = table) => value("SPD_PRICE", density, payoff);

test("options between the table's strikes have their Black-Scholes prices", async () => {
  // The cdf makes the error of the order of the step to the fourth; without it, of its square.
  expect(await price("call 103.3")).toBeWithin(call(103.3), 1e-6);
  expect(await price("call 103.3", bare)).toBeWithin(call(103.3), 2e-3);
  expect(await price("Put 87,5")).toBeWithin(call(87.5) - 12.5, 1e-6);
  expect(await price("digital call 110.5")).toBeWithin(1 - normalCdf(score(110.5)), 1e-7);
  expect(await price("digital_put 110.5 + 0.5*forward 90")).toBeWithin(
    normalCdf(score(110.5)) + 5,
    1e-6,
  );
  expect(await value("SPD_PRICE", table, "call 100", "rate=4%; maturity=0.5")).toBeWithin(
    Math.exp(-0.02) * call(100),
    1e-6,
  );
  expect((await named("SPD_PRICE", table, "call 100", "output=summary")).warnings).toMatch(
    "not discounted",
  );
});

test("every form of a butterfly has one price", async () => {
  const points = [0, 90, 100, 110, 120].map((x) => [x, x === 100 ? 10 : 0]);
  const legs = [90, 100, 110].map((strike) => ["C", strike, strike === 100 ? -2 : 1]);
  for (const payoff of [
    "call 90 − 2 call 100 + call 110",
    legs,
    [["Type", "Strike", "Qty"], ...legs],
    points,
    [["price", "payoff"], ...points.slice(1).toReversed(), [80, 0]],
    column(rows.map(([strike]) => Math.max(10 - Math.abs(strike - 100), 0))),
  ])
    expect(await price(payoff)).toBeWithin(call(90) - 2 * call(100) + call(110), 1e-6);
});

test("points go on beyond their ends, and a repeated price is a jump", async () => {
  expect(await price([99, 100, 101].map((x) => [x, Math.max(x - 100, 0)]))).toBeWithin(
    call(100),
    1e-6,
  );
  expect(await price([0, 1].map((paid) => [104.5, paid]))).toBeWithin(
    1 - normalCdf(score(104.5)),
    1e-7,
  );
});

test("quantiles are those of the lognormal, and a bad probability fails alone", async () => {
  const levels = [1e-4, 0.05, 0.5, 0.99];
  const found = await run("SPD_INV", table, column([...levels, 5]));
  levels.forEach((p, i) =>
    expect(found[i][0]).toBeRelative(100 * Math.exp(0.2 * normalQuantile(p) - 0.02), 1e-5),
  );
  expect(found[4][0].message).toMatch("Write 0.05 or 5%");
});

test("a table that was cut off answers only what lies within it", async () => {
  const part = rows.slice(60, 101);
  expect(await price("call 90 - 2 call 100 + call 110", part)).toBeWithin(
    call(90) - 2 * call(100) + call(110),
    1e-6,
  );
  await expect(price("call 100", part)).rejects.toThrow("stops at 120");
  await expect(price("put 70", part)).rejects.toThrow("starts at 80");
  expect(await value("SPD_INV", part, 0.5)).toBeRelative(100 * Math.exp(-0.02), 1e-7);
  await expect(run("SPD_INV", part, 0.99)).rejects.toThrow("beyond the table");
  await expect(run("SPD_INV", bare.slice(60), 0.5)).rejects.toThrow("is not known");
});

test("slips are refused with their mend", async () => {
  const probabilities = bare.filter((_, i) => i % 5 === 0).map(([x, f]) => [x, 5 * f]);
  await expect(price("call 100", probabilities)).rejects.toThrow("divide them by the distance");
  const halved = rows.map(([strike, density, cdf]) => [strike, density / 2, cdf]);
  await expect(price("call 100", halved)).rejects.toThrow("but the density adds up to");
  await expect(price("straddle 100")).rejects.toThrow("is not understood");
  await expect(price(column([1, 2, 3]))).rejects.toThrow("3 values, but the density has 301");
  const misnamed = [["type", "strike", "lots"], ...[90, 100].map((strike) => ["put", strike, 2])];
  await expect(price(misnamed)).rejects.toThrow('no column is called "quantity"');
  await expect(run("SPD_PRICE", table, "call 100", "rate=3%")).rejects.toThrow('Add "maturity="');
});
