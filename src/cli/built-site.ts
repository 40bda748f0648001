import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The command lies in dist/node, beside it. */
export const SITE = join(__dirname, "../site");

/** The address that the built manifest and the help links in functions.json name. */
export const LOCAL_ADDRESS = "https://localhost:3000/";

export function siteText(file: string): string {
  return readFileSync(join(SITE, file), "utf8");
}

/** The pane's policy, which allows all that the other pages' do. A worker obeys only a header. */
export function sitePolicy(): string {
  const [, policy = ""] =
    /"Content-Security-Policy" content="([^"]+)"/.exec(siteText("taskpane.html")) ?? [];
  return policy;
}
