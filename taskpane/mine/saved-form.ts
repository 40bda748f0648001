import type { Method } from "../../src/methods/method";
import { addressOf } from "../../src/workbook/address";
import { findArea } from "../../src/workbook/arguments";
import type { MyMethod } from "../../src/workbook/my-methods";
import type { Workbook } from "../../src/workbook/workbook";
import { DELETED, offeredOptions, type Form } from "../form";

export function savedForm({ settings, ranges }: MyMethod): Form {
  const addresses = Object.entries(ranges).map(([name, area]): [string, string] => [
    name,
    area ? addressOf(area) : DELETED,
  ]);
  return { ...settings, ...Object.fromEntries(addresses) };
}

export async function toSaved(
  workbook: Workbook,
  method: Method,
  form: Form,
  title: string,
): Promise<MyMethod> {
  const saved: MyMethod = { title, method: method.name, settings: {}, ranges: {} };
  const parameters = method.parameters.map(({ name }) => name);
  for (const name of [...parameters, ...offeredOptions(method, form).map(([option]) => option)]) {
    const text = form[name]?.trim();
    if (!text || text === DELETED) continue;
    const area = parameters.includes(name) && (await findArea(workbook, name, text));
    if (area) saved.ranges[name] = area;
    else saved.settings[name] = text;
  }
  return saved;
}
