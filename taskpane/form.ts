import { applies, variantOf, type Option } from "../src/cells/option";
import { writeOptions } from "../src/cells/option-text";
import type { Method } from "../src/methods/method";
import { resolveArgument, type Request } from "../src/workbook/arguments";
import type { Workbook } from "../src/workbook/workbook";

/** What is typed into a dialog, by argument or option. An empty text leaves it out. */
export type Form = Record<string, string>;

/** The options that are not arguments and have a meaning under the present choices. */
export function offeredOptions(method: Method, form: Form): [string, Option<unknown>][] {
  const chosen: Record<string, unknown> = {};
  const entries = Object.entries(method.options).map(
    ([name, declared]): [string, Option<unknown>] => {
      const option = variantOf(declared, chosen);
      chosen[name] = form[name] || option.fallback;
      return [name, option];
    },
  );
  const isArgument = (name: string): boolean =>
    method.parameters.some((parameter) => parameter.name === name);
  return entries.filter(([name, option]) => !isArgument(name) && applies(option, chosen));
}

export function optionsText(method: Method, form: Form): string {
  return writeOptions(
    offeredOptions(method, form).flatMap(([name]) =>
      form[name]?.trim() ? [[name, form[name].trim()]] : [],
    ),
  );
}

export async function readRequest(
  workbook: Workbook,
  method: Method,
  form: Form,
): Promise<Request> {
  const args: Request["args"] = [];
  for (const parameter of method.parameters) {
    args.push(await resolveArgument(workbook, method, parameter, form[parameter.name] ?? ""));
  }
  return { args, options: optionsText(method, form) };
}

export function labelOf(name: string): string {
  const words = name.replaceAll("_", " ");
  return words.length === 1 ? words : words[0].toUpperCase() + words.slice(1);
}
