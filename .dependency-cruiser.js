/** Each layer, with the only layers that it may import. */
const base = ["src/methods", "src/cells", "src/numerics"];
const layers = {
  "src/numerics": [],
  "src/models": ["src/numerics"],
  "src/cells": ["src/numerics"],
  "src/methods": ["src/models", "src/cells", "src/numerics"],
  "src/runtime": base,
  "src/workbook": ["src/runtime", ...base],
  functions: ["src/runtime", ...base],
  taskpane: ["src/workbook", "src/runtime", ...base],
  "src/files": ["src/workbook", ...base],
  "src/playground": ["taskpane", "src/files", "src/workbook", "src/runtime", ...base],
  "src/cli": ["src/files", "src/workbook", "src/runtime", ...base],
};

module.exports = {
  forbidden: [
    ...Object.entries(layers).map(([layer, allowed]) => ({
      name: `layer-${layer.replace("src/", "")}`,
      severity: "error",
      from: { path: `^${layer}/` },
      to: {
        path: "^(src|functions|taskpane|test|scripts)/",
        pathNot: `^(${[layer, ...allowed].join("|")})/`,
      },
    })),
    { name: "no-cycles", severity: "error", from: {}, to: { circular: true } },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
  },
};
