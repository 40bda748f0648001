// Loaded before a command, to print its peak memory and its processor time when it ends.
process.on("exit", () => {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  console.log(JSON.stringify({ bytes: 1024 * maxRSS, cpu: (userCPUTime + systemCPUTime) / 1e6 }));
});
