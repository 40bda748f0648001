import { copyFileSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** Tells desktop Excel where the manifest is. Returns false where there is no desktop Excel. */
export function registerManifest(manifest, { platform, home, run }) {
  const [, id] = /<Id>(.+?)<\/Id>/.exec(readFileSync(manifest, "utf8"));
  if (platform === "win32") {
    const developerAddins = String.raw`HKCU\SOFTWARE\Microsoft\Office\16.0\Wef\Developer`;
    run("reg", ["add", developerAddins, "/v", id, "/t", "REG_SZ", "/d", manifest, "/f"]);
    return true;
  }
  if (platform !== "darwin") return false;
  const folder = join(home, "Library/Containers/com.microsoft.Excel/Data/Documents/wef");
  mkdirSync(folder, { recursive: true });
  copyFileSync(manifest, join(folder, `${id}.manifest.xml`));
  return true;
}
