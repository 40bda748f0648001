const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const path = require("node:path");
const { pathToFileURL } = require("node:url");

/** The path of LibreOffice, or undefined. */
function findLibreOffice(env = process.env) {
  return [
    ...(env.PATH ?? "").split(path.delimiter).map((folder) => path.join(folder, "soffice")),
    "/Applications/LibreOffice.app/Contents/MacOS/soffice",
    path.join(env.ProgramFiles ?? "", "LibreOffice/program/soffice.exe"),
  ].find(fs.existsSync);
}

/** Left to itself, it would show the values that a file brings. */
const ALWAYS_RECALCULATE = `<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
  <item oor:path="/org.openoffice.Office.Calc/Formula/Load">
    <prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
  </item>
</oor:items>`;

/** The bytes of each .xlsx file after LibreOffice has opened, recalculated and saved it. */
function recalculated(...books) {
  const folder = fs.mkdtempSync(path.join(tmpdir(), "qf-"));
  const at = (...parts) => path.join(folder, ...parts);
  try {
    fs.mkdirSync(at("profile/user"), { recursive: true });
    fs.writeFileSync(at("profile/user/registrymodifications.xcu"), ALWAYS_RECALCULATE);
    const files = books.map((_, i) => `${i}.xlsx`);
    books.forEach((bytes, i) => fs.writeFileSync(at(files[i]), bytes));
    const profile = `-env:UserInstallation=${pathToFileURL(at("profile"))}`;
    const args = [profile, "--headless", "--convert-to", "xlsx", "--outdir", "out", ...files];
    execFileSync(findLibreOffice(), args, { cwd: folder, stdio: "ignore", timeout: 100_000 });
    return files.map((file) => fs.readFileSync(at("out", file)));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

module.exports = { findLibreOffice, recalculated };
