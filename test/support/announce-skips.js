const { findBrowser } = require("./find-browser");
const { findLibreOffice } = require("./libreoffice");

module.exports = function announceSkips() {
  if (!findBrowser()) {
    const missing = "No Chrome, Edge or Chromium was found (QF_BROWSER may name one)";
    if (process.env.CI)
      throw new Error(`${missing}, and CI does not allow skipping the browser tests.`);
    console.warn(`\n${missing}, so the browser tests are skipped.`);
  }
  if (!findLibreOffice()) {
    if (process.env.CI)
      throw new Error("LibreOffice was not found, and CI does not allow skipping its tests.");
    console.warn("\nLibreOffice was not found, so no frozen workbook is recalculated with it.");
  }
  if (!process.env.QF_DATA_DIR)
    console.warn("\nQF_DATA_DIR is not set, so the tests on real data are skipped.");
};
