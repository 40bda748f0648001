import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { helpPages } from "../../scripts/help-pages";
import { GROUPS } from "../../src/methods/method";
import { referenceOf } from "../../src/methods/reference";
import { loadMethod } from "../../src/methods/registry";
import { qfIn, ROOT, scratchFolder } from "../support/command";

const SITE = join(ROOT, "dist/site");
const text = (file, site = SITE) => readFileSync(join(site, file), "utf8");
const functionsOf = (site) => JSON.parse(text("functions.json", site)).functions;
const wordsOf = (html) =>
  html
    .replace(/<[^>]+>/g, "")
    .replace(/&(\w+);/g, (_, name) => ({ lt: "<", gt: ">", quot: '"', amp: "&" })[name]);

const home = scratchFolder();

test("each function's help link leads to a page with all that its declaration says", async () => {
  for (const signature of functionsOf(SITE)) {
    const { origin, pathname } = new URL(signature.helpUrl);
    expect(origin).toBe("https://localhost:3000");
    const { formula, paragraphs, sections, literature } = referenceOf(
      await loadMethod(signature.id),
      signature,
    );
    const terms = sections.flatMap((section) => section.terms.map((term) => term.name + term.text));
    const words = wordsOf(text(pathname));
    const wanted = [formula, ...paragraphs, ...terms, ...literature];
    expect(wanted.filter((part) => !words.includes(part))).toEqual([]);
  }
});

test("the index lists every function under its branch of the tree, and no link is dead", () => {
  const names = functionsOf(SITE).map(({ id }) => id);
  const all = (pattern, page) => [...text(`help/${page}.html`).matchAll(pattern)].map(([, x]) => x);
  expect(all(/<dt><a href="(\w+)\.html"/g, "index").sort()).toEqual(names.sort());
  const headings = all(/<h2[^>]*>(.*?)</g, "index");
  expect(headings).toEqual(GROUPS.filter((group) => headings.includes(group)));
  const links = new Set(["index", ...names].flatMap((page) => all(/href="(.*?)"/g, page)));
  const isDead = ([file, anchor]: string[]) =>
    !existsSync(join(SITE, "help", file)) ||
    (anchor && !text(`help/${file}`).includes(`id="${anchor}"`));
  expect([...links].map((link) => link.split("#")).filter(isDead)).toEqual([]);
});

test("a declaration's text stays text, and other functions in it become links", async () => {
  const [method, other] = [await loadMethod("STABLE_INV"), await loadMethod("STABLE_CDF")];
  const entries = [{ ...method, details: ["If a<b & c>d, use QF.STABLE_CDF."] }, other].map(
    (m) => ({
      method: m,
      signature: functionsOf(SITE).find(({ id }) => id === m.name),
    }),
  );
  expect(helpPages(entries)["help/STABLE_INV.html"]).toContain(
    '<p>If a&lt;b &amp; c&gt;d, use <a href="STABLE_CDF.html">QF.STABLE_CDF</a>.</p>',
  );
});

test("the help links of a site follow its address", () => {
  const given = 'https://host.example/R&D "tools"/$&';
  expect(qfIn(home, ["site", "--url", given, "--out", "site"]).status).toBe(0);
  const [site, address] = [join(home, "site"), "https://host.example/R&D%20%22tools%22/$&/"];
  expect(text("functions.json", site)).not.toContain("localhost");
  for (const { id, helpUrl } of functionsOf(site)) {
    expect(helpUrl.slice(0, address.length)).toBe(address);
    expect(text(helpUrl.slice(address.length), site)).toContain(`=QF.${id}(`);
  }
});
