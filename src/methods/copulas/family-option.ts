import { notAvailable, shown, textOf, wrongInput, type Cell, type Value } from "../../cells/cell";
import { nameKey } from "../../cells/names";
import { choiceOption, type Option } from "../../cells/option";
import { ARCHIMEDEAN, ARCHIMEDEAN_NAMES, type Rotation } from "../../models/copulas/archimedean";
import { COPULA_FAMILIES, type CopulaFamily } from "../../models/copulas/copula";
import { MOST_WITH_ALTERNATING_TERMS } from "../../models/copulas/family";

const OTHER_NAMES = new Map<string, CopulaFamily>([
  ["normal", "gaussian"],
  ["gauss", "gaussian"],
  ["student", "t"],
  ["studentt", "t"],
  ["alimikhailhaq", "amh"],
  ["gumbelhougaard", "gumbel"],
]);

/** Turns Nelsen's number, or another usual name, into the name that QF uses. */
function familyName(option: string, cell: Cell): Cell {
  const number = /^(?:nelsen[\s_-]*)?(\d+)$/i.exec(textOf(cell))?.[1];
  if (number === undefined) return OTHER_NAMES.get(nameKey(textOf(cell))) ?? cell;
  const family = ARCHIMEDEAN_NAMES.find((name) => ARCHIMEDEAN[name].number === Number(number));
  if (family) return family;
  throw wrongInput(option, `${shown(cell)} is not offered. Nelsen's numbers are 1 to 16, and 21.`);
}

function withOtherNames<T>(option: Option<T>): Option<T> {
  return {
    ...option,
    takes: `${option.takes}; or Nelsen's number, 1 to 16 or 21`,
    parse: (name, cells) =>
      option.parse(
        name,
        cells.map((cell) => familyName(name, cell)),
      ),
  };
}

export const familyOption = withOtherNames(
  choiceOption(COPULA_FAMILIES, { help: "The family of copulas." }),
);

export function familyOrBestOption(
  help: string,
  fallback: CopulaFamily | "best",
): Option<CopulaFamily | "best"> {
  return withOtherNames(choiceOption([...COPULA_FAMILIES, "best"], { help, default: fallback }));
}

export const ROTATIONS = ["0", "90", "180", "270"] as const;
export const ROTATION_HELP =
  "Degrees. 180 swaps the tails (the survival copula). Of two variables, 90 reflects the first and 270 the second.";

/** Refuses a family or a rotation that cannot join this many variables, which are called `noun`. */
export function checkDimension(
  option: string,
  family: CopulaFamily | "best",
  rotation: Rotation,
  dimension: number,
  noun: string,
): void {
  if (rotation % 180 && dimension !== 2) {
    throw wrongInput(
      "rotation",
      `${rotation} needs exactly 2 ${noun}, but there are ${dimension}. Use 0 or 180.`,
    );
  }
  if (family === "t" || family === "gaussian" || family === "best" || dimension < 3) return;
  const { range } = ARCHIMEDEAN[family];
  if (range(dimension)) return;
  throw wrongInput(
    option,
    `${family} joins at most ${range(3) ? MOST_WITH_ALTERNATING_TERMS : 2} ${noun}, but there are ${dimension}. Choose another family, such as t, clayton or gumbel.`,
  );
}

/** A log likelihood or an AIC, where there is one. */
export function ifLikely(value: number): Value {
  if (Number.isFinite(value)) return value;
  return notAvailable(
    "The copula puts mass on a curve, or an observation lies outside its support.",
  );
}
