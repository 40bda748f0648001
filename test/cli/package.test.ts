import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratchFolder } from "../support/command";
import { shell, testInstalled } from "../support/installed";

describe("the packed package, installed outside the checkout", () => {
  const project = scratchFolder();
  beforeAll(() => {
    // Other tests are reading the build that is there.
    shell(ROOT, `npm pack --pack-destination "${project}"`, { QF_SKIP_BUILD: "1" });
    const [packed] = readdirSync(project);
    writeFileSync(join(project, "package.json"), "{}");
    shell(project, `npm install --offline --no-audit --no-fund --cache cache ./${packed}`);
  });

  test("it brings no other package", () => {
    const names = readdirSync(join(project, "node_modules"));
    expect(names.filter((name) => !name.startsWith("."))).toEqual(["qf-addin"]);
  });

  testInstalled(project);
});
