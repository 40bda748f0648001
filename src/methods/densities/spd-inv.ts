import { shown, wrongInput } from "../../cells/cell";
import { numberOption, required } from "../../cells/option";
import { quantileAt } from "../../models/densities/density-table";
import { NoAnswer } from "../../numerics/failure";
import { defineCellwise } from "../cellwise";
import { densityInput, densityOptions, roughly } from "./density-input";

export const spdInv = defineCellwise({
  name: "SPD_INV",
  title: "Quantile of a density",
  group: "Read densities from options",
  keywords: "inverse percentile implied range corridor probability",
  details: [
    "The price that the underlying ends below with a given probability, under a density such as SPD returns. These are the market's risk-neutral probabilities, not a forecast.",
    "A whole table whose mass is not quite one is scaled to one. Where a negative density makes the cdf reach the probability more than once, the lowest price is returned.",
  ],
  literature: [],
  data: { name: "density", ...densityInput },
  arguments: {
    probability: required(
      numberOption({
        help: "The probability of ending below the result.",
        above: 0,
        below: 1,
        slip: (p) =>
          p > 1 && p < 100 ? `is not a probability. Write ${shown(p / 100)} or ${p}%.` : undefined,
      }),
    ),
  },
  options: densityOptions,
  values: {
    quantile: {
      help: "The price of the underlying.",
      value({ probability }, table) {
        const { cdf, cutBelow, cutAbove, hasCdf } = table;
        if (cutBelow && !hasCdf) {
          throw wrongInput(
            "density",
            "the mass below its first strike is not known. Select the whole table, or include its cdf.",
          );
        }
        const [lowest, highest] = [cdf[0], cdf[cdf.length - 1]];
        const sought = cutAbove ? probability : probability * highest;
        if (sought >= lowest && sought <= highest) return quantileAt(table, sought);
        throw new NoAnswer(
          `probability: ${shown(probability)} is beyond the table, whose cdf runs from ${roughly(lowest)} to ${roughly(highest)}.`,
        );
      },
    },
  },
  example: {
    note: "Quantiles of the density of simulated three-month options.",
    arguments: () => ({
      density: { from: "SPD" },
      probability: [[0.01], [0.05], [0.25], [0.5], [0.75], [0.95], [0.99]],
    }),
  },
});
