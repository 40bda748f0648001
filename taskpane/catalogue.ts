import { entriesOf, type Entry, type Signature } from "../src/methods/reference";
import { loadAllMethods } from "../src/methods/registry";
import type { Form } from "./form";

export type { Entry };

/** Shows a method's dialog. A form replaces what was typed into it. */
export type Open = (entry: Entry, form?: Form) => void;

export async function loadSignatures(): Promise<Signature[]> {
  const response = await fetch("functions.json");
  return ((await response.json()) as { functions: Signature[] }).functions;
}

export async function loadCatalogue(): Promise<Entry[]> {
  return entriesOf(...(await Promise.all([loadAllMethods(), loadSignatures()])));
}
