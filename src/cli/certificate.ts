import { X509Certificate } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export interface LocalCertificate {
  /** The file of the authority that signed it, which is what gets trusted. */
  authority: string;
  cert: Buffer;
  key: Buffer;
}

// The certificate is that of office-addin-dev-certs, so one trusted for another add-in serves too.
// The package itself is not used: it brings telemetry, and cannot replace an expired certificate.
const FOLDER = ".office-addin-dev-certs";
const ORGANISATION = "Developer CA for Microsoft Office Add-ins";
const DAYS = 365;
const DAY_MS = 86_400_000;

function lastsAnotherDay(file: string): boolean {
  try {
    return Date.parse(new X509Certificate(readFileSync(file)).validTo) > Date.now() + DAY_MS;
  } catch {
    return false;
  }
}

/** The certificate for localhost, made anew if it is missing or expired. Changes no trust store. */
export async function localCertificate(home: string): Promise<LocalCertificate> {
  const folder = join(home, FOLDER);
  const [authority, cert, key] = ["ca.crt", "localhost.crt", "localhost.key"].map((name) =>
    join(folder, name),
  );
  if (!(existsSync(key) && [authority, cert].every(lastsAnotherDay))) {
    const { createCA, createCert } = await import("mkcert");
    const place = { countryCode: "US", state: "Local", locality: "Local" };
    const ca = await createCA({ organization: ORGANISATION, ...place, validity: DAYS });
    const made = await createCert({ ca, domains: ["localhost", "127.0.0.1"], validity: DAYS });
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    rmSync(key, { force: true });
    // The authority's own key is never stored, so trusting it vouches for no other site.
    writeFileSync(authority, ca.cert);
    writeFileSync(cert, made.cert);
    writeFileSync(key, made.key, { mode: 0o600 });
  }
  return { authority, cert: readFileSync(cert), key: readFileSync(key) };
}
