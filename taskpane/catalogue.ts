import type { Method } from "../src/methods/method";
import type { Signature } from "../src/methods/reference";
import { loadAllMethods } from "../src/methods/registry";
import type { Form } from "./form";

export interface Entry {
  method: Method;
  signature: Signature;
}

/** Shows a method's dialog. A form replaces what was typed into it. */
export type Open = (entry: Entry, form?: Form) => void;

export async function loadSignatures(): Promise<Signature[]> {
  const response = await fetch("functions.json");
  return ((await response.json()) as { functions: Signature[] }).functions;
}

export async function loadCatalogue(): Promise<Entry[]> {
  const [methods, signatures] = await Promise.all([loadAllMethods(), loadSignatures()]);
  return methods.flatMap((method) =>
    signatures.filter(({ id }) => id === method.name).map((signature) => ({ method, signature })),
  );
}

/** The entries in which every word of the query begins some word. */
export function search<E extends Entry & { title?: string }>(entries: E[], query: string): E[] {
  const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const wanted = wordsOf(query.replace(/^\s*=?qf\./i, ""));
  return entries.filter(({ method, signature, title }) => {
    const choices = Object.values(method.options).flatMap((option) =>
      option.reading ? [] : (option.choices ?? []),
    );
    const words = wordsOf(
      [
        method.name,
        title,
        method.title,
        method.group,
        method.keywords,
        signature.description,
        ...choices,
      ].join(" "),
    );
    return wanted.every((start) => words.some((word) => word.startsWith(start)));
  });
}
