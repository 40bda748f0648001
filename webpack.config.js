const { readdirSync, readFileSync } = require("node:fs");
const path = require("node:path");
const MetadataPlugin = require("custom-functions-metadata-plugin");
const { EsbuildPlugin } = require("esbuild-loader");
const { Compilation, sources } = require("webpack");

const at = (...parts) => path.join(__dirname, ...parts);

const signatures = readdirSync(at("functions"))
  .filter((file) => file !== "call.ts")
  .map((file) => at("functions", file));

const staticFiles = {
  "manifest.xml": "manifest.xml",
  "taskpane.html": "taskpane/taskpane.html",
  "index.html": "src/playground/index.html",
  ...Object.fromEntries(
    readdirSync(at("assets")).map((file) => [`assets/${file}`, `assets/${file}`]),
  ),
};

/** Adds the static files, and the flag that lets error cells reach our functions. */
function finishSite(compiler) {
  compiler.hooks.thisCompilation.tap("finishSite", (compilation) => {
    const stage = Compilation.PROCESS_ASSETS_STAGE_SUMMARIZE;
    compilation.hooks.processAssets.tap({ name: "finishSite", stage }, (assets) => {
      for (const [name, file] of Object.entries(staticFiles)) {
        compilation.emitAsset(name, new sources.RawSource(readFileSync(at(file))));
      }
      if (!assets["functions.json"]) return;
      const metadata = JSON.parse(assets["functions.json"].source());
      const json = JSON.stringify({ allowErrorForDataTypeAny: true, ...metadata });
      compilation.updateAsset("functions.json", new sources.RawSource(json));
    });
  });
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
    plugins: [new MetadataPlugin({ input: signatures, output: "functions.json" }), finishSite],
  },
  {
    ...common("node"),
    target: "node20",
    entry: { index: "./src/runtime/node.ts", worker: "./src/runtime/node-worker.ts" },
    output: { path: at("dist/node"), library: { type: "commonjs-static" }, clean: true },
    optimization: { minimize: false },
  },
];
