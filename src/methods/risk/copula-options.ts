import { choiceOption, type Settings } from "../../cells/option";
import { ARCHIMEDEAN_NAMES, type Rotation } from "../../models/copulas/archimedean";
import {
  checkDimension,
  familyOrBestOption,
  ROTATION_HELP,
  ROTATIONS,
} from "../copulas/family-option";

export const copulaOptions = {
  copula: familyOrBestOption(
    "The dependence between the assets. best tries every family and rotation, and takes the lowest AIC.",
    "t",
  ),
  rotation: choiceOption(ROTATIONS, {
    help: ROTATION_HELP,
    default: "0",
    only: { copula: ARCHIMEDEAN_NAMES },
  }),
};

export function checkCopula(
  { copula, rotation }: Settings<typeof copulaOptions>,
  assets: number,
): void {
  checkDimension("copula", copula, Number(rotation) as Rotation, assets, "assets");
}
