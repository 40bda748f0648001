import type { Method } from "../src/methods/method";
import {
  byGroup,
  entriesOf,
  referenceOf,
  type Entry,
  type Signature,
} from "../src/methods/reference";

const escaped = (text: string): string => text.replaceAll("|", "\\|");

function blocksOf({ method, signature }: Entry): string[] {
  const { formula, paragraphs, sections, literature } = referenceOf(method, signature);
  const tables = sections.map(({ title, terms, seldom }) => {
    const rows = terms.map(({ name, text }) => `| \`${name}\` | ${escaped(text)} |`);
    const table = [`| ${title} | |`, "| --- | --- |", ...rows].join("\n");
    return seldom ? `<details><summary>${title}</summary>\n\n${table}\n\n</details>` : table;
  });
  return [
    `## ${method.name}`,
    `\`${formula}\``,
    ...paragraphs,
    ...tables,
    ...literature.map((source) => `Source: ${source}`),
  ];
}

/** The text of docs/functions.md. */
export function referencePage(methods: Method[], signatures: Signature[]): string {
  const entries = byGroup(entriesOf(methods, signatures)).flatMap(([, members]) => members);
  const index = entries.map(
    ({ method: { name, title, group } }) =>
      `| ${group} | [${name}](#${name.toLowerCase()}) | ${title} |`,
  );
  const blocks = [
    "# Function reference",
    "Written by `npm run docs` from the declarations. [Writing formulas](formulas.md) has the rules that all functions share.",
    ["| Group | Function | |", "| --- | --- | --- |", ...index].join("\n"),
    ...entries.flatMap(blocksOf),
  ];
  return `${blocks.join("\n\n")}\n`;
}
