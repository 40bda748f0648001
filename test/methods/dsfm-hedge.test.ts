import { weekday } from "../../src/methods/example-data";
import { gridPrice } from "../../src/models/options/exotic/finite-differences";
import { stepDeviation } from "../../src/models/options/exotic/paths";
import reference from "../reference/exotic_prices.json";
import { named, records, run, value } from "../support/run";

/** Without noise, so that the fitted factors are smooth and DSFM_VOL can serve as the reference. */
function quotes() {
  const rows: any[][] = [["date", "moneyness", "maturity", "iv"]];
  for (let day = 0; day < 20; day++) {
    const [level, skew, term] = [
      0.1 * Math.sin(day),
      0.03 * Math.cos(2.3 * day),
      0.01 * Math.sin(4.1 * day),
    ];
    for (let maturity = 0.05; maturity < 0.51; maturity += 0.025) {
      for (let x = -2; x < 2.01; x += 0.125) {
        const smile = Math.exp(level + (skew - 0.1) * x + 0.02 * x * x + term * (8 * maturity - 2));
        rows.push([weekday(day), 1 + x / 10, maturity, 0.2 * smile]);
      }
    }
  }
  return rows;
}

let model;
beforeAll(async () => (model = await run("DSFM_FIT", quotes(), "factors=3; method=spline")));

const BARRIER = `type=put; strike=105; barrier=88; monitoring=continuous`;
const hedge = (product, options, output) =>
  run("DSFM_HEDGE", model, product, 100, 0.25, 0.03, `${options}; output=${output}`);
const table = async (product, options, output) => records(await hedge(product, options, output));

/** An option's Black-Scholes price on the model's own surface, with one loading moved. */
async function onSurface({ type, strike, maturity }, factor = 0, by = 0) {
  const [, ...loadings] = (await run("MODEL", model, "output=loadings")).at(-1);
  const moved = loadings.with(factor, loadings[factor] + by).join(" ");
  const moneyness = strike / (100 * Math.exp(0.03 * maturity));
  const volatility = await value("DSFM_VOL", model, moneyness, maturity, `loadings=${moved}`);
  return value("BS_PRICE", type, 100, strike, maturity, 0.03, volatility);
}
const slope = async (option, factor) =>
  ((await onSurface(option, factor, 0.01)) - (await onSurface(option, factor, -0.01))) / 0.02;

test("a European option has the price and the sensitivities that DSFM_VOL and BS_PRICE give", async () => {
  const put = { type: "put", strike: 95, maturity: 0.25 };
  const options = `type=put; strike=95`;
  // A twentieth of a point of volatility at a vega of 16, and a hundredth of the main sensitivity.
  expect((await hedge("european", options, "price"))[0][0]).toBeWithin(await onSurface(put), 0.008);
  const scale = Math.abs(await slope(put, 0));
  for (const [l, { sensitivity }] of (await table("european", options, "sensitivities")).entries())
    expect(sensitivity).toBeWithin(await slope(put, l), 0.01 * scale);
});

test("a call at the forward is hedged by itself", async () => {
  const rows = await table("european", `strike=${100 * Math.exp(0.03 / 4)}`, "hedge");
  expect(rows.map((row) => row.portfolio)).toEqual([
    "atm",
    "risk_reversal",
    "calendar",
    "underlying",
  ]);
  rows.forEach(({ ratio }, i) => expect(ratio).toBeWithin(i === 0 ? 1 : 0, 0.005));
});

test("the trades, repriced on the model's surface, offset a down-and-out put in every factor", async () => {
  const trades = await table("down_and_out", BARRIER, "trades");
  const factors = await table("down_and_out", BARRIER, "sensitivities");
  for (const [l, { sensitivity, hedged }] of factors.entries()) {
    let total = sensitivity;
    for (const trade of trades) total += trade.quantity * (await slope(trade, l));
    expect(total).toBeWithin(0, 0.01 * Math.abs(factors[0].sensitivity));
    expect(hedged).toBeWithin(0, 1e-12);
  }
  const vegas = trades
    .filter(({ portfolio }) => portfolio === "risk_reversal")
    .map(
      async (t) =>
        t.quantity *
        (await value("BS_PRICE", t.type, 100, t.strike, 0.25, 0.03, t.iv, "output=vega")),
    );
  expect((await vegas[0]) + (await vegas[1])).toBeWithin(0, 1e-10);
});

test("a risk reversal removes the skew risk that options at the money leave", async () => {
  const left = async (hedges) =>
    (await hedge("down_and_out", `${BARRIER}; hedges=${hedges}`, "daily_risk_hedged"))[0][0];
  const [[before]] = await hedge("down_and_out", BARRIER, "daily_risk");
  expect(await left("atm")).toBeLessThan(before);
  expect(await left("atm risk_reversal")).toBeLessThan((await left("atm")) / 3);
});

test("what the model cannot support is refused or flagged", async () => {
  await expect(run("DSFM_HEDGE", model, "asian", 100, 2, 0)).rejects.toThrow(
    "beyond the model's quotes",
  );
  await expect(hedge("up_and_out", "barrier=99", "hedge")).rejects.toThrow("already knocked");
  await expect(
    hedge("asian", "hedges=atm risk_reversal calendar butterfly", "hedge"),
  ).rejects.toThrow("has 3 factors");
  await expect(hedge("asian", "hedges=straddle", "hedge")).rejects.toThrow("Did you mean");
  expect((await hedge("down_and_out", "barrier=60", "warnings"))[0][0]).toMatch(
    "barrier lies beyond",
  );
});

test("on a flat surface the finite differences give QuantLib's barrier prices, and the simulation's", async () => {
  const flat = { span: [-1, 1] as [number, number], at: () => () => 0.25 };
  const price = (kind, options, fixings) => {
    const terms = Object.fromEntries(options.split("; ").map((entry) => entry.split("=")));
    const product = {
      kind,
      type: terms.type === "put" ? -1 : 1,
      strike: 102,
      barrier: +terms.barrier,
    };
    const deal = { maturity: 1, rate: 0.03, dividends: [0.01], steps: 252 };
    const watched = { ...product, fixings: fixings ?? 1, continuous: !fixings };
    return gridPrice({ ...deal, product: watched } as any, 100, stepDeviation(flat, 1, 252), 2);
  };
  const barriers = reference.filter(
    (row: any) => /_and_/.test(row[0]) && row[2] === "volatility=0.25",
  );
  expect(barriers).toHaveLength(8);
  // The grid's error is of the order of its squared spacing times the spot, 0.006.
  for (const [kind, , , options, truth] of barriers as any)
    expect(price(kind, options, undefined)).toBeWithin(truth, 0.003);
  for (const fixings of [4, 252]) {
    const options = `dividend=0.01; type=put; strike=102; barrier=80; fixings=${fixings}`;
    const found = await named(
      "EXOTIC_PRICE",
      "down_and_out",
      100,
      1,
      0.03,
      "volatility=0.25",
      `${options}; paths=16384; output=summary`,
    );
    expect(price("down_and_out", options, fixings)).toBeWithin(
      found.price,
      0.003 + 4 * found.std_error,
    );
  }
});

test("a simulated Asian option with one fixing has the hedge of the European one", async () => {
  const solved = await table("european", "strike=103", "hedge");
  const simulated = await table("asian", "strike=103; fixings=1; paths=4096", "hedge");
  // Euler's steps leave a bias of about a hundredth.
  simulated.forEach(({ ratio, std_error }, i) =>
    expect(ratio).toBeWithin(solved[i].ratio, 0.01 + 4 * std_error),
  );
});
