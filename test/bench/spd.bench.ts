import { loadMethod } from "../../src/methods/registry";
import { dataFile } from "../support/data-file";
import { timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  const { chain } = (await loadMethod("SPD")).example.arguments();
  yield {
    job: "SPD, 25 simulated strikes",
    seconds: await timed("SPD", (run) => [chain, 100 + run, 0.25]),
  };
  yield {
    job: "SPD, 25 simulated strikes, Sobolev bands from 399 draws",
    seconds: await timed("SPD", (run) => [
      chain,
      100 + run,
      0.25,
      null,
      "method=sobolev; output=bands",
    ]),
  };
  if (!process.env.QF_DATA_DIR) return;
  const real = dataFile("opt_spx_2013-04-19.csv");
  yield {
    job: "SPD, S&P 500 chain of 171 strikes",
    seconds: await timed("SPD", (run) => [real, 1555 + run, 62 / 365]),
  };
  for (const method of ["rookley", "constrained", "sobolev", "tree"]) {
    yield {
      job: `SPD, the same by ${method}`,
      seconds: await timed("SPD", (run) => [real, 1555 + run, 62 / 365, null, `method=${method}`]),
    };
  }
}
