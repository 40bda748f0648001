import { readFileSync, writeFileSync } from "node:fs";
import type { Signature } from "../src/methods/reference";
import { loadAllMethods } from "../src/methods/registry";
import { referencePage } from "./reference-page";

const { functions } = JSON.parse(readFileSync("dist/site/functions.json", "utf8")) as {
  functions: Signature[];
};
void loadAllMethods().then((methods) =>
  writeFileSync("docs/functions.md", referencePage(methods, functions)),
);
