import { wrongInput, type Range } from "../../cells/cell";
import { maturitySlip } from "../../cells/market-options";
import { choiceOption, numberOption, required, type Settings } from "../../cells/option";
import { impliedDeviation } from "../../models/options/black";
import { legsOf } from "../../models/options/black-scholes";
import { fftTimeValues, MOST_FFT_POINTS } from "../../models/options/carr-madan";
import { modelTimeValues, type TimeValues } from "../../models/options/fourier";
import { NoAnswer } from "../../numerics/failure";
import { defineCellwise } from "../cellwise";
import type { About, Method } from "../method";
import { CONVENTIONS, dividend, rate, underlying } from "./contract";
import { FFT_PAPER } from "./literature";
import { MODELS, readParameters, type ModelName } from "./parameters";

const only = { method: ["fft"] };

const options = {
  dividend,
  method: choiceOption(["exact", "fft"], {
    help: "An integral or series for each strike, or Carr and Madan's FFT over a grid of strikes.",
    default: "exact",
  }),
  damping: numberOption({
    help: "The FFT's damping factor α.",
    otherwise: "0.75, or less where the price's tail is heavy",
    ...{ min: 0.01, max: 10, only },
  }),
  step: numberOption({
    help: "The step η of the FFT's integration grid.",
    otherwise: "0.21 times the damping",
    ...{ min: 0.001, max: 2, only },
  }),
  points: numberOption({
    help: "The size of the FFT, a power of two.",
    otherwise: "enough for 1e-8 of the spot",
    ...{ whole: true, min: 16, max: MOST_FFT_POINTS, only },
    slip: (points) =>
      points > 16 && !Number.isInteger(Math.log2(points))
        ? `is not a power of two. Use ${2 ** Math.round(Math.log2(points))}.`
        : undefined,
  }),
  interpolation: choiceOption(["polynomial", "linear"], {
    help: "Between the FFT's strikes: through eight of them, or through two as in the paper.",
    default: "polynomial",
    only,
  }),
};

/** Maturities that are kept at a time. One FFT can take megabytes. */
const KEPT = { exact: 4096, fft: 32 };

/** Below this time value, the price's own error shows in the volatility. */
const LEAST_FOR_VOLATILITY = { exact: 1e-10, fft: 1e-7 };

type Pricer = (maturity: number) => TimeValues;

/** The options of one maturity share nearly all the work. */
function readPricer(model: ModelName, range: Range, settings: Settings<typeof options>): Pricer {
  const { sets } = readParameters("parameters", range, model);
  if (sets.length > 1)
    throw wrongInput("parameters", `found ${sets.length} sets of values. Select one of them.`);
  const [{ dynamics }] = sets;
  const known = new Map<number, TimeValues>();
  return (maturity) => {
    let values = known.get(maturity);
    if (values) return values;
    values =
      settings.method === "fft"
        ? fftTimeValues(dynamics, maturity, settings)
        : modelTimeValues(dynamics, maturity);
    if (known.size === KEPT[settings.method]) known.clear();
    known.set(maturity, values);
    return values;
  };
}

function defineModelPrice(
  model: ModelName,
  about: Pick<About, "keywords" | "details">,
  example: Record<string, number>,
): Method {
  return defineCellwise({
    name: `${model.toUpperCase()}_PRICE`,
    title: `${MODELS[model].title} price`,
    group: "Price options",
    keywords: `european call put fourier fft carr madan smile ${about.keywords}`,
    details: [
      ...about.details,
      'Give the parameters as text, "name=value; name=value", as a table of names and values, or as the result of CALIBRATE.',
      "Prices are good to 1e-8 of the spot, from one day to 30 years and at far strikes. An FFT whose damping, step or points you set is as good as those allow.",
      CONVENTIONS,
    ],
    literature: [FFT_PAPER],
    arguments: {
      ...underlying,
      maturity: required(numberOption({ help: "Years to expiry.", min: 0, slip: maturitySlip })),
      rate,
    },
    dataLast: true,
    data: {
      name: "parameters",
      read: (_, range, settings) => readPricer(model, range, settings),
      describe: () => `${MODELS[model].title} model`,
    },
    options,
    values: {
      price: {
        help: "The option's price.",
        value(contract, pricer) {
          const { moneyness, unit, intrinsic } = legsOf(contract);
          return intrinsic + unit * pricer(contract.maturity)(moneyness);
        },
      },
      implied_vol: {
        help: "The Black-Scholes volatility of that price.",
        value(contract, pricer) {
          const { moneyness } = legsOf(contract);
          const value = pricer(contract.maturity)(moneyness);
          const room = Math.exp(-Math.abs(moneyness) / 2) - value;
          if (Math.min(value, room) < LEAST_FOR_VOLATILITY[contract.method])
            throw new NoAnswer("strike: the price is too near its bound to tell a volatility.");
          const deviation = impliedDeviation(Math.abs(moneyness), Math.log(value), room);
          return deviation / Math.sqrt(contract.maturity);
        },
      },
    },
    example: {
      note: "Half-year calls at several strikes, with made-up parameters.",
      arguments: () => ({
        type: "call",
        spot: 100,
        strike: [80, 90, 95, 100, 105, 110, 120].map((strike) => [strike]),
        maturity: 0.5,
        rate: 0.03,
        parameters: [["parameter", "value"], ...Object.entries(example)],
      }),
    },
  });
}

const VARIANCE =
  "The variance starts at v0 and reverts to theta at the speed kappa. It has the volatility sigma, and the correlation rho with the price. v0 and theta are variances: 0.04 for a volatility of 20%. Feller's condition need not hold.";
const JUMPS =
  "The price jumps lambda times a year on average. jump_mean is the mean jump, such as −0.1 for a fall of 10%, and log(1 + jump) is normal with the standard deviation jump_sd.";
const heston = { v0: 0.04, kappa: 1.5, theta: 0.05, sigma: 0.5, rho: -0.7 };
const jumps = { lambda: 0.4, jump_mean: -0.1, jump_sd: 0.12 };

export const hestonPrice = defineModelPrice(
  "heston",
  { keywords: "stochastic volatility", details: [VARIANCE] },
  heston,
);

export const batesPrice = defineModelPrice(
  "bates",
  { keywords: "stochastic volatility jumps svj", details: [VARIANCE, JUMPS] },
  { ...heston, ...jumps },
);

export const mertonPrice = defineModelPrice(
  "merton",
  {
    keywords: "jump diffusion",
    details: [`Between jumps the price has a constant volatility. ${JUMPS}`],
  },
  { volatility: 0.18, ...jumps },
);
