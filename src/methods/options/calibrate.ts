import { counted, listed, notAvailable, orError, wrongInput } from "../../cells/cell";
import { describeChain, readChain } from "../../cells/chain";
import { seedOption } from "../../cells/market-options";
import { choiceOption, flagOption, numberOption } from "../../cells/option";
import type { Entry } from "../../cells/result";
import {
  calibrate as search,
  errorOf,
  type Calibration,
  type SearchSettings,
} from "../../models/options/calibration";
import type { Dynamics } from "../../models/options/dynamics";
import { Failure } from "../../numerics/failure";
import { partOf, type Job } from "../../numerics/job";
import { defineMethod, type ValueOutput } from "../define";
import { fitPlots, fittedQuotes, type FittedQuote } from "./calibration-fit";
import { objectiveOf, quoteOptions, surfaceOf, type Surface } from "./calibration-quotes";
import { exampleQuotes } from "./example-quotes";
import { DESIGN_PAPER, FFT_PAPER, RISK_PAPER } from "./literature";
import {
  keyOf,
  MEASURES,
  type Measure,
  MODELS,
  PARAMETERS,
  valueOf,
  type ModelName,
  type ParameterName,
} from "./parameters";

interface Problem {
  model: ModelName;
  surface: Surface;
  settings: SearchSettings;
}

interface Fit extends Problem, Calibration {
  measure: Measure;
  quotes: FittedQuote[];
}

const namesOf = ({ model }: Problem): readonly ParameterName[] => MODELS[model].names;

function solve(problem: Problem, measure: Measure, job: Job): Calibration {
  const objective = objectiveOf(problem.surface, measure);
  const count = objective.weights.filter(Boolean).length;
  const needed = namesOf(problem).length;
  if (count < needed) {
    throw wrongInput(
      "quotes",
      `${counted(count, "option")} can be used, but the ${MODELS[problem.model].title} model needs at least ${needed}. Add quotes, or widen the limits.`,
    );
  }
  return search(objective, problem.settings, job);
}

function comparisonRows(fit: Fit, job: Job): Entry[][] {
  const fits = MEASURES.map((measure, i): Dynamics | Failure => {
    if (measure === fit.measure) return fit.dynamics;
    try {
      return solve(fit, measure, partOf(job, i / MEASURES.length, (i + 1) / MEASURES.length))
        .dynamics;
    } catch (error) {
      if (error instanceof Failure) return error;
      throw error;
    }
  });
  return namesOf(fit).map((name) => [
    name,
    ...fits.map((own) => (own instanceof Failure ? notAvailable(own.message) : valueOf(own, name))),
  ]);
}

const estimates = Object.fromEntries(
  (Object.keys(PARAMETERS) as ParameterName[]).map((name): [string, ValueOutput<Fit>] => [
    name,
    {
      help: PARAMETERS[name].help,
      value: (fit) => (namesOf(fit).includes(name) ? valueOf(fit.dynamics, name) : undefined),
    },
  ]),
);

function measured(measure: Measure, help: string): ValueOutput<Fit> {
  return {
    help,
    value({ surface, dynamics }) {
      const error = orError(() => errorOf(objectiveOf(surface, measure), dynamics));
      return typeof error === "number" && error > 0 ? error : undefined;
    },
  };
}

const maturityCount = ({ quotes }: Fit): number => new Set(quotes.map((q) => q.maturity)).size;

function warningsOf(fit: Fit): string[] {
  const limited = namesOf(fit).filter((name) => fit.atLimit.includes(keyOf(name)));
  const loose = namesOf(fit).filter((name) => {
    const scale = ["rho", "jump_mean"].includes(name) ? 0.5 : valueOf(fit.dynamics, name);
    return !limited.includes(name) && !((errorFor(fit, name) ?? Infinity) < scale);
  });
  const gap = ({ volatility, fittedVolatility }: FittedQuote): number =>
    Math.abs(fittedVolatility / volatility - 1);
  const missed = fit.quotes.filter((quote) => gap(quote) > 0.25).length;
  return [
    ...fit.surface.warnings,
    fit.settings.stochastic && maturityCount(fit) < 3
      ? "Fewer than three maturities cannot tell v0, kappa and theta apart."
      : "",
    limited.length ? `At a limit of the search: ${listed(limited)}.` : "",
    loose.length ? `The quotes hardly determine ${listed(loose)}.` : "",
    missed
      ? `The fit misses the volatility of ${counted(missed, "option")} by over a quarter; see "output=fit".`
      : "",
  ].filter(Boolean);
}

function errorFor({ errors, dynamics }: Fit, name: ParameterName): number | undefined {
  const error = errors[keyOf(name)];
  return error !== undefined && name === "volatility"
    ? error / (2 * Math.sqrt(dynamics.v0))
    : error;
}

export const calibrate = defineMethod({
  name: "CALIBRATE",
  title: "Calibrate an option model",
  group: "Price options",
  keywords:
    "heston bates merton fit implied volatility surface smile feller differential evolution",
  details: [
    "The parameters with which a model comes closest to one day's European options. HESTON_PRICE, BATES_PRICE, MERTON_PRICE and EXOTIC_PRICE take the result as their parameters.",
    "The quotes are a chain as SPD reads it, with a maturity or an expiry in each row. The spot and each expiry's rate may be columns too. Each expiry's forward comes from put-call parity, or else from the spot, the rate and the dividend.",
    "Four error measures are weighted root mean squares: of prices or of implied volatilities, absolute or relative. The volume error is the mean height between the model's and the market's volatility surface, so it does not jump when an expiry leaves the data.",
    'The measures fit about equally well, yet price exotic options differently. "output=comparison" fits under all five, and EXOTIC_PRICE prices a product under each.',
    "A seeded global search comes first, then a local one. The standard errors treat the pricing errors as independent, and are too small where the model misses the market's shape.",
  ],
  literature: [RISK_PAPER, DESIGN_PAPER, FFT_PAPER],
  options: {
    model: choiceOption(["heston", "bates", "merton", "black_scholes"], {
      help: "The model to fit.",
      default: "heston",
    }),
    error: choiceOption(MEASURES, { help: "The error to minimise.", default: "relative_vol" }),
    feller: flagOption({
      help: "Whether to hold Feller's condition, sigma² ≤ 2·kappa·theta, which keeps the variance above zero.",
      default: false,
      only: { model: ["heston", "bates"] },
    }),
    generations: numberOption({
      help: "The length of the global search.",
      ...{ default: 12, whole: true, min: 0, max: 1000 },
    }),
    seed: seedOption,
    ...quoteOptions,
  },
  inputs: { quotes: { read: readChain, describe: describeChain } },
  arguments: ["quotes", "model"],
  maxCells: 2_200_000,

  compute({ quotes }, settings, job): Fit {
    const { model, error: measure, feller, generations, seed } = settings;
    const kind = {
      stochastic: model === "heston" || model === "bates",
      jumps: model === "bates" || model === "merton",
    };
    const surface = surfaceOf(quotes, settings);
    const problem = { model, surface, settings: { ...kind, feller, generations, seed } };
    const found = solve(problem, measure, job);
    const fitted = fittedQuotes(objectiveOf(surface, measure), surface, found.dynamics);
    return { ...problem, ...found, measure, quotes: fitted };
  },

  plain: "parameters",
  headline: { absolute_vol_error: "Volatility error", absolute_price_error: "Price error" },
  tables: {
    parameters: {
      help: "The estimates and their standard errors.",
      columns: ["parameter", "estimate", "std_error"],
      rows: (fit) =>
        namesOf(fit).map((name) => [
          name,
          valueOf(fit.dynamics, name),
          errorFor(fit, name) ??
            notAvailable("This estimate is at a limit, or the quotes do not determine it."),
        ]),
    },
    fit: {
      help: "Each option that was fitted, with its expiry's forward and rate and its weight.",
      columns: [
        ...["maturity", "strike", "type", "price", "fitted_price", "iv", "fitted_iv"],
        ...["forward", "rate", "weight"],
      ],
      rows: ({ quotes }) =>
        quotes.map((q) => [
          ...[q.maturity, q.strike, q.type === 1 ? "call" : "put", q.price, q.fittedPrice],
          ...[q.volatility, q.fittedVolatility, q.forward, q.rate, q.weight],
        ]),
    },
    comparison: {
      help: "The parameters under each error measure. Give it to EXOTIC_PRICE to see a product's calibration risk.",
      columns: ["parameter", ...MEASURES],
      rows: comparisonRows,
    },
  },
  values: {
    ...estimates,
    absolute_price_error: measured("absolute_price", "The fit's error in prices."),
    relative_price_error: measured("relative_price", "The same as a share of each price."),
    absolute_vol_error: measured("absolute_vol", "Its error in implied volatilities."),
    relative_vol_error: measured("relative_vol", "The same as a share of each volatility."),
    volume_error: measured("volume", "Its volume error, in implied volatility."),
    feller_ratio: {
      help: "2·kappa·theta / sigma². Under 1 the variance can touch zero.",
      value: ({ dynamics: { kappa, theta, sigma } }) =>
        sigma > 0 ? (2 * kappa * theta) / sigma ** 2 : undefined,
    },
    spot: { help: "The spot that was used.", value: ({ surface }) => surface.spot },
    observations: { help: "The options that were fitted.", value: ({ quotes }) => quotes.length },
    expiries: { help: "Their number of maturities.", value: maturityCount },
    skipped: { help: "The quotes that could not be used.", value: (fit) => fit.surface.skipped },
  },
  warnings: warningsOf,
  plots: ({ surface, quotes, dynamics }) => fitPlots(surface.spot, quotes, dynamics),

  report: { tables: ["fit"] },
  example: {
    note: "Simulated prices of a Heston model, with errors of 1%.",
    arguments: () => ({ quotes: exampleQuotes(), model: "heston" }),
    options: "spot=100; rate=0.03; dividend=0",
  },
});
