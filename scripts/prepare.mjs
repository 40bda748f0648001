// npm runs this before packing, and when it installs from git, where there is no build yet.
import { execSync } from "node:child_process";

if (!process.env.QF_SKIP_BUILD) {
  await import("./install.mjs");
  // "npm pack" prints its result on the standard output, so the build must not.
  execSync("npm run build", { cwd: new URL("..", import.meta.url), stdio: ["ignore", 2, 2] });
}
