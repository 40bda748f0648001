import { BekkPath } from "../../src/models/series/bekk/simulate";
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

function simulatedTogether(size: number, count: number): number[][] {
  const matrix = (diagonal: number, beside: number): Float64Array =>
    new Float64Array(size * size).map((_, at) => (at % (size + 1) ? beside : diagonal));
  const [mu, c] = [new Float64Array(size), matrix(0.15, 0.05)];
  const model = {
    size,
    mu,
    c,
    a: matrix(0.29, -0.05 / size),
    g: matrix(0.94, 0.01 / size),
    df: undefined,
  };
  const path = new BekkPath(model, new Random(1));
  path.start(matrix(1, 0.5));
  return Array.from({ length: count }, () => (path.step(), [...path.shock]));
}

/** The sum of GARCH components that fade at several speeds looks like long memory. */
function simulatedLong(count: number): number[][] {
  const random = new Random(1);
  const [speeds, parts] = [
    [0.2, 0.03, 0.004],
    [1, 1, 1],
  ];
  return Array.from({ length: count }, () => {
    const shock = Math.sqrt(0.1 + 0.3 * (parts[0] + parts[1] + parts[2])) * random.normal();
    speeds.forEach((speed, k) => (parts[k] += speed * (shock * shock - parts[k])));
    return [shock];
  });
}

/** Each at its usual size, and at ten times that. */
const JOBS: [job: string, name: string, options: string, rows: number, data: typeof simulated][] = [
  ["FIGARCH fit", "GARCH_FIT", "model=figarch", 2500, simulatedLong],
  ["HYGARCH fit with t errors", "GARCH_FIT", "model=hygarch; errors=t", 2500, simulatedLong],
  ["BEKK fit of 2 series", "BEKK_FIT", "", 3700, (count) => simulatedTogether(2, count)],
  [
    "Diagonal BEKK fit of 4 series",
    "BEKK_FIT",
    "model=diagonal",
    1000,
    (count) => simulatedTogether(4, count),
  ],
  ["Nonparametric GARCH with its band", "GARCH_NONPARAMETRIC", "", 2500, simulated],
  ["Nonparametric ARMA", "GARCH_NONPARAMETRIC", "model=arma; noise_sd=0.3", 1000, simulated],
];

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
  for (const [job, name, options, rows, data] of JOBS) {
    for (const count of [rows, 10 * rows]) {
      const sample = data(count);
      const varied = (run: number): unknown[] => [sample.slice(run), options];
      yield {
        job: `${job}, ${count.toLocaleString("en-US")} rows`,
        seconds: await timed(name, varied, count === rows ? 3 : 1),
      };
    }
  }
}
