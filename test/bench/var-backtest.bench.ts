import { examplePrices } from "../../src/methods/example-data";
import { dataFile } from "../support/data-file";
import { timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  const isReal = Boolean(process.env.QF_DATA_DIR);
  const prices = isReal
    ? dataFile("fx_dem_gbp_usd_1979_1994.csv")
    : examplePrices(3720).map((row) => row.slice(0, 3));
  const args = (run) => [
    prices,
    [[1, 1]],
    null,
    `volatility=ewma; holdings=units; seed=${run + 1}`,
  ];
  yield {
    job: "t-copula backtest, 2 assets, 3,469 days, 10,000 draws a day",
    seconds: await timed("VAR_BACKTEST", args, 1),
    note: isReal ? "DEM/USD and GBP/USD" : "simulated prices",
  };
}
