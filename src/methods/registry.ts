import { findName } from "../cells/names";
import { unknownWord } from "../cells/option";
import { copulas } from "./copulas";
import { credit } from "./credit";
import { densities } from "./densities";
import { distributions } from "./distributions";
import { efficiency } from "./efficiency";
import type { Loaders, Method } from "./method";
import { models } from "./models";
import { options } from "./options";
import { risk } from "./risk";
import { series } from "./series";
import { surfaces } from "./surfaces";

/** Each method is loaded on first use, so that a formula waits only for its own code. */
const loaders: Loaders = {
  ...risk,
  ...densities,
  ...options,
  ...surfaces,
  ...credit,
  ...efficiency,
  ...copulas,
  ...distributions,
  ...series,
  ...models,
};

export const METHOD_NAMES = Object.keys(loaders);

export async function loadMethod(given: string): Promise<Method> {
  const bare = String(given).replace(/^QF\./i, "");
  const name = findName(bare, METHOD_NAMES);
  if (!name) throw unknownWord("function", bare, METHOD_NAMES);
  return loaders[name]();
}

export function loadAllMethods(): Promise<Method[]> {
  return Promise.all(METHOD_NAMES.map(loadMethod));
}
