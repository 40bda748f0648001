import { counted, shown, wrongInput } from "../../cells/cell";
import { maturitySlip, seedOption } from "../../cells/market-options";
import {
  choiceOption,
  flagOption,
  numberOption,
  required,
  type Option,
  type Settings,
} from "../../cells/option";
import {
  BARRIERS,
  isAmong,
  levelOf,
  LOOKBACKS,
  type Product,
} from "../../models/options/exotic/payoffs";
import { pathCount, type Sampling } from "../../numerics/quasi-random/path-sampler";
import { rate } from "./contract";

// The terms of a product and of its simulation, which EXOTIC_PRICE and DSFM_HEDGE share.

const DAYS = 252;
const MOST_STEPS = 20_000;
/** Paths times steps times assets and scenarios: a few minutes. */
const MOST_WORK = 3e9;

const WATCHED = [...BARRIERS, ...LOOKBACKS];

const limit = (help: string, fallback?: number): Option<number | undefined> =>
  numberOption({
    help,
    default: fallback,
    otherwise: fallback === undefined ? "none" : undefined,
    only: { product: ["cliquet"] },
    slip: (value) =>
      Math.abs(value) >= 2
        ? `would be ${shown(100 * value)}%. For ${value}%, write ${shown(value / 100)}.`
        : undefined,
  });

export interface TermOptions {
  maturity: Option<number>;
  rate: Option<number>;
  type: Option<"call" | "put">;
  strike: Option<number | undefined>;
  barrier: Option<number | undefined>;
  monitoring: Option<"discrete" | "continuous">;
  fixings: Option<number | undefined>;
  average: Option<"arithmetic" | "geometric">;
  local_floor: Option<number | undefined>;
  local_cap: Option<number | undefined>;
  global_floor: Option<number | undefined>;
  global_cap: Option<number | undefined>;
}

export function termOptions(products: readonly string[]): TermOptions {
  const except = (...left: string[]): { product: string[] } => ({
    product: products.filter((product) => !left.includes(product)),
  });
  return {
    maturity: required(numberOption({ help: "Years to expiry.", above: 0, slip: maturitySlip })),
    rate,
    type: choiceOption(["call", "put"], {
      help: "Call or put.",
      default: "call",
      only: except("cliquet"),
    }),
    strike: numberOption({
      help: "The strike.",
      otherwise: "at the money",
      min: 0,
      only: except("cliquet", "floating_lookback"),
    }),
    barrier: numberOption({
      help: "The price at which the option is knocked out or in.",
      otherwise: "none, but a barrier option needs one",
      above: 0,
      only: { product: BARRIERS },
    }),
    monitoring: choiceOption(["discrete", "continuous"], {
      help: "Whether the barrier or the extreme is watched on the fixings or all the time.",
      default: "discrete",
      only: { product: WATCHED },
    }),
    fixings: numberOption({
      help: "The number of equally spaced dates that count, the last at expiry. For a cliquet, its periods.",
      otherwise: `${DAYS} a year, or 3 for a cliquet`,
      ...{ whole: true, min: 1, max: MOST_STEPS },
      only: { product: [...WATCHED, "asian", "cliquet"], monitoring: ["discrete"] },
    }),
    average: choiceOption(["arithmetic", "geometric"], {
      help: "The Asian option's mean of the fixings.",
      default: "arithmetic",
      only: { product: ["asian"] },
    }),
    local_floor: limit("The least that a period's return counts for.", -0.08),
    local_cap: limit("The most that it counts for.", 0.08),
    global_floor: limit("The least that the cliquet pays.", 0),
    global_cap: limit("The most that it pays."),
  };
}

export const simulationOptions = {
  sampling: choiceOption(["sobol", "halton", "random"], {
    help: "Quasi-Monte Carlo with Sobol's or Halton's points, or plain Monte Carlo.",
    default: "sobol",
  }),
  bridge: flagOption({
    help: "Whether paths are built as Brownian bridges, which spends the most even coordinates on their outline.",
    default: true,
    only: { sampling: ["sobol", "halton"] },
  }),
  paths: numberOption({
    help: "The number of paths, rounded up to whole batches. Powers of two suit Sobol's points best.",
    ...{ default: 32_768, whole: true, min: 256, max: 100_000_000 },
  }),
  steps: numberOption({
    help: "The least number of time steps to expiry.",
    otherwise: `${DAYS} a year, from 100 to 2,000 in all, or one for each fixing where that is exact`,
    ...{ whole: true, min: 1, max: MOST_STEPS },
  }),
  seed: seedOption,
};

type Terms = Settings<{ [Name in keyof TermOptions]: TermOptions[Name] }> & {
  product: Product["kind"];
};

export function productOf(terms: Terms, spots: number[], weights: number[]): Product {
  const { product: kind, maturity, barrier = NaN } = terms;
  if (isAmong(BARRIERS, kind) && Number.isNaN(barrier))
    throw wrongInput("barrier", `${kind} needs one. Give it after the strike, or add "barrier=".`);
  // Some builds of Excel pass a blank as zero.
  if (terms.strike === 0 && weights.every((weight) => weight >= 0))
    throw wrongInput(
      "strike",
      "found 0, which may be a blank. Give a positive strike, or leave it out.",
    );
  const limits = (scope: "local" | "global"): [number, number] => {
    const [floor = -Infinity, cap = Infinity] = [terms[`${scope}_floor`], terms[`${scope}_cap`]];
    if (floor <= cap) return [floor, cap];
    throw wrongInput(
      `${scope}_cap`,
      `${shown(cap)} lies below the floor of ${shown(floor)}. Change one of them.`,
    );
  };
  const continuous = terms.monitoring === "continuous";
  const daily = kind === "asian" || (isAmong(WATCHED, kind) && !continuous);
  const usual = daily ? Math.max(Math.round(DAYS * maturity), 1) : kind === "cliquet" ? 3 : 1;
  return {
    ...{ kind, barrier, continuous, weights, local: limits("local"), global: limits("global") },
    type: terms.type === "call" ? 1 : -1,
    strike: terms.strike ?? levelOf({ kind, weights }, spots),
    fixings: terms.fixings ?? usual,
    geometric: terms.average === "geometric",
  };
}

/** A multiple of the fixings. `walks` is the number of assets in all scenarios. */
export function stepsFor(
  { fixings }: Product,
  settings: Sampling & { maturity: number; steps: number | undefined },
  exact: boolean,
  walks: number,
): number {
  const usual = exact ? 1 : Math.min(Math.max(Math.round(DAYS * settings.maturity), 100), 2000);
  const steps = fixings * Math.ceil((settings.steps ?? usual) / fixings);
  const paths = pathCount(settings);
  if (paths * (steps + 4) * walks <= MOST_WORK) return steps;
  throw wrongInput(
    "paths",
    `${counted(paths, "path")} of ${counted(steps, "step")} are too many here; the limit is ${counted(Math.floor(MOST_WORK / (steps + 4) / walks), "path")}. Lower "paths=" or "steps=".`,
  );
}

export function isBreached({ kind, barrier }: Product, spot: number): boolean {
  return isAmong(BARRIERS, kind) && (kind.startsWith("up") ? spot >= barrier : spot <= barrier);
}

export function fewPayingWarning(paying: number): string[] {
  if (paying >= 200) return [];
  return [
    `Only ${counted(paying, "path")} paid, too few to trust the standard error. Raise "paths=".`,
  ];
}
