import { execFileSync } from "node:child_process";
import { homedir } from "node:os";
import { fileURLToPath } from "node:url";
import certificates from "office-addin-dev-certs";
import { localCertificate } from "./certificate.mjs";
import { registerManifest } from "./register-manifest.mjs";

const manifest = fileURLToPath(new URL("../manifest.xml", import.meta.url));
const { authority } = await localCertificate();

if (process.platform === "win32" || process.platform === "darwin") {
  console.log(
    "Trusting the development certificate for localhost. Your system may ask you to confirm.",
  );
  await certificates.installCaCertificate(authority);
}
const registered = registerManifest(manifest, {
  platform: process.platform,
  home: homedir(),
  run: execFileSync,
});
console.log(
  registered
    ? 'Keep "npm start" running, restart Excel, and choose QF under Home > Add-ins.'
    : `There is no desktop Excel for this system, and nothing was trusted. For Excel on the web, import\n${authority}\ninto your browser as an authority, then upload\n${manifest}`,
);
