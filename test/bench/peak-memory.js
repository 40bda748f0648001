// Loaded before a command, to print its peak memory and its processor time when it ends.
const { peakBytes } = require("../support/peak-bytes");

process.on("exit", () => {
  const { userCPUTime, systemCPUTime } = process.resourceUsage();
  console.log(JSON.stringify({ bytes: peakBytes(), cpu: (userCPUTime + systemCPUTime) / 1e6 }));
});
