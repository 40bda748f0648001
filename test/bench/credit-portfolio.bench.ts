import { isoDate } from "../../src/cells/date-text";
import { Random } from "../../src/numerics/random";
import { simulatedBook } from "../support/loan-books";
import { evaluate, peer, timed, type Row } from "./bench";

const count = (n: number) => n.toLocaleString("en-US");
const column = (size: number, at: (share: number) => number) =>
  Array.from({ length: size }, (_, i) => [at(i / size)]);

/** Twenty year ends of firms on eight grades; one that defaults is replaced. */
function history(firms: number) {
  const names = ["AAA", "AA", "A", "BBB", "BB", "B", "CCC", "D"];
  const random = new Random(1);
  const rows: any[][] = [["id", "year", "rating"]];
  for (let slot = 0, id = 0; slot < firms; slot++, id++) {
    for (let year = 2001, grade = slot % 7; year <= 2020; year++) {
      rows.push([`F${id}`, year, names[grade]]);
      if (grade === 7) [id, grade] = [id + 1, slot % 7];
      grade = Math.min(
        Math.max(grade + Math.round(0.3 * random.normal() * Math.exp(0.6 * random.normal())), 0),
        7,
      );
    }
  }
  return rows;
}

async function* books(): AsyncIterable<Row> {
  for (const size of [1000, 10_000]) {
    const book = simulatedBook(size);
    const call = (options: string) => [book, 0.2, null, `factor_correlation=0.5; ${options}`];
    const other = peer("credit-portfolio.py", JSON.stringify(book));
    const [[risk]] = await evaluate("CREDIT_VAR", ...call(""));
    yield {
      job: `Credit VaR with contributions, ${count(size)} loans, 100,000 scenarios`,
      seconds: await timed("CREDIT_VAR", (run) => call(`seed=${run + 2}; output=contributions`), 1),
      peer: "NumPy, without contributions",
      peerSeconds: other?.seconds,
      note: `VaR ${risk.toFixed(0)}, the peer's ${other?.var.toFixed(0)}`,
    };
    yield {
      job: "The same under a t copula",
      seconds: await timed(
        "CREDIT_VAR",
        (run) => call(`copula=t; df=4; seed=${run + 2}; output=contributions`),
        1,
      ),
    };
  }
}

export async function* bench(): AsyncIterable<Row> {
  yield* books();
  for (const scale of [1, 10]) {
    const ratings = history(2500 * scale);
    yield {
      job: `Rating migration with tests and bootstrap, ${count(2500 * scale)} firms, 20 years`,
      seconds: await timed("RATING_MIGRATION", (run) => [ratings, 5, `seed=${run}`], 3),
    };
    const pds = column(1000 * scale, (share) => 0.0003 + 0.2 * share);
    yield {
      job: `Default correlation under a t copula, ${count(pds.length)} pairs`,
      seconds: await timed(
        "DEFAULT_CORRELATION",
        (run) => [pds, 0.01, 0.2 + run / 100, "copula=t"],
        3,
      ),
    };
    const random = new Random(1);
    const events = Array.from({ length: 2000 * scale }, () => [
      isoDate(10_000 + 35_000 * random.uniform()),
      5 + random.exponential() / 2,
    ]);
    yield {
      job: `Catastrophe bond from ${count(events.length)} events`,
      seconds: await timed(
        "CAT_BOND",
        (run) => [events, "history", 3, 0.04, `threshold=${7 + run / 10}`],
        3,
      ),
    };
    const incomes = column(1000 * scale, (share) => 200 + 100 * share);
    yield {
      job: `Implied volatility of ${count(incomes.length)} sites`,
      seconds: await timed(
        "REAL_OPTION",
        (run) => [incomes, 4600, 0.06, 0.04, null, 1000 + run, null, "output=implied_volatility"],
        3,
      ),
    };
  }
}
