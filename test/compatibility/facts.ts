import type { Option } from "../../src/cells/option";
import { COMMANDS, EXIT } from "../../src/cli/commands";
import { namedOptions, signatureOf } from "../../src/methods/call";
import type { Method } from "../../src/methods/method";
import { loadAllMethods } from "../../src/methods/registry";
import { Failure } from "../../src/numerics/failure";
import { exampleCall } from "../../src/runtime/example";
import type { Runtime } from "../../src/runtime/runtime";
import { withOutput } from "../../src/workbook/arguments";
import { storedDigests } from "./formats";
import type { Facts } from "./record";

// What formulas and programs rely on, as the code has it now. Wording is no part of it.

function optionFacts(name: string, option: Option<unknown>): Facts {
  const { kind, fallback, choices, required, variants } = option;
  if (variants) {
    const each = Object.entries(variants.options).map(([choice, variant]) =>
      optionFacts(`${name} with ${variants.by}=${choice}`, variant),
    );
    return Object.assign({}, ...each);
  }
  const usual = [fallback ?? []].flat().map((part) => JSON.stringify(part));
  return {
    [`option ${name}`]: `${kind}, ${required ? "required" : `default ${usual.join(" ") || "automatic"}`}`,
    ...(kind !== "flag" && choices && { [`choices of ${name}`]: [...choices] }),
  };
}

export function functionFacts(method: Method): Facts {
  const outputs = Object.entries(method.outputs);
  const named = Object.entries(namedOptions(method)).filter(([name]) => name !== "output");
  const options = [...Object.entries(method.options), ...named];
  const tables = outputs.filter(([, { kind }]) => kind === "table");
  return {
    arguments: signatureOf(method),
    "taken cell by cell": method.parameters.flatMap((p) => (p.kind === "each" ? p.name : [])),
    ...Object.assign({}, ...options.map(([name, option]) => optionFacts(name, option))),
    "plain output": method.plain,
    ...Object.fromEntries(
      tables.map(([name, { columns = [] }]) => [`table ${name}`, columns.join(", ")]),
    ),
    values: outputs.flatMap(([name, { kind }]) => (kind === "value" ? name : [])),
    ...(method.numberedParameters && { "numbered values": method.numberedParameters.source }),
  };
}

/** The example's header of each table that has more in it than the declaration states. */
export async function exampleHeaders(runtime: Runtime, method: Method): Promise<Facts> {
  const args = (await exampleCall(runtime, method)).slice(0, -1);
  const rowsOf = (...options: string[]) =>
    runtime.cells(method.name, [...args, options.filter(Boolean).join("; ")]).catch((error) => {
      if (error instanceof Failure) return [];
      throw error;
    });
  const headers: Facts = {};
  for (const [name, { kind, columns = [] }] of Object.entries(method.outputs)) {
    if (kind !== "table") continue;
    const options = withOutput(method, method.example.options ?? "", name);
    const rows = await rowsOf(options);
    if (rows.length === (await rowsOf(options, "headers=false")).length) continue;
    const header = rows[0].map((cell) => (typeof cell === "string" ? cell : "(number)")).join(", ");
    if (header !== columns.join(", ")) headers[name] = header;
  }
  return headers;
}

/** From a command's help, which lists every flag that it reads. */
function flagFacts(help: string): Facts {
  const [, list = ""] = /^Flags:\n([^]*?)(?:\n\n|(?![^]))/m.exec(help) ?? [];
  const facts: Facts = {};
  for (const entry of list.split(/^ {2}(?=-)/m).slice(1)) {
    const [, short, name, value] = /^(?:(-\w), )?(--[\w-]+)( [A-Z]+)?/.exec(entry);
    const [, choices] = /One of (.+)\.\s*$/.exec(entry.replace(/\s+/g, " ")) ?? [];
    facts[name] = value ? "takes a value" : "a switch";
    if (short) facts[short] = name;
    if (choices) facts[`choices of ${name}`] = choices.split(", ");
  }
  return facts;
}

/** All that is known without running a method. */
export async function declaredFacts(): Promise<Record<string, Facts>> {
  const commands = Object.entries(COMMANDS).map(async ([name, command]) => [
    name,
    flagFacts(await command.help([])),
  ]);
  return {
    functions: Object.fromEntries((await loadAllMethods()).map((m) => [m.name, functionFacts(m)])),
    commands: Object.fromEntries(await Promise.all(commands)),
    "exit codes": Object.fromEntries(Object.entries(EXIT).map(([why, code]) => [why, `${code}`])),
    stored: storedDigests(),
  };
}
