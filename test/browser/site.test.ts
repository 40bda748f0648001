import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { join } from "node:path";
import sirv from "sirv";
import { localCertificate } from "../../src/cli/certificate";
import { exampleQuotes } from "../../src/methods/surfaces/example-quotes";
import { launch, screenshot } from "../support/browser";
import { eventually } from "../support/browser-suite";
import { qfIn, scratchFolder } from "../support/command";
import { findBrowser } from "../support/find-browser";
import { expectSameCells, gridOf, hostOf, paneOf } from "../support/pages";
import { filesOf } from "../support/playground-files";
import { run } from "../support/run";

(findBrowser() ? describe : describe.skip)("a site in a subfolder of a plain HTTPS host", () => {
  const root = scratchFolder();
  const strays = [];
  let server, browser, address;

  beforeAll(async () => {
    const files = sirv(root, { dev: true });
    // The host adds no header, so the pages' own policy is all there is.
    server = https.createServer(await localCertificate(root), (request, response) =>
      files(request, response, () => (strays.push(request.url), response.writeHead(404).end())),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    address = `https://127.0.0.1:${server.address().port}/tools/qf`;
    expect(qfIn(root, ["site", "--url", address, "--out", "tools/qf"]).status).toBe(0);
    browser = await launch(address);
  });
  afterAll(async () => {
    await browser.close();
    server.close();
  });
  afterEach(() => expect(strays).toEqual([]));

  test("the add-in calculates and plots, and can neither reach another host nor run injected code", async () => {
    const page = await browser.openAddin();
    const [host, pane] = [hostOf(page), paneOf(page)];
    await host.enter("A1", [['=QF.BS_PRICE("call",100,100,1,0,0.2)']]);
    await eventually(async () => expectSameCells(await host.values("A1"), [[7.9655674554]]));
    await pane.open("Fit a stable law");
    await pane.press("Try an example");
    await pane.press("Write a report sheet");
    await pane.see("Wrote the sheet");
    expect(page.problems).toEqual([]);

    const other = http.createServer(
      (request, response) => (strays.push(request.url), response.end()),
    );
    await once(other.listen(0, "127.0.0.1"), "listening");
    const refused = await page.evaluate(
      async (url) => {
        const seen = new Set<string>();
        addEventListener("securitypolicyviolation", (event) =>
          seen.add(`${event.effectiveDirective} ${event.blockedURI.replace(/:.*/, "")}`),
        );
        new Image().src = url;
        for (const [name, content] of [
          ["script", { src: url }],
          ["script", { text: "1" }],
          ["iframe", { src: url }],
        ] as const)
          document.body.append(Object.assign(document.createElement(name), content));
        // A timer that is given text evaluates it.
        setTimeout(() => setTimeout("1"));
        await fetch(url).catch(() => undefined);
        for (let i = 0; i < 100 && seen.size < 6; i++)
          await new Promise((resolve) => setTimeout(resolve, 50));
        return [...seen].sort();
      },
      `http://127.0.0.1:${(other.address() as any).port}/`,
    );
    other.close();
    expect(refused).toEqual([
      "connect-src http",
      "frame-src http",
      "img-src http",
      "script-src eval",
      "script-src-elem http",
      "script-src-elem inline",
    ]);
    await page.context().close();
  });

  test("the playground opens a model from the command line, and leads to the manifest and the help", async () => {
    const quotes = exampleQuotes();
    writeFileSync(join(root, "quotes.csv"), quotes.map((row) => row.join()).join("\n"));
    qfIn(root, ["run", "DSFM_FIT", "quotes.csv", "--without-data", "--out", "surface.xlsx"]);
    const page = await browser.openPlayground();
    await filesOf(page).open("surface.xlsx", readFileSync(join(root, "surface.xlsx")));
    const model = await run("DSFM_FIT", quotes);
    const report = "'DSFM_FIT report'!";
    await page.evaluate(
      ([sheet, formula]) =>
        (window as any).workbook.setFormula(
          { sheet, row: 2, column: 1, rows: 1, columns: 1 },
          formula,
        ),
      ["DSFM_FIT report", `=QF.DSFM_VOL(E5:E${4 + model.length},1,0.2)`],
    );
    const expected = await run("DSFM_VOL", model, 1, 0.2);
    await eventually(async () =>
      expectSameCells(await gridOf(page).values(`${report}B3`), expected),
    );
    await screenshot(page, "command-line-report");

    await page.getByText("Kept in this browser").waitFor();
    await page.goto(
      await page.getByRole("link", { name: "Install in Excel" }).evaluate((link: any) => link.href),
    );
    await screenshot(page, "install");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("link", { name: "download the manifest" }).click(),
    ]);
    const urls = readFileSync(await download.path(), "utf8").match(/https:[^"]*/g);
    expect(urls.length).toBeGreaterThan(8);
    const missing = urls.filter((url) => !existsSync(url.replace(address, join(root, "tools/qf"))));
    const { functions } = JSON.parse(readFileSync(join(root, "tools/qf/functions.json"), "utf8"));
    await page.goto(functions.find(({ id }) => id === "DSFM_FIT").helpUrl);
    await page.getByRole("link", { name: "DSFM_VOL" }).first().click();
    await page.getByRole("heading", { name: "Volatility from a surface model" }).waitFor();
    expect([missing, page.problems]).toEqual([[], []]);
  });
});
