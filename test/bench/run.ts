import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import type { Row } from "./bench";

// Runs every *.bench.ts here, or those whose names are given: npm run bench -- stable

const seconds = (time?: number) => (time === undefined ? "" : `${Number(time.toPrecision(2))} s`);

async function printRows(file: string) {
  for await (const row of (await import(`./${file}`)).bench() as AsyncIterable<Row>) {
    const ratio = row.peerSeconds ? Number((row.peerSeconds / row.seconds).toPrecision(2)) : "";
    console.log(
      `| ${[row.job, seconds(row.seconds), row.peer, seconds(row.peerSeconds), ratio, row.note].join(" | ")} |`,
    );
  }
}

function printTable(wanted: string[]) {
  const files = readdirSync(__dirname).filter(
    (file) =>
      file.endsWith(".bench.ts") &&
      (!wanted.length || wanted.some((name) => file.startsWith(name))),
  );
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
  console.log(
    "| Job | QF | Peer | Peer's time | Ratio | Note |\n| --- | --- | --- | --- | --- | --- |",
  );
  // Each has a process of its own, as its peers do, so that none collects another's garbage.
  for (const file of files) {
    const command = [...process.execArgv, __filename, "--rows", file];
    execFileSync(process.execPath, command, { stdio: "inherit" });
  }
}

const words = process.argv.slice(2);
if (words[0] === "--rows") void printRows(words[1]);
else printTable(words);
