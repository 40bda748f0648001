import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { registerManifest } from "../../scripts/register-manifest.mjs";

const ROOT = join(__dirname, "../..");
const manifest = join(ROOT, "manifest.xml");
let home;
beforeEach(() => (home = mkdtempSync(join(tmpdir(), "qf-"))));
afterEach(() => rmSync(home, { recursive: true }));

test("the site is served on loopback, under a certificate for localhost whose key is private", () => {
  const script = `
    import { readFileSync } from "node:fs";
    import { get } from "node:https";
    import { localCertificate } from "./scripts/certificate.mjs";
    import { serveSite } from "./scripts/site-server.mjs";
    const { authority, cert, key } = await localCertificate();
    const server = await serveSite(0, { cert, key });
    const { address, port } = server.address();
    const ask = (path) => new Promise((resolve) =>
      get({ host: address, servername: "localhost", port, path, ca: readFileSync(authority), agent: false }, (response) =>
        resolve([response.resume().statusCode, response.headers["access-control-allow-origin"]])));
    console.log(JSON.stringify([address, await ask("/functions.json"), (await ask("/../../package.json"))[0]]));
    server.close();`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
    cwd: ROOT,
    env: { ...process.env, HOME: home, USERPROFILE: home },
    encoding: "utf8",
  });
  expect(JSON.parse(output.trim().split("\n").at(-1))).toEqual(["127.0.0.1", [200, "*"], 404]);
  if (process.platform !== "win32")
    expect(statSync(join(home, ".office-addin-dev-certs/localhost.key")).mode & 0o077).toBe(0);
});

test("sideloading writes a registry value on Windows, copies the manifest on a Mac, and does nothing elsewhere", () => {
  const run = jest.fn();
  expect(registerManifest(manifest, { platform: "linux", home, run })).toBe(false);
  expect([readdirSync(home), run.mock.calls]).toEqual([[], []]);
  registerManifest(manifest, { platform: "win32", home, run });
  expect(run).toHaveBeenCalledWith(
    "reg",
    expect.arrayContaining([expect.stringMatching(/^HKCU.*\\Wef\\Developer$/), manifest]),
  );
  registerManifest(manifest, { platform: "darwin", home, run });
  const folder = join(home, "Library/Containers/com.microsoft.Excel/Data/Documents/wef");
  expect(readFileSync(join(folder, readdirSync(folder)[0]))).toEqual(readFileSync(manifest));
});
