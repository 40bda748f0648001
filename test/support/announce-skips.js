const { findBrowser } = require("./find-browser");

module.exports = function announceSkips() {
  if (!findBrowser()) {
    const missing = "No Chrome, Edge or Chromium was found (QF_BROWSER may name one)";
    if (process.env.CI)
      throw new Error(`${missing}, and CI does not allow skipping the browser tests.`);
    console.warn(`\n${missing}, so the browser tests are skipped.`);
  }
  if (!process.env.QF_DATA_DIR)
    console.warn("\nQF_DATA_DIR is not set, so the tests on real data are skipped.");
};
