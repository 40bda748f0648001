// For the build: takes functions.json on standard input, and prints the help's files as JSON.
import { text } from "node:stream/consumers";
import { LOCAL_ADDRESS } from "../src/cli/built-site";
import { entriesOf, type Signature } from "../src/methods/reference";
import { loadAllMethods } from "../src/methods/registry";
import { helpFile, helpPages } from "./help-pages";

async function main(): Promise<void> {
  const metadata = JSON.parse(await text(process.stdin)) as { functions: Signature[] };
  // Excel takes only a whole address.
  const functions = metadata.functions.map((signature) => ({
    ...signature,
    helpUrl: LOCAL_ADDRESS + helpFile(signature.id),
  }));
  const pages = helpPages(entriesOf(await loadAllMethods(), functions));
  console.log(
    JSON.stringify({ ...pages, "functions.json": JSON.stringify({ ...metadata, functions }) }),
  );
}

void main();
