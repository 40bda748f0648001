// One fit in a process of its own. Prints its peak memory, and the longest that its thread was held.
const { readFileSync } = require("node:fs");
const { monitorEventLoopDelay } = require("node:perf_hooks");
const { evaluate } = require("../../dist/node/index.js");
const { peakBytes } = require("../support/peak-bytes");

const numbers = new Float64Array(readFileSync(process.argv[2]).buffer);
const rows = [["date", "moneyness", "maturity", "iv"]];
for (let at = 0; at < numbers.length; at += 4)
  rows.push([numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]]);

const delay = monitorEventLoopDelay();
delay.enable();
setTimeout(async () => {
  await evaluate("DSFM_FIT", rows);
  await evaluate("DSFM_FIT", rows, "output=summary");
  console.log(JSON.stringify({ bytes: peakBytes(), held: delay.max / 1e9 }));
}, 50);
