import { exampleChain } from "../../src/methods/surfaces/smiles/example-chain";
import { dataFile } from "../support/data-file";
import { timed, type Row } from "./bench";

export async function* bench(): AsyncIterable<Row> {
  yield {
    job: "IMPLIED_TREE, 200 steps",
    seconds: await timed("IMPLIED_TREE", (run) => [
      exampleChain(),
      100 + run / 100,
      0.5,
      0.03,
      "steps=200; output=density",
    ]),
  };
  if (!process.env.QF_DATA_DIR) return;
  const chain = dataFile("opt_dax_2012-02-10.csv");
  for (const method of ["arbitrage_free", "local_polynomial"]) {
    yield {
      job: `VOL_SURFACE, ${method}, DAX chain of 10 expiries and 628 strikes`,
      seconds: await timed("VOL_SURFACE", (run) => [chain, 6693 + run, null, `method=${method}`]),
    };
  }
  yield {
    job: "CHAIN_CHECK, the same chain",
    seconds: await timed("CHAIN_CHECK", (run) => [chain, 6693 + run]),
  };
}
