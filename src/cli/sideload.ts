import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { SITE } from "./built-site";
import { localCertificate } from "./certificate";
import { onlyFlags, type Command } from "./flags";
import { page, wrapped } from "./help-text";

interface Machine {
  platform: NodeJS.Platform;
  home: string;
  run: (command: string, args: string[]) => unknown;
}

/** Trusts the authority for this user, and tells Excel of the manifest. False without desktop Excel. */
export function register(manifest: string, authority: string, machine: Machine): boolean {
  const { platform, home, run } = machine;
  const [, id = ""] = /<Id>(.+?)<\/Id>/.exec(readFileSync(manifest, "utf8")) ?? [];
  if (platform === "win32") {
    const developerAddins = String.raw`HKCU\SOFTWARE\Microsoft\Office\16.0\Wef\Developer`;
    run("certutil", ["-user", "-addstore", "Root", authority]);
    run("reg", ["add", developerAddins, "/v", id, "/t", "REG_SZ", "/d", manifest, "/f"]);
    return true;
  }
  if (platform !== "darwin") return false;
  const keychain = join(home, "Library/Keychains/login.keychain-db");
  run("security", ["add-trusted-cert", "-r", "trustRoot", "-k", keychain, authority]);
  const folder = join(home, "Library/Containers/com.microsoft.Excel/Data/Documents/wef");
  mkdirSync(folder, { recursive: true });
  copyFileSync(manifest, join(folder, `${id}.manifest.xml`));
  return true;
}

export const sideload: Command = {
  summary: 'Lets Excel on this computer load QF from "qf serve".',
  help: () =>
    page(
      "Usage: qf sideload",
      wrapped(
        "On Windows and on a Mac, trusts QF's certificate for localhost for your user, and registers the manifest with Excel. Your system may ask you to confirm. Elsewhere it trusts nothing, and prints the steps for Excel on the web.",
      ),
    ),
  async perform(args) {
    onlyFlags({}, args);
    const [home, manifest] = [homedir(), join(SITE, "manifest.xml")];
    const { authority } = await localCertificate(home);
    const run: Machine["run"] = (command, words) =>
      execFileSync(command, words, { stdio: "inherit" });
    console.log(
      register(manifest, authority, { platform: process.platform, home, run })
        ? "Keep the server running, restart Excel, and choose QF under Home > Add-ins."
        : `There is no desktop Excel for this system, and nothing was trusted. For Excel on the web, import\n${authority}\ninto your browser as an authority, then upload\n${manifest}`,
    );
  },
};
