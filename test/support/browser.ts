import { buildSync } from "esbuild";
import { once } from "node:events";
import { existsSync, mkdirSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import sirv from "sirv";
import type { HostOptions } from "../host/host";
import { findBrowser } from "./find-browser";

const ROOT = join(__dirname, "../..");
const OFFICE_CDN = "https://appsforoffice.microsoft.com/lib/1/hosted/";
const OFFICE_FILES = join(ROOT, "node_modules/@microsoft/office-js/dist");
const QUIET = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

export type Tab = Page & { problems: string[] };

/** The built site on loopback, or one that is served there already, and a browser that can reach nothing else. */
export async function launch(hosted?: string) {
  const server = createServer(sirv(join(ROOT, "dist/site"), { dev: true }));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const site = hosted ?? `http://127.0.0.1:${(server.address() as any).port}`;
  const browser = await chromium.launch({ executablePath: findBrowser(), args: QUIET });

  async function open(path: string, settings, script?: string): Promise<Tab> {
    const context = await browser.newContext({
      serviceWorkers: "block",
      ignoreHTTPSErrors: true,
      ...settings,
    });
    const problems = [];
    await context.route(
      (url) => url.origin !== new URL(site).origin,
      (route) => {
        const url = route.request().url();
        const file =
          url.startsWith(OFFICE_CDN) &&
          join(OFFICE_FILES, url.slice(OFFICE_CDN.length).split("?")[0]);
        if (file && existsSync(file))
          return route.fulfill({ path: file, headers: { "access-control-allow-origin": "*" } });
        problems.push(`request to ${url}`);
        return route.abort();
      },
    );
    if (script) await context.addInitScript(script);
    const page = await context.newPage();
    // Without a graphics card, the pictures of one report can take a minute.
    page.setDefaultTimeout(150_000);
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => {
      if (/Content.Security.Policy/.test(message.text())) problems.push(message.text());
    });
    await page.goto(site + path);
    return Object.assign(page, { problems });
  }

  return {
    async openPlayground(settings = {}) {
      const page = await open("/", { viewport: { width: 1360, height: 800 }, ...settings });
      await page.waitForFunction(() => "workbook" in window);
      return page;
    },

    /** The add-in under Microsoft's client library, on the stand-in host. */
    async openAddin(options: HostOptions = {}, settings = {}) {
      const [host] = buildSync({
        entryPoints: [join(ROOT, "test/host/host.ts")],
        bundle: true,
        write: false,
        globalName: "standIn",
      }).outputFiles;
      const script = `${host.text}; standIn.install(${JSON.stringify(options)});`;
      const page = await open(
        "/taskpane.html",
        { viewport: { width: 320, height: 760 }, ...settings },
        script,
      );
      await page.evaluate(() => (window as any).host.ready);
      return page;
    },

    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Saved only when QF_SCREENSHOTS names a folder. */
export async function screenshot(page: Page, name: string) {
  const folder = process.env.QF_SCREENSHOTS;
  if (!folder) return;
  mkdirSync(folder, { recursive: true });
  await page.waitForTimeout(600);
  await page.screenshot({ path: join(folder, `${name}.png`) });
}
