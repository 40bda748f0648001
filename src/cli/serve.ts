import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import type { AddressInfo } from "node:net";
import { homedir } from "node:os";
import { join } from "node:path";
import sirv from "sirv";
import { LOCAL_ADDRESS, SITE, sitePolicy } from "./built-site";
import { localCertificate, type LocalCertificate } from "./certificate";
import { onlyFlags, type Command } from "./flags";
import { flagList, page, wrapped } from "./help-text";
import { UsageError } from "./usage-error";

const ADDIN_PORT = Number(new URL(LOCAL_ADDRESS).port);
const PLAYGROUND_PORT = 3001;
const FLAGS = {
  port: {
    value: "N",
    help: `The playground's port; 0 takes a free one. Default: ${PLAYGROUND_PORT}, or a free one if that is taken.`,
  },
};

/** The port on which the built site is now served, or undefined if the one asked for is taken. */
async function listen(port: number, secure?: LocalCertificate): Promise<number | undefined> {
  const policy = sitePolicy();
  const files = sirv(SITE, {
    dev: true,
    etag: true,
    setHeaders(response) {
      // Excel on the web fetches functions.json from its own origin.
      response.setHeader("Access-Control-Allow-Origin", "*");
      response.setHeader("Content-Security-Policy", policy);
    },
  });
  const server = secure ? https.createServer(secure, files) : http.createServer(files);
  try {
    await once(server.listen(port, "127.0.0.1"), "listening");
    return (server.address() as AddressInfo).port;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EADDRINUSE") return undefined;
    throw error;
  }
}

async function playgroundPort(wanted: string | undefined): Promise<number> {
  if (wanted !== undefined && !(/^\d+$/.test(wanted) && Number(wanted) < 65_536))
    throw new UsageError(`--port must be a whole number up to 65535, not "${wanted}".`);
  const port =
    wanted === undefined
      ? ((await listen(PLAYGROUND_PORT)) ?? (await listen(0)))
      : await listen(Number(wanted));
  if (port === undefined) throw new Error(`Port ${wanted} is used by another program.`);
  return port;
}

async function serveAddin(): Promise<string> {
  if ((await listen(ADDIN_PORT, await localCertificate(homedir()))) === undefined)
    throw new Error(`its port, ${ADDIN_PORT}, is used by another program.`);
  const sideload = process.env.npm_lifecycle_event === "start" ? "npm run sideload" : "qf sideload";
  return `In Excel (served at ${LOCAL_ADDRESS}):
  Windows, Mac  Run "${sideload}" in a second terminal and restart Excel.
                Then choose QF under Home > Add-ins.
  Web           Run "${sideload}" to trust the certificate. Then choose
                Home > Add-ins > More Add-ins > My Add-ins > Upload My Add-in, and pick
                ${join(SITE, "manifest.xml")}`;
}

export const serve: Command = {
  summary: "Serves the playground and the add-in on this computer.",
  help: () =>
    page(
      "Usage: qf serve [--port N]",
      wrapped(
        `Serves the playground over HTTP, and the add-in at ${LOCAL_ADDRESS}, to this computer only. It makes a certificate for localhost in ~/.office-addin-dev-certs if there is no valid one, and trusts nothing.`,
      ),
      flagList(FLAGS),
    ),
  async perform(args) {
    // The playground needs no certificate, so it runs whatever becomes of the add-in.
    const port = await playgroundPort(onlyFlags(FLAGS, args).port);
    const excel = await serveAddin().catch(
      (error: Error) => `Excel cannot load QF now: ${error.message}`,
    );
    console.log(page(`QF playground: http://localhost:${port}/`, excel, "Press Ctrl+C to stop."));
  },
};
