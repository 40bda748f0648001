import { counted } from "../cells/cell";
import { defaultInWords, type Option } from "../cells/option";
import { namedOptions, signatureOf } from "./call";
import { GROUPS, type Method } from "./method";

/** A function's entry in functions.json, which holds the text that Excel shows. */
export interface Signature {
  id: string;
  description: string;
  parameters: { name: string; description: string; optional?: boolean }[];
}

/** A declaration with its signature. */
export interface Entry {
  method: Method;
  signature: Signature;
}

export interface Term {
  name: string;
  text: string;
}

/** A method's help, for the pane and for the manual. */
export interface Reference {
  formula: string;
  paragraphs: string[];
  sections: { title: string; terms: Term[]; seldom?: boolean }[];
  literature: string[];
}

export function entriesOf(methods: Method[], signatures: Signature[]): Entry[] {
  return methods.flatMap((method) =>
    signatures.filter(({ id }) => id === method.name).map((signature) => ({ method, signature })),
  );
}

/** In the order of the method tree, without its empty branches. */
export function byGroup<E extends { method: Method }>(entries: E[]): [string, E[]][] {
  return GROUPS.map((group): [string, E[]] => [
    group,
    entries.filter(({ method }) => method.group === group),
  ]).filter(([, members]) => members.length > 0);
}

function rules(option: Option<unknown>): string {
  const only = Object.entries(option.only ?? {}).map(
    ([other, values]) => ` Only with ${other} ${values.join(" or ")}.`,
  );
  const fallback = option.required ? "" : ` Default: ${defaultInWords(option)}.`;
  return `Takes ${option.takes}.${fallback}${only.join("")}`;
}

export function referenceOf(method: Method, signature: Signature): Reference {
  const isArgument = (name: string): boolean =>
    method.parameters.some((parameter) => parameter.name === name);
  const options = Object.entries(namedOptions(method)).filter(
    ([name]) => !isArgument(name) && name !== "output",
  );
  const optionTerms = (reading: boolean): Term[] =>
    options
      .filter(([, option]) => Boolean(option.reading) === reading)
      .map(([name, option]) => ({ name, text: `${option.help} ${rules(option)}` }));
  const argumentTerms = method.parameters.map(({ name, kind }, i) => ({
    name,
    text: `${signature.parameters[i].description} ${kind === "data" ? `At most ${counted(method.maxCells, "cell")}.` : rules(method.options[name])}`,
  }));
  const outputTerms = Object.entries(method.outputs).map(([name, { help, columns }]) => ({
    name,
    text: [
      help,
      columns && `Columns: ${columns.join(", ")}.`,
      name === method.plain && "This is the plain result.",
    ]
      .filter(Boolean)
      .join(" "),
  }));
  const ranges = method.parameters.some(({ kind }) => kind === "each")
    ? ["Any argument may be a range, for one result per cell."]
    : [];
  return {
    formula: `=QF.${method.name}(${signatureOf(method)})`,
    paragraphs: [signature.description, ...method.details, ...ranges],
    sections: [
      { title: "Arguments", terms: argumentTerms },
      { title: "Options", terms: optionTerms(false) },
      { title: "Outputs", terms: outputTerms },
      { title: "Options for reading the data", terms: optionTerms(true), seldom: true },
    ].filter(({ terms }) => terms.length > 0),
    literature: method.literature,
  };
}
