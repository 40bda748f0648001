const { existsSync } = require("node:fs");
const path = require("node:path");

const NAMES = [
  // It opens a page in half the time of the whole browser.
  "chromium-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
  "microsoft-edge",
];
const MAC = ["Google Chrome", "Microsoft Edge", "Chromium"].map(
  (app) => `/Applications/${app}.app/Contents/MacOS/${app}`,
);
const WINDOWS = ["Google/Chrome/Application/chrome.exe", "Microsoft/Edge/Application/msedge.exe"];

/** The path of Chrome, Edge or Chromium, or undefined. QF_BROWSER overrides the search. */
exports.findBrowser = function findBrowser(env = process.env) {
  const within = (folders, files) =>
    folders.filter(Boolean).flatMap((folder) => files.map((file) => path.join(folder, file)));
  const candidates = env.QF_BROWSER
    ? [env.QF_BROWSER]
    : [
        ...NAMES.flatMap((name) => within((env.PATH ?? "").split(path.delimiter), [name])),
        ...MAC,
        ...within([env.ProgramFiles, env["ProgramFiles(x86)"], env.LOCALAPPDATA], WINDOWS),
      ];
  return candidates.find(existsSync);
};
