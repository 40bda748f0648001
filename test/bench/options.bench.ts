import { bundled, evaluate, peer, timed, timedHere, type Row } from "./bench";

const HESTON = { v0: 0.04, kappa: 1.5, theta: 0.05, sigma: 0.5, rho: -0.7 };
const DAYS = [30, 61, 91, 182, 273, 365, 547, 730, 1095, 1825];
const VOLATILITIES = 100_000;

const column = (values: number[]) => values.map((value) => [value]);
const heston = (run: number) => Object.entries({ ...HESTON, v0: HESTON.v0 + run / 1e5 });

export async function* bench(): AsyncIterable<Row> {
  const strikes = Array.from({ length: 100 }, (_, i) => 70 + 0.6 * i);
  const grid = ["call", 100, column(strikes), [DAYS.map((days) => days / 365)], 0.03];
  const quotes = Array.from({ length: VOLATILITIES }, (_, i) => [
    80 + ((i * 7) % 400) / 10,
    0.1 + ((i * 13) % 191) / 100,
    0.15 + ((i * 31) % 451) / 1000,
  ]);
  const [quoted, maturities, volatilities] = [0, 1, 2].map((j) => quotes.map((row) => [row[j]]));
  const prices = await evaluate("BS_PRICE", "call", 100, quoted, maturities, 0.03, volatilities);
  const theirs = peer(
    "options.py",
    JSON.stringify({
      ...{ heston: Object.values(HESTON), strikes, days: DAYS },
      quotes: quotes.map(([strike, maturity], i) => [strike, maturity, prices[i][0]]),
    }),
  );
  const ours = (await evaluate("HESTON_PRICE", ...grid, heston(0))).flat();
  const gap = theirs && Math.max(...ours.map((price, i) => Math.abs(price - theirs.prices[i])));
  yield {
    job: "1,000 Heston prices, ten maturities",
    // A call takes milliseconds, so the median is of many.
    seconds: await timed("HESTON_PRICE", (run) => [...grid, heston(run + 1)], 41),
    peer: "QuantLib's analytic engine",
    peerSeconds: theirs?.heston,
    note: theirs && `The prices differ by at most ${gap.toExponential(0)}.`,
  };
  const peerName = "QuantLib's blackFormulaImpliedStdDev, to 1e-12";
  const { impliedVolatility } = bundled("models/options/black-scholes.ts");
  const terms = ([strike, maturity]) => ({
    type: 1,
    spot: 100,
    strike,
    maturity,
    rate: 0.03,
    dividend: 0,
  });
  yield {
    job: "100,000 implied volatilities, from a list as the peer has them",
    seconds: timedHere(() =>
      quotes.map((quote: any, i) => impliedVolatility(terms(quote), prices[i][0])),
    ),
    peer: peerName,
    peerSeconds: theirs?.implied,
  };
  for (const count of [10_000, VOLATILITIES]) {
    const [k, t, p] = [quoted, maturities, prices].map((rows) => rows.slice(0, count));
    yield {
      job: `${count.toLocaleString("en-US")} implied volatilities, from cells`,
      seconds: await timed("IMPLIED_VOL", (run) => ["call", 100 + run / 1e6, k, t, 0.03, p], 9),
      peer: peerName,
      peerSeconds: theirs && (theirs.implied * count) / VOLATILITIES,
    };
  }
}
