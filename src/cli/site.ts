import { cpSync, existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import project from "../../package.json";
import { escaped } from "../files/xlsx/xml";
import { LOCAL_ADDRESS, SITE, sitePolicy, siteText } from "./built-site";
import { onlyFlags, type Command } from "./flags";
import { flagList, page, wrapped } from "./help-text";
import { UsageError } from "./usage-error";

const USAGE = "qf site --url https://HOST/FOLDER --out DIR";
const FLAGS = {
  url: { value: "URL", help: "The HTTPS address at which the folder will be served." },
  out: {
    value: "DIR",
    short: "o",
    help: "A new or empty folder, or one that holds an earlier QF site.",
  },
};

function folderAddress(given: string): URL {
  const url = URL.canParse(given) ? new URL(given) : undefined;
  if (url?.protocol !== "https:")
    throw new UsageError(
      `--url: Excel loads add-ins only from an address that begins with https://, not "${given}".`,
    );
  if (url.username || url.password || /[?#]|\.html?$/.test(url.href))
    throw new UsageError(
      "--url: give the address of the folder, without a page, a query or a password.",
    );
  url.pathname = url.pathname.replace(/\/*$/, "/");
  return url;
}

function refuseOtherContent(folder: string): void {
  if (`${folder}${sep}`.startsWith(`${SITE}${sep}`))
    throw new UsageError("--out: that is QF's own copy of the site. Name another folder.");
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) throw new UsageError(`--out: ${folder} is not a folder.`);
  const files = readdirSync(folder).filter((name) => !name.startsWith("."));
  const earlier = existsSync(join(folder, "assets/icon.svg")) && files.includes("install.html");
  if (files.length > 0 && !(earlier && files.includes("functions.json")))
    throw new UsageError(`--out: ${folder} holds other files. Name a new or empty folder.`);
}

function manifestFor({ href }: URL): string {
  // Office takes an update only with a higher version, and none below 1.
  const version = `1.${project.version.replace(/[-+].*/, "")}`;
  return siteText("manifest.xml")
    .replaceAll(LOCAL_ADDRESS, () => escaped(href))
    .replace(/(?<=<Version>)[^<]+/, version);
}

export const site: Command = {
  summary: "Writes the add-in as a static site, for any HTTPS host.",
  help: () =>
    page(
      `Usage: ${USAGE}`,
      wrapped(
        "Writes the add-in with its help pages, the playground, a manifest for that address and a page on how to install. Over an earlier site it leaves that site's code in place, since Excel may ask for it for another day.",
      ),
      flagList(FLAGS),
    ),
  perform(args) {
    const { url, out } = onlyFlags(FLAGS, args);
    if (!url || !out) throw new UsageError(`both flags are needed: ${USAGE}`);
    const [address, folder] = [folderAddress(url), resolve(out)];
    refuseOtherContent(folder);
    cpSync(SITE, folder, { recursive: true });
    writeFileSync(join(folder, "manifest.xml"), manifestFor(address));
    // The help links. An address has no character that JSON would have to escape.
    writeFileSync(
      join(folder, "functions.json"),
      siteText("functions.json").replaceAll(LOCAL_ADDRESS, () => address.href),
    );
    writeFileSync(
      join(folder, "_headers"),
      `${address.pathname}*\n  Access-Control-Allow-Origin: *\n  Content-Security-Policy: ${sitePolicy()}\n`,
    );
    console.log(`Wrote ${folder}. Serve it at ${address.href} with the two headers in its file _headers.

  How to install  ${address.href}install.html
  Manifest        ${address.href}manifest.xml
  Functions       ${address.href}help/index.html
  Playground      ${address.href}`);
    return Promise.resolve();
  },
};
