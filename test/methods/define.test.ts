import { numbersOption } from "../../src/cells/option";
import { bindCall } from "../../src/methods/call";
import { defineMethod } from "../../src/methods/define";
import { unwatched } from "../../src/numerics/job";

const method = defineMethod({
  name: "LIST",
  options: { lags: numbersOption({ help: "Lags.", default: [], otherwise: "all", most: 3 }) },
  ...{ inputs: {}, arguments: [], plain: "summary", compute: () => ({}) },
} as any);
const output = (options) => method.present(bindCall(method, [options]), {}, unwatched);

test("a list that is empty by default shows what holds without it, as an output and in the summary", () => {
  expect(output("output=lags")).toEqual([["all"]]);
  expect(output("output=summary")).toContainEqual(["lags", "all"]);
  expect(output("lags=1 5; output=lags")).toEqual([[1], [5]]);
});
