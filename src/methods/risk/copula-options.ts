import { wrongInput } from "../../cells/cell";
import { choiceOption, type Settings } from "../../cells/option";
import { COPULA_FAMILIES } from "../../models/copulas/copula";

export const copulaOptions = {
  copula: choiceOption([...COPULA_FAMILIES, "best"], {
    help: "The dependence between the assets. best tries every family and rotation, and takes the lowest AIC.",
    default: "t",
  }),
  rotation: choiceOption(["0", "90", "180", "270"], {
    help: "Degrees. 180 swaps the tails (the survival copula). For two assets, 90 reflects the first and 270 the second.",
    default: "0",
    only: { copula: ["clayton", "gumbel", "frank"] },
  }),
};

export function checkCopula({ rotation }: Settings<typeof copulaOptions>, assets: number): void {
  if ((rotation === "90" || rotation === "270") && assets !== 2) {
    throw wrongInput(
      "rotation",
      `${rotation} needs exactly 2 assets, but there are ${assets}. Use 0 or 180.`,
    );
  }
}
