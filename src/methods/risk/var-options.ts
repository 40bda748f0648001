import { counted, wrongInput } from "../../cells/cell";
import { choiceOption, numberOption, type Option } from "../../cells/option";

// The options that mean the same in every value at risk from prices.

const FEWEST_IN_TAIL = 10;

export const lambdaOption = numberOption({
  help: "The decay of the EWMA.",
  default: 0.94,
  min: 0.5,
  below: 1,
  only: { volatility: ["ewma"] },
});

/** For the given choices of `volatility`. */
export function warmUpOption(filters: readonly string[]): Option<number> {
  return numberOption({
    help: "How many returns before the window the volatility also uses, as far as the data has them.",
    default: 0,
    whole: true,
    min: 0,
    only: { volatility: filters },
  });
}

export const meanOption = choiceOption(["fitted", "zero"], {
  help: "Whether log returns keep their fitted mean.",
  default: "fitted",
});

export function horizonOption(help: string): Option<number> {
  return numberOption({ help, default: 1, whole: true, min: 1, max: 2600 });
}

export const drawsOption = numberOption({
  help: "The number of scenarios.",
  default: 100_000,
  whole: true,
  min: 100,
  max: 10_000_000,
});

/** The fewest scenarios that leave `inTail` beyond every level. */
export function scenariosNeeded(levels: number[], inTail: number): number {
  return Math.ceil(inTail / (1 - Math.max(...levels)) - 1e-6);
}

export function checkDraws(draws: number, levels: number[]): void {
  const needed = scenariosNeeded(levels, FEWEST_IN_TAIL);
  if (draws >= needed) return;
  throw wrongInput(
    "draws",
    `${counted(draws, "draw")} leave under ${FEWEST_IN_TAIL} beyond the level ${Math.max(...levels)}. Add "draws=${needed}" or more.`,
  );
}
