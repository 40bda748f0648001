import type { Quirks } from "../../support/quirks";

export const quirks: Record<string, Quirks> = {
  // One call and its put give a forward, which for equal prices is their strike.
  IMPLIED_FORWARD: { takesOneRow: true, ofConstant: ([, row]) => row[1] === 5 },
  // The spot counts only where there are no puts to give the forward.
  CHAIN_CHECK: { probes: { spot: { data: (chain) => chain.map((row) => row.slice(0, 3)) } } },
  IMPLIED_TREE: { probes: { steps: { values: [3] } } },
};
