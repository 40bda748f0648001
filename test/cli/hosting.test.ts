import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { localCertificate } from "../../src/cli/certificate";
import { register } from "../../src/cli/sideload";
import { qfIn, ROOT, scratchFolder } from "../support/command";

const home = scratchFolder();
const site = (url, out) => qfIn(home, ["site", "--url", url, "--out", out]);

test("a site's manifest names its address, and an update keeps the earlier code", () => {
  expect(site("https://one.example", "site").status).toBe(0);
  writeFileSync(join(home, "site/code/earlier.js"), "");
  expect(site("https://two.example/R&D tools/$&", "site").status).toBe(0);
  const manifest = readFileSync(join(home, "site/manifest.xml"), "utf8");
  const folders = [...manifest.matchAll(/"(https:[^"]*?)(?:assets\/)?[^"/]*"/g)].map(
    ([, url]) => url,
  );
  expect(new Set(folders)).toEqual(new Set(["https://two.example/R&amp;D%20tools/$&amp;/"]));
  expect(manifest).toMatch(/<Version>1(\.\d+){3}</);
  expect(readdirSync(join(home, "site/code"))).toContain("earlier.js");
});

test("it refuses an address that Excel would not load, and a folder with other files", () => {
  mkdirSync(join(home, "mine"));
  writeFileSync(join(home, "mine/index.html"), "mine");
  const answers = [
    site("http://one.example", "new"),
    site("https://one.example/?v=1", "new"),
    site("https://one.example", "mine"),
  ];
  expect(answers.map(({ status, stderr }) => [status, stderr])).toEqual([
    [2, expect.stringContaining("begins with https://")],
    [2, expect.stringContaining("without a page, a query")],
    [2, expect.stringContaining("holds other files")],
  ]);
  expect(readdirSync(join(home, "mine"))).toEqual(["index.html"]);
});

test("the certificate is kept while it is valid, and made anew once it has expired", async () => {
  const { cert } = await localCertificate(home);
  expect((await localCertificate(home)).cert).toEqual(cert);
  const clock = jest.spyOn(Date, "now").mockReturnValue(Date.now() + 366 * 86_400_000);
  expect((await localCertificate(home)).cert).not.toEqual(cert);
  clock.mockRestore();
});

test("sideloading trusts and registers on Windows and on a Mac, and does nothing elsewhere", () => {
  const manifest = join(ROOT, "manifest.xml");
  const commandsOn = (platform) => {
    const run = jest.fn();
    return [
      register(manifest, "ca.crt", { platform, home, run }),
      ...run.mock.calls.map((call) => call.flat().join(" ")),
    ];
  };
  expect(commandsOn("linux")).toEqual([false]);
  expect(commandsOn("win32")).toEqual([
    true,
    "certutil -user -addstore Root ca.crt",
    expect.stringMatching(/^reg add HKCU.*\\Wef\\Developer .*manifest\.xml/),
  ]);
  expect(commandsOn("darwin")).toEqual([
    true,
    expect.stringMatching(/^security add-trusted-cert .* ca\.crt$/),
  ]);
  const folder = join(home, "Library/Containers/com.microsoft.Excel/Data/Documents/wef");
  expect(readFileSync(join(folder, readdirSync(folder)[0]))).toEqual(readFileSync(manifest));
});
