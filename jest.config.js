module.exports = {
  roots: ["<rootDir>/test"],
  testMatch: ["**/*.test.ts"],
  transform: {
    "\\.(tsx?|mjs)$": [
      "@swc/jest",
      { jsc: { target: "es2022", parser: { syntax: "typescript", tsx: true } } },
    ],
  },
  // Without this, every call of Math goes through the sandbox, and numeric code runs 40 times slower.
  sandboxInjectedGlobals: ["Math", "Number", "Array", "Float64Array"],
  setupFilesAfterEnv: ["<rootDir>/test/support/matchers.ts"],
  globalSetup: "<rootDir>/test/support/announce-skips.js",
  testTimeout: 360_000,
  maxWorkers: 2,
};
