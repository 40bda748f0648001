// "npm run record": adds what is new to the record. It removes and alters nothing.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { FORMATS } from "../../src/methods/models/formats";
import { loadAllMethods, loadMethod } from "../../src/methods/registry";
import { exampleCall } from "../../src/runtime/example";
import { runtime } from "../support/run";
import { declaredFacts, exampleHeaders } from "./facts";
import { STORED, withoutExample, WRITTEN } from "./formats";
import { differences, extended, readRecord, writeRecord, type Facts } from "./record";

async function storeNewModels() {
  for (const { kind, version, fittedBy } of FORMATS) {
    if (!withoutExample([{ kind, version }]).some((lack) => lack.version === version)) continue;
    const fit = await loadMethod(fittedBy);
    const cells = await runtime.cells(fittedBy, await exampleCall(runtime, fit));
    const file = join(STORED, `model-${kind.toLowerCase()}-${version}.json`);
    writeFileSync(file, `${JSON.stringify(cells.flat(), null, 1)}\n`, { flag: "wx" });
  }
}

async function main() {
  await storeNewModels();
  const headers: Facts = {};
  for (const method of await loadAllMethods())
    headers[method.name] = await exampleHeaders(runtime, method);
  const [recorded, found] = [readRecord(), { ...(await declaredFacts()), headers }];
  const { broken, unrecorded } = differences(recorded, found);
  writeRecord(extended(recorded, found));
  console.log(unrecorded.map((fact) => `Added: ${fact}`).join("\n") || "Nothing is new.");
  const faults = [
    ...broken.map((fact) => `Broken: ${fact}`),
    ...withoutExample(WRITTEN).map(({ kind, version }) => `No example: ${kind}, format ${version}`),
  ];
  for (const fault of faults) console.error(fault);
  process.exitCode = faults.length > 0 ? 1 : 0;
}

void main();
