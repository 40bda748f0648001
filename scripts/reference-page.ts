import type { Method } from "../src/methods/method";
import { referenceOf, type Signature } from "../src/methods/reference";

const escaped = (text: string): string => text.replaceAll("|", "\\|");

function entry(method: Method, signature: Signature): string[] {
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
  const index = methods.map(
    ({ name, title, group }) => `| ${group} | [${name}](#${name.toLowerCase()}) | ${title} |`,
  );
  const blocks = [
    "# Function reference",
    "Written by `npm run docs` from the declarations. [Writing formulas](formulas.md) has the rules that all functions share.",
    ["| Group | Function | |", "| --- | --- | --- |", ...index].join("\n"),
    ...methods.flatMap((method) =>
      signatures
        .filter(({ id }) => id === method.name)
        .flatMap((signature) => entry(method, signature)),
    ),
  ];
  return `${blocks.join("\n\n")}\n`;
}
