import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import type { Row } from "./bench";

// Runs every *.bench.ts here, or those whose names are given: npm run bench -- stable

const seconds = (time?: number) => (time === undefined ? "" : `${Number(time.toPrecision(2))} s`);

async function main() {
  const wanted = process.argv.slice(2);
  const files = readdirSync(__dirname).filter(
    (file) =>
      file.endsWith(".bench.ts") &&
      (!wanted.length || wanted.some((name) => file.startsWith(name))),
  );
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
  console.log(
    "| Job | QF | Peer | Peer's time | Ratio | Note |\n| --- | --- | --- | --- | --- | --- |",
  );
  for (const file of files) {
    for await (const row of (await import(`./${file}`)).bench() as AsyncIterable<Row>) {
      const ratio = row.peerSeconds ? Number((row.peerSeconds / row.seconds).toPrecision(2)) : "";
      console.log(
        `| ${[row.job, seconds(row.seconds), row.peer, seconds(row.peerSeconds), ratio, row.note].join(" | ")} |`,
      );
    }
  }
}

void main();
