import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { fileURLToPath } from "node:url";
import sirv from "sirv";

const SITE = fileURLToPath(new URL("../dist/site", import.meta.url));

/** Serves the built site on loopback, over HTTPS if given a certificate. Port 0 takes a free one. */
export async function serveSite(port, certificate) {
  const files = sirv(SITE, {
    dev: true,
    etag: true,
    // Excel on the web fetches functions.json from its own origin.
    setHeaders: (response) => response.setHeader("Access-Control-Allow-Origin", "*"),
  });
  const server = certificate ? https.createServer(certificate, files) : http.createServer(files);
  await once(server.listen(port, "127.0.0.1"), "listening");
  return server;
}
