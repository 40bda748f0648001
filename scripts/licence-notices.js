const { readdirSync, readFileSync } = require("node:fs");
const { join } = require("node:path");

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), "utf8").trim());
  return [`${name} ${version} (${license ?? "see below"})`, texts.join("\n\n")];
}

/** The licences of the packages in a bundle, which must travel with their code. */
function licenceNotices(modules) {
  const folders = [...modules]
    .flatMap((module) => module.modules ?? module)
    .flatMap(
      ({ resource = "" }) =>
        /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(resource)?.[0] ?? [],
    );
  const byText = new Map();
  for (const [name, text] of [...new Set(folders)].sort().map(notice))
    byText.set(text, [...(byText.get(text) ?? []), name]);
  const own = `QF\n\n${readFileSync(join(__dirname, "../LICENSE"), "utf8").trim()}`;
  const others = [...byText].map(([text, names]) => `${names.join("\n")}\n\n${text}`.trim());
  return `${[own, ...others].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

module.exports = { licenceNotices };
