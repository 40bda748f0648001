import { existsSync } from "node:fs";
import { counted } from "../../cells/cell";
import { findName } from "../../cells/names";
import { namedOptions, signatureOf } from "../../methods/call";
import type { Method } from "../../methods/method";
import { UsageError } from "../usage-error";

export interface Words {
  /** One for each argument of the formula, or undefined. */
  args: (string | undefined)[];
  /** Option texts, and files of options. */
  options: string[];
}

/** Where a range and an option share a name, as "data" can, one of the option's choices means the option. */
function argumentCalled(
  { parameters, options }: Method,
  given: string,
  value: string,
): string | undefined {
  const argument = parameters.find(({ name }) => findName(given, [name]));
  const choices = argument?.kind === "data" ? options[argument.name]?.choices : undefined;
  return choices && findName(value, choices) ? undefined : argument?.name;
}

/** Sorts the words after the function's name into its arguments and its options. */
export function sortWords(method: Method, words: string[]): Words {
  const { parameters } = method;
  const names = parameters.map(({ name }) => name);
  const args = new Map<string, string>();
  const options: string[] = [];
  const rest: string[] = [];
  const nameIn = (word: string): string | undefined =>
    existsSync(word) ? undefined : /^\s*([a-z][\w ]*)=/i.exec(word)?.[1];
  for (const word of words) {
    const name = nameIn(word);
    const value = word.slice(word.indexOf("=") + 1).trim();
    const argument = name && argumentCalled(method, name, value);
    if (argument && args.has(argument)) throw new UsageError(`${argument} is given twice.`);
    if (argument && !/;[^"]*=/.test(value)) args.set(argument, value);
    else if (name && findName(name, Object.keys(namedOptions(method)))) options.push(word);
    else if (name && findName(name, ["options"])) options.push(value);
    else rest.push(word);
  }
  const open = parameters.filter(({ name }) => !args.has(name));
  let required = open.filter(({ optional }) => !optional).length;
  let plain = rest.filter((word) => !nameIn(word)).length;
  for (const word of rest) {
    // A model's parameters look like options too, but fill an argument that nothing else would.
    if (nameIn(word) && plain >= required) {
      options.push(word);
      continue;
    }
    const next = open.shift();
    if (!next) {
      throw new UsageError(
        `"${word}" is one too many: ${method.name} takes ${counted(names.length, "argument")} (${signatureOf(method)}). Options are written name=value.`,
      );
    }
    args.set(next.name, word);
    if (!next.optional) required--;
    if (!nameIn(word)) plain--;
  }
  const missing = parameters.find(({ name, optional }) => !optional && !args.get(name));
  if (missing) {
    throw new UsageError(
      `${missing.name} is missing: ${method.name} takes ${signatureOf(method)}. See "qf run ${method.name} --help".`,
    );
  }
  return { args: names.map((name) => args.get(name) || undefined), options };
}
