import type { Flag } from "./flags";

const WIDTH = Math.min(Math.max(process.stdout.columns || 100, 60), 100);

export function wrapped(text: string, indent = 0): string {
  const line = new RegExp(String.raw`\S.{0,${WIDTH - indent - 2}}(?=\s|$)|\S+`, "g");
  return (text.match(line) ?? []).join(`\n${" ".repeat(indent)}`);
}

export function termList(title: string, terms: [name: string, text: string][]): string {
  const width = Math.min(Math.max(...terms.map(([name]) => name.length)), 26);
  const lines = terms.map(([name, text]) => {
    const head = name.length > width ? `${name}\n${" ".repeat(width + 2)}` : name.padEnd(width);
    return `  ${head}  ${wrapped(text, width + 4)}`;
  });
  return [`${title}:`, ...lines].join("\n");
}

export function flagList(flags: Record<string, Flag>): string {
  return termList(
    "Flags",
    Object.entries(flags).map(([name, { help, value, short, choices }]) => [
      `${short ? `-${short}, ` : ""}--${name}${value ? ` ${value}` : ""}`,
      choices ? `${help} One of ${choices.join(", ")}.` : help,
    ]),
  );
}

export function page(...blocks: string[]): string {
  return blocks.join("\n\n");
}
