import { counted, notAvailable, shown } from "../../../cells/cell";
import { isoDate } from "../../../cells/date-text";
import { maturitySlip, RATE } from "../../../cells/market-options";
import { choiceOption, numberOption, required } from "../../../cells/option";
import {
  bondPrice,
  fairPremium,
  fairSpread,
  triggerProbability,
  zeroCouponPrice,
  type CatBond,
} from "../../../models/options/real/cat-bond";
import { comparableRating, LONGEST_RATED } from "../../../models/options/real/comparable-rating";
import { rateInterval } from "../../../models/options/real/event-rate";
import { NoAnswer } from "../../../numerics/failure";
import { Random } from "../../../numerics/random";
import { confidenceOption } from "../../credit/portfolio/confidence";
import { probabilitySlip } from "../../credit/probability";
import { defineMethod, type ValueOutput } from "../../define";
import { rounded } from "../../example-data";
import { quotedIntensity, QUOTES, readQuote, spreadSlip, type Quote } from "./cat-intensity";
import { catPlots } from "./cat-plots";
import { DAYS_A_YEAR, historyOptions, readCatalogue, type Catalogue } from "./event-history";

interface Fit {
  bond: CatBond;
  spread?: number;
  intensity: number;
  interval?: [number, number];
  catalogue?: Catalogue;
}

const triggersIn = ({ events }: Catalogue): number => events.filter((e) => e.triggers).length;

/** What follows from an intensity. Each moves one way with it, so the ends of its interval carry over. */
const FIGURES: Record<
  string,
  { help: string; at: (intensity: number, fit: Fit) => number | undefined }
> = {
  intensity: {
    help: "The expected number of trigger events a year.",
    at: (intensity) => intensity,
  },
  annual_probability: {
    help: "The chance of a trigger within one year.",
    at: (intensity) => triggerProbability(intensity, 1),
  },
  trigger_probability: {
    help: "The chance of a trigger before the maturity.",
    at: (intensity, { bond }) => triggerProbability(intensity, bond.maturity),
  },
  fair_premium: {
    help: "The single premium for insurance that pays the lost principal when the event occurs.",
    at: (intensity, { bond }) => fairPremium(bond, intensity),
  },
  fair_spread: {
    help: "The spread at which the bond is worth its principal.",
    at: (intensity, { bond }) => fairSpread(bond, intensity),
  },
  zero_coupon_price: {
    help: "The value of the principal alone.",
    at: (intensity, { bond }) => zeroCouponPrice(bond, intensity),
  },
  price: {
    help: "The fair price of the bond, where its spread is given.",
    at: (intensity, { bond, spread }) =>
      spread === undefined ? undefined : bondPrice(bond, spread, intensity),
  },
};

const figuresOf = (fit: Fit): [string, (typeof FIGURES)[string]][] =>
  Object.entries(FIGURES).filter(([, { at }]) => at(fit.intensity, fit) !== undefined);

function ofHistory(help: string, value: (catalogue: Catalogue) => number): ValueOutput<Fit> {
  return { help, value: ({ catalogue }) => catalogue && value(catalogue) };
}

const FEW_TRIGGERS = 10;

function historyWarnings(catalogue: Catalogue): string[] {
  const triggers = triggersIn(catalogue);
  const few =
    triggers === 0
      ? "No past event would have triggered the bond, which does not make it riskless"
      : `The intensity rests on ${counted(triggers, "event")}`;
  return [
    ...(triggers < FEW_TRIGGERS ? [`${few}: see "output=intervals".`] : []),
    ...catalogue.warnings,
  ];
}

export const catBond = defineMethod({
  name: "CAT_BOND",
  title: "Catastrophe bond",
  group: "Value catastrophe bonds and land",
  keywords:
    "cat insurance linked ils reinsurance premium earthquake hurricane poisson intensity parametric trigger",
  details: [
    "Trigger events arrive as a Poisson process. The first one ends the coupons and takes the principal. One intensity then ties together the bond's price, its spread and the premium of the same cover, so any one of them gives the others.",
    'Say in given what the source is: an "intensity" in events a year, a single "premium" for a cover the size of the principal, the "spread" of a bond at par, the "price" of a bond whose spread is among the options, or a "history".',
    'A history lists past events with their dates, sizes and perhaps zones; add "threshold=" for the size that triggers. Its intensity is the triggers over the years. That carries no charge for risk, while an intensity from the market does.',
    'The rate is continuously compounded: for an annual rate of 5%, write LN(1.05). The coupon is the spread plus the rate at which a riskless bond stays at par; "reference_rate=" fixes another.',
  ],
  literature: [
    "Härdle and López Cabrera, Calibration of Parametric CAT Bonds: A Case Study of Mexican Earthquakes.",
    "Garwood (1936), Fiducial Limits for the Poisson Distribution.",
  ],
  options: {
    given: required(choiceOption([...QUOTES, "history"], { help: "What the source is." })),
    maturity: required(
      numberOption({
        help: "The years that the bond or the cover runs.",
        above: 0,
        slip: maturitySlip,
      }),
    ),
    rate: required(numberOption({ help: "The riskless interest rate.", ...RATE })),
    principal: numberOption({ help: "The principal, or the sum insured.", default: 100, above: 0 }),
    spread: numberOption({
      help: "What the coupon pays a year above the reference rate.",
      otherwise: "none, and so no price",
      min: 0,
      slip: spreadSlip,
      only: { given: ["history", "intensity", "premium", "price"] },
    }),
    frequency: numberOption({
      help: "The coupons a year.",
      default: 4,
      whole: true,
      min: 1,
      max: 12,
    }),
    reference_rate: numberOption({
      help: "The coupon rate without the spread, as quoted.",
      otherwise: "that of a riskless bond at par",
      ...RATE,
    }),
    recovery: numberOption({
      help: "The share of the principal that is still repaid at maturity after a trigger.",
      default: 0,
      min: 0,
      below: 1,
      slip: probabilitySlip,
    }),
    level: { ...confidenceOption, only: { given: ["history"] } },
    ...historyOptions,
  },
  inputs: {
    source: {
      read: (argument, range, settings): number | Catalogue =>
        settings.given === "history"
          ? readCatalogue(argument, range, settings)
          : readQuote(argument, range, settings),
      describe: (source: number | Catalogue) =>
        typeof source === "number"
          ? `One number, ${shown(source)}`
          : `${counted(source.events.length, "event")} in ${counted(rounded(source.years, 1), "year")}, ${counted(triggersIn(source), "trigger")}`,
    },
  },
  arguments: ["source", "given", "maturity", "rate"],
  maxCells: 1_100_000,

  compute({ source }, settings): Fit {
    const { given, principal, maturity, rate, frequency, recovery } = settings;
    const bond = {
      principal,
      maturity,
      rate,
      frequency,
      recovery,
      referenceRate: settings.reference_rate,
    };
    if (typeof source !== "number") {
      const triggers = triggersIn(source);
      const interval = rateInterval(triggers, source.years, settings.level);
      return {
        bond,
        spread: settings.spread,
        intensity: triggers / source.years,
        interval,
        catalogue: source,
      };
    }
    const spread = given === "spread" ? source : settings.spread;
    return { bond, spread, intensity: quotedIntensity(bond, given as Quote, source, spread) };
  },

  plain: "valuation",
  headline: { intensity: "Triggers a year", fair_spread: "Fair spread" },
  values: {
    ...Object.fromEntries(
      Object.entries(FIGURES).map(([name, { help, at }]) => [
        name,
        { help, value: (fit: Fit) => at(fit.intensity, fit) },
      ]),
    ),
    spread: { help: "The spread behind the price.", value: ({ spread }) => spread },
    return_period: {
      help: "The mean years between triggers.",
      value: ({ intensity }) =>
        intensity > 0 ? 1 / intensity : notAvailable("The intensity is 0."),
    },
    comparable_rating: {
      help: "The grade whose bonds defaulted about as often over this maturity, in Standard & Poor's study of 2007. It is no rating.",
      value: ({ intensity, bond: { maturity } }) =>
        maturity > LONGEST_RATED
          ? notAvailable(`The default rates end at ${LONGEST_RATED} years.`)
          : comparableRating(triggerProbability(intensity, maturity), maturity),
    },
    intensity_std_error: ofHistory("Of an intensity from history.", (past) =>
      triggersIn(past) > 0 ? Math.sqrt(triggersIn(past)) / past.years : NaN,
    ),
    events: ofHistory("The events in the time observed.", ({ events }) => events.length),
    triggers: ofHistory("Those that would have triggered the bond.", triggersIn),
    years: ofHistory("The time observed.", ({ years }) => years),
    event_rate: ofHistory("All events a year.", ({ events, years }) => events.length / years),
    trigger_share: ofHistory(
      "The triggers over the events. Times event_rate, it is the intensity.",
      (past) => triggersIn(past) / past.events.length,
    ),
  },
  tables: {
    valuation: {
      help: "The intensity and what follows from it.",
      columns: ["name", "value"],
      rows: (fit) => figuresOf(fit).map(([name, { at }]) => [name, at(fit.intensity, fit)]),
    },
    intervals: {
      help: "For a history: the same with exact confidence limits.",
      columns: ["name", "value", "lower", "upper"],
      rows(fit) {
        const { interval } = fit;
        if (!interval)
          throw new NoAnswer("output: only an intensity from a history has intervals.");
        return figuresOf(fit).map(([name, { at }]) => {
          const ends = interval.map((intensity) => Number(at(intensity, fit)));
          return [name, at(fit.intensity, fit), Math.min(...ends), Math.max(...ends)];
        });
      },
    },
  },
  warnings: ({ catalogue, intensity }) => [
    ...(catalogue ? historyWarnings(catalogue) : []),
    ...(intensity >= 1
      ? [
          "A trigger is expected within a year, which is rare for such a bond. Check the units and the threshold.",
        ]
      : []),
  ],
  plots: catPlots,

  report: { tables: ["intervals"] },
  example: {
    note: "A simulated century of earthquakes in three zones, and a bond on two of them.",
    arguments() {
      const random = new Random(4);
      const rows = [];
      // The serial numbers of 1 January 1924 and 2024.
      for (let day = 8767; (day += (DAYS_A_YEAR * random.exponential()) / 1.5) < 45_292;) {
        const zone = ["Coast", "Valley", "North"][Math.floor(3 * random.uniform())];
        rows.push([isoDate(day), rounded(6.5 + random.exponential() / Math.LN10, 1), zone]);
      }
      return {
        source: [["date", "magnitude", "zone"], ...rows],
        given: "history",
        maturity: 3,
        rate: 0.04,
      };
    },
    options: "zones=Coast Valley; threshold=8 7.8; spread=5%; start=1924-01-01; end=2023-12-31",
  },
});
