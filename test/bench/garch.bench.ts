import { garchUpdate } from "../../src/models/series/garch/model";
import { Random } from "../../src/numerics/random";
import { evaluate, peer, timed, type Row } from "./bench";

function simulated(count: number): number[][] {
  const random = new Random(1);
  const model = { mu: 0, omega: 0.01, alpha: 0.15, beta: 0.8, gamma: 0, df: undefined };
  const update = garchUpdate({ form: "standard", ...model });
  let variance = 0.2;
  return Array.from({ length: count }, () => {
    const shock = Math.sqrt(variance) * random.normal();
    variance = update(variance, shock);
    return [shock];
  });
}

export async function* bench(): AsyncIterable<Row> {
  const returns = simulated(2000);
  const theirs = peer("garch.R", returns.join("\n"));
  const [[alpha]] = await evaluate("GARCH_FIT", returns, "output=alpha");
  yield {
    job: "GARCH fit, 2,000 returns",
    seconds: await timed("GARCH_FIT", (run) => [returns.with(0, [0.01 * run])], 21),
    peer: "fGarch",
    peerSeconds: theirs?.seconds,
    note: theirs && `alpha differs by ${Math.abs(alpha - theirs.alpha).toExponential(0)}`,
  };
}
