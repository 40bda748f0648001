import { textOf, toRange } from "../src/cells/cell";
import { findName } from "../src/cells/names";
import { applies, variantOf, type Option } from "../src/cells/option";
import { readOptionEntries, writeOptions } from "../src/cells/option-text";
import type { Method } from "../src/methods/method";
import { addressOf } from "../src/workbook/address";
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
  // A choice that stands in a cell is not known here, so what depends on it must not be dropped.
  const isKnown = ([name]: [string, unknown]): boolean =>
    !isArgument(name) || !form[name] || Boolean(method.options[name].choices?.includes(form[name]));
  return entries.filter(([name, option]) => {
    const only = Object.fromEntries(Object.entries(option.only ?? {}).filter(isKnown));
    return !isArgument(name) && applies({ ...option, only }, chosen);
  });
}

export function optionsText(method: Method, form: Form): string {
  return writeOptions(
    offeredOptions(method, form).flatMap(([name]) =>
      form[name]?.trim() ? [[name, form[name].trim()]] : [],
    ),
  );
}

export function joinOptions(...texts: (string | undefined)[]): string {
  return texts.filter(Boolean).join("; ");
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

/** What stands in a field whose range has been deleted. Its old address would mean other cells. */
export const DELETED = "#REF!";

export function optionFields(method: Method, options: string): Form {
  const names = Object.keys(method.options);
  return Object.fromEntries(
    readOptionEntries(toRange(options)).map(({ name, cells }) => [
      findName(name, names) ?? name,
      textOf(cells[0]),
    ]),
  );
}

/** The inverse of `readRequest`. */
export function formOf(method: Method, { args, options }: Request): Form {
  const form = optionFields(method, options);
  for (const [i, argument] of args.entries()) {
    if (!argument) continue;
    form[method.parameters[i].name] = argument.area
      ? addressOf(argument.area)
      : (argument.written ?? String(argument.value));
  }
  return form;
}
