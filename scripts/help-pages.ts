import { escaped } from "../src/files/xlsx/xml";
import { byGroup, referenceOf, type Entry } from "../src/methods/reference";

// A page for each function, so that a link holds even if Excel drops what follows a "#".

export const helpFile = (name: string): string => `help/${name}.html`;

function page(title: string, trail: string, body: string[]): string {
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <title>${escaped(title)}</title>
    <link rel="icon" href="../assets/icon.svg" />
    <link rel="stylesheet" href="../assets/page.css" />
  </head>
  <body>
    <nav>${trail}</nav>
    <main>
${body.join("\n")}
    </main>
  </body>
</html>
`;
}

const anchorOf = (group: string): string => group.toLowerCase().replace(/\W+/g, "-");
const link = (name: string, text = name): string => `<a href="${name}.html">${text}</a>`;

function termList(terms: [name: string, html: string][]): string {
  const rows = terms.map(([name, html]) => `<div><dt>${name}</dt><dd>${html}</dd></div>`);
  return `<dl>\n${rows.join("\n")}\n</dl>`;
}

function indexPage(entries: Entry[]): string {
  const groups = byGroup(entries).flatMap(([group, members]) => [
    `<h2 id="${anchorOf(group)}">${escaped(group)}</h2>`,
    termList(
      members.map(({ method, signature }) => [link(method.name), escaped(signature.description)]),
    ),
  ]);
  const trail = '<a href="../install.html">Install in Excel</a> · <a href="../">Playground</a>';
  return page("QF functions", trail, ["<h1>QF functions</h1>", ...groups]);
}

function functionPage({ method, signature }: Entry, names: Set<string>): string {
  const { name, title, group, example } = method;
  const { formula, paragraphs, sections, literature } = referenceOf(method, signature);
  const linked = (text: string): string =>
    escaped(text).replace(/(?<![\w-])(?:QF\.)?([A-Z][A-Z\d_]+)(?![\w-])/g, (word, other: string) =>
      other !== name && names.has(other) ? link(other, word) : word,
    );
  const lists = sections.map(({ title: heading, terms, seldom }, i) => {
    // The last argument, which the pane and the command line have no need to explain.
    const options = i === 0 ? signature.parameters.slice(-1) : [];
    const list = termList([
      ...terms.map((term): [string, string] => [term.name, linked(term.text)]),
      ...options.map((last): [string, string] => [last.name, linked(last.description)]),
    ]);
    return seldom
      ? `<details><summary>${heading}</summary>\n${list}</details>`
      : `<h2>${heading}</h2>\n${list}`;
  });
  const sources = literature.map((source) => `<li>${escaped(source)}</li>`).join("\n");
  const trail = `${link("index", "QF functions")} › <a href="index.html#${anchorOf(group)}">${escaped(group)}</a>`;
  return page(`QF.${name}: ${title}`, trail, [
    `<h1>${escaped(title)}</h1>`,
    `<code class="formula">${escaped(formula)}</code>`,
    ...paragraphs.map((text) => `<p>${linked(text)}</p>`),
    ...lists,
    "<h2>Example</h2>",
    `<p>In QF's pane, open “${escaped(title)}” and press Try an example. ${linked(example.note)}</p>`,
    sources && `<h2>Literature</h2>\n<ul>\n${sources}\n</ul>`,
  ]);
}

/** The function reference of the site, by file. */
export function helpPages(entries: Entry[]): Record<string, string> {
  const names = new Set(entries.map(({ method }) => method.name));
  const pages = entries.map((entry): [string, string] => [
    helpFile(entry.method.name),
    functionPage(entry, names),
  ]);
  return { [helpFile("index")]: indexPage(entries), ...Object.fromEntries(pages) };
}
