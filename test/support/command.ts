import { spawnSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const ROOT = join(__dirname, "../..");
export const QF = join(ROOT, "dist/node/qf.js");

/** A folder outside the checkout, which goes when the file's tests are done. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "qf-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command. */
export function qfIn(cwd: string, args: (string | number)[], input?: string) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [QF, ...args.map(String)], {
    ...{ cwd, input, encoding: "utf8" },
    env: { ...process.env, HOME: cwd, USERPROFILE: cwd },
  });
  return { status, stdout, stderr };
}
