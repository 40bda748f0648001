import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, scratchFolder } from "../support/command";
import { shell, testInstalled } from "../support/installed";

// npm clones the last commit, installs its tools from the registry and builds, which takes minutes.
describe("the package, installed from a git URL", () => {
  const project = scratchFolder();
  beforeAll(() => {
    writeFileSync(join(project, "package.json"), "{}");
    const commit = shell(ROOT, "git rev-parse HEAD").trim();
    shell(project, `npm install --no-audit --no-fund "git+${pathToFileURL(ROOT)}#${commit}"`);
  }, 1_200_000);

  testInstalled(project);
});
