import { counted, shown, wrongInput } from "../../cells/cell";
import type { Chain } from "../../cells/chain";
import { splitExpiries } from "../../cells/chain-expiry";
import { maturitySlip } from "../../cells/market-options";
import {
  choiceOption,
  numberOption,
  numbersOption,
  type NumberRule,
  type Option,
  type Settings,
} from "../../cells/option";
import type { Objective } from "../../models/options/calibration";
import {
  plainWeights,
  targetsOf,
  volumeWeights,
  type TargetString,
} from "../../models/options/calibration-targets";
import { median } from "../../numerics/statistics";
import { marketOptions, priceExpiries } from "../densities/chain-market";
import type { Measure } from "./parameters";

// From a chain to the options that a model is fitted to, and their weights under each error measure.

const VOLUME_MATURITIES = [1 / 3, 4];
const MOST_TARGETS = 5000;
const MOST_EXPIRIES = 100;

function limitsOption(
  help: string,
  otherwise: string,
  rule: NumberRule,
): Option<number[] | undefined> {
  const numbers = numbersOption({ help, otherwise, default: [], most: 2, min: 0, ...rule });
  return {
    ...numbers,
    fallback: undefined,
    takes: "two numbers, the lower first",
    parse(name, cells) {
      const limits = numbers.parse(name, cells);
      if (limits[0] < limits[1]) return limits;
      throw wrongInput(name, `give two numbers, the lower first, like "${name}=0.5 1.5".`);
    },
  };
}

const { spot, maturity, ...market } = marketOptions;

export const quoteOptions = {
  spot: numberOption({ help: spot.help, otherwise: "from the column spot", above: 0 }),
  weights: choiceOption(["maturity", "quote"], {
    help: "Whether each maturity or each quote counts the same. The volume error has its own weights.",
    default: "maturity",
  }),
  side: choiceOption(["out_of_the_money", "all"], {
    help: "Whether each strike counts by its option out of the money, or every option as it is quoted.",
    default: "out_of_the_money",
  }),
  maturities: limitsOption(
    "The shortest and the longest maturity to fit, in years.",
    "all, but 1/3 to 4 for the volume error",
    { slip: maturitySlip },
  ),
  moneyness: limitsOption("The lowest and the highest strike over spot to fit.", "all", {
    max: 20,
  }),
  maturity: {
    ...maturity,
    help: "Years to expiry, for a chain that does not tell.",
    otherwise: "from the chain",
    required: false,
  } as Option<number | undefined>,
  ...market,
};

export type QuoteSettings = Settings<typeof quoteOptions>;

export interface Surface {
  spot: number;
  /** Within the limits on moneyness, at every maturity. */
  strings: (TargetString & { forward: number; rate: number })[];
  maturities: number[];
  weights: QuoteSettings["weights"];
  skipped: number;
  warnings: string[];
}

const within = (limits: number[], x: number): boolean => !(x < limits[0] || x > limits[1]);

function spotInColumn(chain: Chain, settings: QuoteSettings): number {
  const groups = splitExpiries(chain.quotes, settings);
  const ofDay = groups.length ? groups.flatMap(({ quotes }) => quotes) : chain.quotes;
  const spot = median(ofDay.map(({ underlying }) => underlying).filter(Number.isFinite));
  if (spot > 0) return spot;
  throw wrongInput(
    "spot",
    'the quotes have no column "spot" with a price. Add one, or add "spot=" and the price.',
  );
}

export function surfaceOf(chain: Chain, settings: QuoteSettings): Surface {
  const { maturities = [], moneyness = [], weights, side } = settings;
  const spot = settings.spot ?? spotInColumn(chain, settings);
  const { expiries, warnings } = priceExpiries(chain, { ...settings, spot });
  let unusable = 0;
  const strings = expiries.flatMap((expiry) => {
    const { maturity, forward, rate } = expiry;
    const quotes = expiry.quotes.filter(({ strike }) => within(moneyness, strike / spot));
    const found = targetsOf(quotes, expiry, maturity, side !== "all");
    if (within(maturities, maturity)) unusable += found.unusable;
    return found.targets.length ? [{ maturity, forward, rate, targets: found.targets }] : [];
  });
  const count = strings.reduce((total, { targets }) => total + targets.length, 0);
  if (count > MOST_TARGETS || strings.length > MOST_EXPIRIES) {
    throw wrongInput(
      "quotes",
      `found ${counted(count, "option")} of ${counted(strings.length, "maturity", "maturities")}, but the limit is ${counted(MOST_TARGETS, "option")} of ${MOST_EXPIRIES}. Select less.`,
    );
  }
  if (expiries.some(({ rateSource }) => rateSource.startsWith("zero")))
    warnings.push(
      'Where parity does not determine the rate, zero was used. Add "rate=" or a column "rate".',
    );
  if (unusable)
    warnings.push(
      `Left out for want of a bid or of an implied volatility: ${counted(unusable, "quote")}.`,
    );
  return { spot, strings, maturities, weights, skipped: chain.skipped + unusable, warnings };
}

export function objectiveOf(surface: Surface, measure: Measure): Objective {
  const { strings, spot, maturities } = surface;
  if (measure === "volume") {
    const region = maturities.length ? maturities : VOLUME_MATURITIES;
    const weights = volumeWeights(strings, spot, region)?.weights;
    if (weights) return { strings, difference: "absolute_vol", weights };
    throw wrongInput(
      "quotes",
      `the volume error needs two maturities that span a part of ${shown(Number(region[0].toPrecision(3)))} to ${shown(region[1])} years. Set other limits, like "maturities=0 4".`,
    );
  }
  const isUsed = ({ maturity }: TargetString): boolean => within(maturities, maturity);
  const used = plainWeights(strings.filter(isUsed), surface.weights).values();
  const weights = strings.flatMap((string) =>
    string.targets.map(() => (isUsed(string) ? (used.next().value as number) : 0)),
  );
  return { strings, difference: measure, weights };
}
