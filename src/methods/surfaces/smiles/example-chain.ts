import type { Range } from "../../../cells/cell";
import { blackScholesPrice } from "../../../models/options/black-scholes";
import { rounded } from "../../example-data";

const EXAMPLE_MARKET = { spot: 100, rate: 0.03, dividend: 0.01 };

/** Calls and puts of three expiries, from a surface of Gatheral and Jacquier's (2014) form. */
export function exampleChain(): Range {
  const { spot, rate, dividend } = EXAMPLE_MARKET;
  const rows = [0.25, 0.5, 1].flatMap((maturity, j) =>
    Array.from({ length: 13 }, (_, i) => {
      const strike = spot + (i - 7) * [3, 4, 6][j];
      const variance = (0.036 + 0.006 * maturity) * maturity;
      const x =
        (0.8 * (Math.log(strike / spot) - (rate - dividend) * maturity)) / Math.sqrt(variance);
      const volatility = Math.sqrt(
        (variance / (2 * maturity)) * (1 - 0.6 * x + Math.hypot(x - 0.6, 0.8)),
      );
      const prices = ([1, -1] as const).map((type) =>
        rounded(blackScholesPrice({ ...EXAMPLE_MARKET, type, strike, maturity }, volatility), 2),
      );
      return [maturity, strike, ...prices];
    }),
  );
  return [["maturity", "strike", "call", "put"], ...rows];
}
