import { X509Certificate } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import certificates from "office-addin-dev-certs";

// Where office-addin-dev-certs keeps them, so that a certificate trusted for another add-in serves too.
const folder = join(homedir(), ".office-addin-dev-certs");
const [authority, certificate, key] = ["ca.crt", "localhost.crt", "localhost.key"].map((name) =>
  join(folder, name),
);

function usable() {
  if (![authority, certificate, key].every(existsSync)) return false;
  return new Date(new X509Certificate(readFileSync(certificate)).validTo) > new Date();
}

/** The localhost certificate, made anew if it is missing or expired. Changes no trust store. */
export async function localCertificate() {
  if (!usable()) {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    await certificates.generateCertificates(authority, certificate, key);
    // The package leaves the key readable by everyone.
    chmodSync(key, 0o600);
  }
  return { authority, cert: readFileSync(certificate), key: readFileSync(key) };
}
