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

if (!upToDate())
  execSync("npm ci --include=dev --no-audit --no-fund", { cwd: root, stdio: "inherit" });
