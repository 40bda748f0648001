import { Random } from "../../src/numerics/random";
import { simulatedJump, simulatedSales, simulatedTrend } from "../support/simulated-states";
import { evaluate, peer, timed, type Row } from "./bench";

function simulatedArma(random: Random, count: number): any[][] {
  let [now, before, shock] = [0, 0, 0];
  const rows = Array.from({ length: count }, (_, t) => {
    [now, before] = [0.6 * now - 0.3 * before + 0.5 * shock + (shock = random.normal()), now];
    return [t + 1, 5 + now];
  });
  return [["obs", "y"], ...rows];
}

async function row(
  job: string,
  name: string,
  data: any[][],
  options: string,
  theirJob?: string,
): Promise<Row> {
  const theirs = theirJob && peer("state-space.py", JSON.stringify(data), theirJob);
  const at = data.findIndex((row) => typeof row[1] === "number");
  const nudged = (run) => data.with(at, data[at].with(1, data[at][1] * (1 + 1e-6 * (run + 1))));
  const seconds = await timed(name, (run) => [nudged(run), options], 3);
  const ours =
    theirs?.likelihood && (await evaluate(name, data, `${options}; output=log_likelihood`))[0][0];
  return {
    ...{ job, seconds, peer: theirs && "statsmodels", peerSeconds: theirs?.seconds },
    note: ours
      ? `log likelihood higher by ${(ours - theirs.likelihood).toExponential(0)}`
      : theirs && "the peer has only the rolling and recursive fits",
  };
}

export async function* bench(): AsyncIterable<Row> {
  for (const times of [1, 10]) {
    const random = new Random(times);
    const count = 2500 * times;
    const rows = `${count.toLocaleString("en-US")} rows`;
    const { series } = simulatedTrend(random, count);
    yield await row(
      `Kalman fit of a local trend, ${rows}`,
      "KALMAN",
      series,
      "model=local_trend",
      "trend",
    );
    const arma = simulatedArma(random, count);
    yield await row(
      `Kalman fit of ARMA(2, 1), ${rows}`,
      "KALMAN",
      arma,
      "model=arima; ar=2; ma=1",
      "arma",
    );
    const { sales } = simulatedSales(random, 80, 19 * times);
    const sold = (sales.length - 1).toLocaleString("en-US");
    yield await row(
      `Price index, ${sold} sales in 80 periods`,
      "PRICE_INDEX",
      sales,
      "model=ar2",
      "hedonic",
    );
    const jump = simulatedJump(random, count, 1, [0.99, 0.004, 0.028]);
    yield await row(
      `Adaptive, rolling and recursive regression, ${rows}`,
      "ADAPTIVE_REGRESSION",
      jump,
      "lambda=2 4 6 8; mu=2 4 6 8",
      "regressions",
    );
  }
}
