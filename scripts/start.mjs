import { fileURLToPath } from "node:url";
import { localCertificate } from "./certificate.mjs";
import { serveSite } from "./site-server.mjs";

// The manifest names this port. The playground needs no certificate, so it is served over HTTP too.
const ADDIN_PORT = 3000;
const PLAYGROUND_PORT = 3001;

const inUse = (error) => {
  if (error.code !== "EADDRINUSE") throw error;
};

const { cert, key } = await localCertificate();
const addin = await serveSite(ADDIN_PORT, { cert, key }).catch(inUse);
const playground = (await serveSite(PLAYGROUND_PORT).catch(inUse)) ?? (await serveSite(0));

const excel = `In Excel (served at https://localhost:${ADDIN_PORT}):
  Windows, Mac  Run "npm run sideload" in a second terminal and restart Excel.
                Then choose QF under Home > Add-ins.
  Web           Run "npm run sideload" to trust the certificate. Then choose
                Home > Add-ins > More Add-ins > My Add-ins > Upload My Add-in, and pick
                ${fileURLToPath(new URL("../manifest.xml", import.meta.url))}`;
const blocked = `Excel cannot load QF now: its port, ${ADDIN_PORT}, is used by another program.`;

console.log(`
QF playground: http://localhost:${playground.address().port}/

${addin ? excel : blocked}

Press Ctrl+C to stop.`);
