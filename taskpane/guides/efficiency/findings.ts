import type { Value } from "../../../src/cells/cell";
import type { Method } from "../../../src/methods/method";
import type { Runtime } from "../../../src/runtime/runtime";
import type { Watch } from "../../../src/runtime/task";
import { type Request } from "../../../src/workbook/arguments";
import { runRequest, tableOf, type Outcome } from "../../outcome";

/** A run with the tables that the guide explores, each without its header. */
export interface Findings {
  outcome: Outcome;
  /** The inputs and then the outputs. */
  names: string[];
  inputs: number;
  scores: Value[][];
  ranking: Value[][];
  data: Value[][];
  targets: Value[][];
  peers: Value[][];
}

export async function gatherFindings(
  runtime: Runtime,
  method: Method,
  request: Request,
  inputs: number,
  watch: Watch,
): Promise<Findings> {
  const outcome = await runRequest(runtime, method, request, watch);
  const [ranking, data, targets, peers] = await Promise.all(
    ["ranking", "data", "targets", "peers"].map((output) =>
      tableOf(runtime, method, request, output, watch),
    ),
  );
  return {
    outcome,
    names: data[0].slice(1).map(String),
    inputs,
    scores: outcome.plain.slice(1),
    ranking: ranking.slice(1),
    data: data.slice(1),
    targets: targets.slice(1),
    peers: peers.slice(1),
  };
}
