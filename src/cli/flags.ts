import { parseArgs } from "node:util";
import { nearestName } from "../cells/names";
import { UsageError } from "./usage-error";

export interface Flag {
  help: string;
  /** What stands for its value in the help. A switch has none. */
  value?: string;
  choices?: readonly string[];
  short?: string;
}

export interface Given<F> {
  flags: { [Name in keyof F]?: F[Name] extends { value: string } ? string : true };
  words: string[];
}

export interface Command {
  summary: string;
  help(words: string[]): string | Promise<string>;
  perform(args: string[]): Promise<void>;
}

export function readFlags<F extends Record<string, Flag>>(known: F, args: string[]): Given<F> {
  const options = Object.entries(known).map(
    ([name, { value, short }]) =>
      [name, { type: value ? "string" : "boolean", ...(short && { short }) }] as const,
  );
  const { tokens } = parseArgs({
    // A negative number is no flag, nor is standard input with its columns.
    args: args.map((arg) => (/^-[\d.:]/.test(arg) ? "0" : arg)),
    options: Object.fromEntries(options),
    strict: false,
    tokens: true,
  });
  const flags: Record<string, string | true> = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue, index } = token;
    if (!Object.hasOwn(known, name)) {
      const nearest = nearestName(name, ["help", ...Object.keys(known)]);
      throw new UsageError(`${rawName} is not a flag of this command. Did you mean --${nearest}?`);
    }
    const { value: wanted, choices } = known[name];
    const text = value === undefined || inlineValue ? value : args[index + 1];
    if (name in flags) throw new UsageError(`${rawName} is given twice.`);
    if (!wanted && text !== undefined) throw new UsageError(`${rawName} takes no value.`);
    if (wanted && (!text || text.startsWith("--")))
      throw new UsageError(`${rawName} needs a value: ${rawName} ${wanted}.`);
    if (choices && !choices.includes(text ?? ""))
      throw new UsageError(`${rawName} must be one of ${choices.join(", ")}, not "${text}".`);
    flags[name] = text ?? true;
  }
  const words = tokens.flatMap(({ kind, index }) => (kind === "positional" ? args[index] : []));
  return { flags: flags as Given<F>["flags"], words };
}

/** For a command that takes nothing but flags. */
export function onlyFlags<F extends Record<string, Flag>>(
  known: F,
  args: string[],
): Given<F>["flags"] {
  const { flags, words } = readFlags(known, args);
  if (words.length > 0) throw new UsageError(`"${words[0]}" is not expected here.`);
  return flags;
}
