import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";

const SITE = join(__dirname, "../../dist/site");

export function compressedBytes(paths: Iterable<string>): number {
  return [...paths].reduce((sum, path) => sum + gzipSync(readFileSync(join(SITE, path))).length, 0);
}

/** The files of the site that the page and its workers have loaded. */
export async function loadedFiles(page: Page): Promise<string[]> {
  const loaded = () => [
    location.href,
    ...performance.getEntriesByType("resource").map((e) => e.name),
  ];
  const lists = await Promise.all([page, ...page.workers()].map((on: any) => on.evaluate(loaded)));
  const own = lists.flat().filter((url) => url.startsWith(new URL(page.url()).origin));
  return [...new Set(own.map((url) => new URL(url).pathname))].filter((path) =>
    /\.(js|html|wasm)$/.test(path),
  );
}

/**
 * Restarts the add-in without its pane, which otherwise loads beside the formulas, and calls one.
 * Returns its outcome and the compressed bytes of all that it had to wait for.
 */
export async function firstAnswer(page: Page, name: string, args: unknown[]) {
  await page.route("**/taskpane.js", (route) =>
    route.fulfill({ contentType: "text/javascript", body: "Office.onReady();" }),
  );
  await page.reload();
  const outcome = await page.evaluate(
    async ([id, values]) => {
      const { host } = window as any;
      await host.ready;
      return host.invoke(id, values).outcome;
    },
    [name, args],
  );
  return { outcome, bytes: compressedBytes(await loadedFiles(page)) };
}
