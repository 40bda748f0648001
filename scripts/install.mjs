// Installs the packages unless they already match the lock file. It may import nothing but Node.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const packagesOf = (file) => JSON.parse(readFileSync(new URL(file, root), "utf8")).packages;

function upToDate() {
  const record = "node_modules/.package-lock.json";
  if (!existsSync(new URL(record, root))) return false;
  const installed = packagesOf(record);
  return Object.entries(packagesOf("package-lock.json")).every(
    ([path, { version, optional }]) =>
      path === "" || (installed[path]?.version ?? (optional && version)) === version,
  );
}

// During "npm install -g" from git, npm passes its own flags on to this command.
const command = "npm ci --include=dev --global=false --no-audit --no-fund";
if (!upToDate())
  execSync(command, { cwd: root, stdio: "inherit", env: { ...process.env, QF_SKIP_BUILD: "1" } });
