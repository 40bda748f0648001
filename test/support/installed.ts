import { execSync, spawn } from "node:child_process";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { join } from "node:path";
import { ROOT } from "./command";

const PRICE = "7.965567455";

/** As from a user's own shell, without what "npm test" has set. */
export function shell(cwd: string, command: string, more = {}): string {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local)/.test(name),
  );
  const env = { ...Object.fromEntries(own), ...more };
  return execSync(command, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

function ask(client, options): Promise<any> {
  return new Promise((resolve, reject) =>
    client
      .get({ host: "127.0.0.1", agent: false, ...options }, (response) =>
        resolve(response.resume()),
      )
      .on("error", reject),
  );
}

/** Tests of the package as it lies in the node_modules of `project`. */
export function testInstalled(project: string) {
  const npx = (command: string) => shell(project, `npx --offline --no -- ${command}`);

  test("qf run reads a file, and explains a function", () => {
    writeFileSync(join(project, "strikes.csv"), "strike\n100\n");
    expect(npx("qf run BS_PRICE call 100 strikes.csv 1 0 0.2").trim()).toBe(PRICE);
    expect(npx("qf run BS_PRICE --help")).toMatch("volatility");
  });

  test("qf site writes a site with its licences", () => {
    npx("qf site --url https://qf.example/tools --out site");
    const text = (file) => readFileSync(join(project, "site", file), "utf8");
    expect(text("manifest.xml")).toMatch("https://qf.example/tools/functions.json");
    expect(text("licences.txt")).toMatch(/^plotly\.js .*Permission is hereby granted/ms);
  });

  test("evaluate runs, and its types refuse an unknown function and a missing argument", () => {
    writeFileSync(
      join(project, "use.mts"),
      `import { evaluate, type Value } from "qf-addin";
      const rows: Value[][] = await evaluate("BS_PRICE", "call", [[100]], 100, 1, 0, 0.2, null, "output=price");
      console.log(rows[0][0]);
      // @ts-expect-error
      () => evaluate("BS_PRIZE");
      // @ts-expect-error
      () => evaluate("BS_PRICE", "call", 100);`,
    );
    const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
    shell(
      project,
      `node "${tsc}" --strict --module nodenext --target es2022 --skipDefaultLibCheck use.mts`,
    );
    expect(Number(shell(project, "node use.mjs")).toPrecision(10)).toBe(PRICE);
  });

  test("qf serve serves the site and nothing else, under a certificate whose key is private", async () => {
    const command = join(project, "node_modules/qf-addin/dist/node/qf.js");
    const server = spawn(process.execPath, [command, "serve", "--port", "0"], {
      env: { ...process.env, HOME: project, USERPROFILE: project },
    });
    try {
      const said = await new Promise<string>((resolve, reject) => {
        server.stdout.once("data", (text) => resolve(String(text)));
        server.stderr.once("data", (text) => reject(new Error(String(text))));
      });
      const port = /playground: http:\/\/localhost:(\d+)/.exec(said)[1];
      const paths = ["/", "/../node/qf.js", "/%2e%2e/%2e%2e/package.json", "/..%2fnode%2fqf.js"];
      const answers = await Promise.all(paths.map((path) => ask(http, { port, path })));
      expect(answers.map(({ statusCode }) => statusCode)).toEqual([200, 404, 404, 404]);
      expect(answers[0].headers["content-security-policy"]).toMatch("default-src 'none'");
      if (process.platform === "linux") {
        const listening = readFileSync("/proc/net/tcp", "utf8");
        expect(listening).toMatch(
          `0100007F:${Number(port).toString(16).toUpperCase()} 00000000:0000 0A`,
        );
        expect(statSync(join(project, ".office-addin-dev-certs/localhost.key")).mode & 0o077).toBe(
          0,
        );
      }
      // The add-in's port is fixed, and a developer's own server may have it.
      if (said.includes("is used by another program")) return;
      const ca = readFileSync(join(project, ".office-addin-dev-certs/ca.crt"));
      const { statusCode, headers } = await ask(https, {
        ca,
        servername: "localhost",
        port: 3000,
        path: "/functions.json",
      });
      expect([statusCode, headers["access-control-allow-origin"]]).toEqual([200, "*"]);
    } finally {
      server.kill();
    }
  });
}
