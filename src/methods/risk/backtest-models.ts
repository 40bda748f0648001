import { choiceOption, optionsByChoice, type Option } from "../../cells/option";
import { copulaModel } from "./copula-simulation";
import { ghadaModel } from "./var-ghada";
import { historicalModel } from "./var-historical";
import { icaModel } from "./var-ica";
import type { VarModel } from "./var-model";
import { normalModel } from "./var-normal";

/** Each is the model of the function VAR_ and its name. */
export const MODELS = {
  copula: copulaModel,
  historical: historicalModel,
  normal: normalModel,
  ghada: ghadaModel,
  ica: icaModel,
} satisfies Record<string, VarModel>;

export type ModelName = keyof typeof MODELS;

/** Their errors average out over the days, so a backtest needs fewer than a single forecast. */
const DAILY_DRAWS = 10_000;

function inBacktest(name: string, option: Option<unknown>): Option<unknown> {
  if (name === "draws")
    return { ...option, help: "The number of scenarios a day.", fallback: DAILY_DRAWS };
  if (name === "seed")
    return { ...option, help: "Starts the first day's random numbers. Each later day adds one." };
  return name === "horizon"
    ? { ...option, help: "How many rows each forecast looks ahead, and lies before the next." }
    : option;
}

export const modelOption = choiceOption(Object.keys(MODELS) as ModelName[], {
  help: "The method to test, named like its function after VAR_. It takes that function's options.",
  default: "copula",
});

export const modelOptions = optionsByChoice(
  "model",
  Object.fromEntries(
    Object.entries<VarModel>(MODELS).map(([model, { options }]) => [
      model,
      Object.fromEntries(
        Object.entries(options).map(([name, option]) => [name, inBacktest(name, option)]),
      ),
    ]),
  ),
);
