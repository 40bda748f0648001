const { execFileSync } = require("node:child_process");
const { readdirSync, readFileSync } = require("node:fs");
const path = require("node:path");
const MetadataPlugin = require("custom-functions-metadata-plugin");
const { EsbuildPlugin } = require("esbuild-loader");
const { BannerPlugin, Compilation, sources } = require("webpack");
const { licenceNotices } = require("./scripts/licence-notices");
const { packageTypes } = require("./scripts/package-types");
const { withPolicy } = require("./scripts/site-policy");

const at = (...parts) => path.join(__dirname, ...parts);

const signatures = readdirSync(at("functions"))
  .filter((file) => file !== "call.ts")
  .map((file) => at("functions", file));

const staticFiles = {
  "manifest.xml": "manifest.xml",
  "taskpane.html": "taskpane/taskpane.html",
  "index.html": "src/playground/index.html",
  "install.html": "src/cli/install.html",
  ...Object.fromEntries(
    readdirSync(at("assets")).map((file) => [`assets/${file}`, `assets/${file}`]),
  ),
};

/** A plugin that adds files, or replaces them. `make` returns their contents by name. */
const emitting = (make) => (compiler) =>
  compiler.hooks.thisCompilation.tap("emitting", (compilation) => {
    const stage = Compilation.PROCESS_ASSETS_STAGE_SUMMARIZE;
    compilation.hooks.processAssets.tap({ name: "emitting", stage }, (assets) => {
      const files = { ...make(assets), "licences.txt": licenceNotices(compilation.modules) };
      for (const [name, content] of Object.entries(files))
        compilation[assets[name] ? "updateAsset" : "emitAsset"](
          name,
          new sources.RawSource(content),
        );
    });
  });

/** The help pages, and functions.json with its links to them. They need the declarations, in TypeScript. */
function helpFiles(metadata) {
  const script = [require.resolve("tsx/cli"), at("scripts/print-help-files.ts")];
  const input = JSON.stringify(metadata);
  return JSON.parse(execFileSync(process.execPath, script, { input, maxBuffer: Infinity }));
}

function siteFiles(assets) {
  const metadata = JSON.parse(assets["functions.json"]?.source() ?? '{"functions":[]}');
  const files = [
    ...Object.entries(staticFiles).map(([name, file]) => [name, readFileSync(at(file))]),
    // The flag lets error cells reach our functions.
    ...Object.entries(helpFiles({ allowErrorForDataTypeAny: true, ...metadata })),
  ];
  return Object.fromEntries(
    files.map(([name, content]) => [
      name,
      name.endsWith(".html") ? withPolicy(String(content)) : content,
    ]),
  );
}

function nodeFiles() {
  const { functions } = JSON.parse(readFileSync(at("dist/site/functions.json"), "utf8"));
  return { "index.d.ts": packageTypes(functions) };
}

const common = (name) => ({
  name,
  mode: "production",
  context: __dirname,
  performance: false,
  stats: "errors-warnings",
  cache: {
    type: "filesystem",
    cacheDirectory: at(".cache/webpack"),
    buildDependencies: { config: [__filename] },
  },
  resolve: { extensions: [".ts", ".tsx", ".js"] },
  module: {
    rules: [
      { test: /\.tsx?$/, loader: "esbuild-loader", options: { target: "es2022" } },
      { test: /\.css$/, use: ["style-loader", "css-loader"] },
    ],
  },
});

module.exports = [
  {
    ...common("site"),
    entry: {
      functions: signatures,
      // One runtime and one cache serve the formulas and the pane.
      taskpane: { import: "./taskpane/index.ts", dependOn: "functions" },
      playground: "./src/playground/index.ts",
    },
    output: { path: at("dist/site"), chunkFilename: "code/[name].[contenthash:8].js", clean: true },
    optimization: { minimizer: [new EsbuildPlugin({ target: "es2022" })] },
    plugins: [
      new MetadataPlugin({ input: signatures, output: "functions.json" }),
      emitting(siteFiles),
    ],
  },
  {
    ...common("node"),
    target: "node20",
    dependencies: ["site"],
    entry: {
      index: "./src/runtime/node.ts",
      worker: "./src/runtime/node-worker.ts",
      qf: "./src/cli/main.ts",
    },
    output: { path: at("dist/node"), library: { type: "commonjs-static" }, clean: true },
    optimization: { minimize: false },
    plugins: [
      new BannerPlugin({ banner: "#!/usr/bin/env node", raw: true, test: /^qf\.js$/ }),
      emitting(nodeFiles),
    ],
  },
];
