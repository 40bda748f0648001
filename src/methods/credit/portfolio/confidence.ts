import { numberOption, type Option } from "../../../cells/option";
import { probabilitySlip } from "../probability";

const level = numberOption({
  help: "The confidence of the intervals. A value under 0.5 means one minus it.",
  default: 0.95,
  above: 0,
  below: 1,
  slip: probabilitySlip,
});

export const confidenceOption: Option<number> = {
  ...level,
  parse(name, cells) {
    const given = level.parse(name, cells);
    return given < 0.5 ? Number((1 - given).toFixed(15)) : given;
  },
};
