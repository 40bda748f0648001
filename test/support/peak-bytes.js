const { existsSync, readFileSync } = require("node:fs");

/** The most memory that this process has held. On Linux, maxRSS starts at that of the parent. */
exports.peakBytes = function peakBytes() {
  const status = existsSync("/proc/self/status") ? readFileSync("/proc/self/status", "utf8") : "";
  return 1024 * (/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
};
