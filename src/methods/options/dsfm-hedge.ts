import { counted, shown, textOf, wrongInput } from "../../cells/cell";
import { isoDate } from "../../cells/date-text";
import { findName } from "../../cells/names";
import {
  choiceOption,
  dateOption,
  numberOption,
  required,
  unknownWord,
  type Option,
} from "../../cells/option";
import { factorHedge } from "../../models/options/exotic/factor-hedge";
import { ON_GRID } from "../../models/options/exotic/finite-differences";
import {
  PORTFOLIOS,
  totalOf,
  type PortfolioName,
} from "../../models/options/exotic/hedge-portfolios";
import { isAmong, SINGLES } from "../../models/options/exotic/payoffs";
import { supportedRange } from "../../models/surfaces/support";
import { pathCount } from "../../numerics/quasi-random/path-sampler";
import { defineMethod } from "../define";
import { dsfmFormat } from "../surfaces/dsfm-format";
import { dayOf, outside } from "../surfaces/dsfm-vol";
import { dividend, underlying } from "./contract";
import { isBreached, productOf, simulationOptions, stepsFor, termOptions } from "./exotic-options";
import { hedgeWarnings, reachWarnings } from "./hedge-warnings";
import { HEDGE_PAPER } from "./literature";

const hedges: Option<PortfolioName[] | undefined> = {
  kind: "text",
  help: "The portfolios to hedge with, at most one for each factor.",
  takes: `some of ${PORTFOLIOS.join(", ")}`,
  otherwise: "as many of these as there are factors",
  fallback: undefined,
  parse(name, cells) {
    const words = cells.flatMap((cell) => textOf(cell).split(/[\s,]+/)).filter(Boolean);
    const known = words.map((word) => {
      const found = findName(word, PORTFOLIOS);
      if (!found) throw unknownWord(name, word, PORTFOLIOS);
      return found;
    });
    return known.length ? [...new Set(known)] : undefined;
  },
};

function ifSimulated<T>(option: Option<T>): Option<T> {
  const product = SINGLES.filter((kind) => !isAmong(ON_GRID, kind));
  return { ...option, only: { ...option.only, product } };
}

export const dsfmHedge = defineMethod({
  name: "DSFM_HEDGE",
  title: "Hedge the factors of a surface model",
  group: "Model volatility surfaces",
  keywords: "dsfm vega skew term greeks sensitivity barrier exotic local volatility risk reversal",
  details: [
    "How an exotic option's price responds to each factor of the implied volatility surface, and the plain options that respond alike. The products and their terms are those of EXOTIC_PRICE.",
    "The day's surface is smoothed and turned into a local volatility. Each loading is moved up and down, and the product is repriced: barrier and European options by finite differences, where the standard errors are zero, and the others by simulation on the same paths.",
    "The portfolios are a call at the forward, and three that are vega-neutral: a risk reversal (long the put), a calendar spread and a butterfly. To hedge one product that you hold, sell each in its ratio; the table trades lists the options. With fewer portfolios than factors, the hedge minimises the variance under the loadings' daily changes.",
    "The delta that is left is hedged with the underlying. It takes the surface as fixed in moneyness, as the model does.",
  ],
  literature: [HEDGE_PAPER],
  options: {
    product: required(choiceOption(SINGLES, { help: "The kind of option." })),
    spot: underlying.spot,
    ...termOptions(SINGLES),
    dividend,
    date: dateOption({ help: "One of the model's days.", otherwise: "the last day" }),
    hedges,
    bump: numberOption({
      help: "How far each loading is moved up and down. 0.02 moves volatilities by about 2% of themselves.",
      ...{ default: 0.02, min: 1e-4, max: 0.2 },
    }),
    steps: { ...simulationOptions.steps, otherwise: "252 a year, and at least 100" },
    sampling: ifSimulated(simulationOptions.sampling),
    bridge: ifSimulated(simulationOptions.bridge),
    paths: ifSimulated(simulationOptions.paths),
    seed: ifSimulated(simulationOptions.seed),
  },
  inputs: { model: dsfmFormat.input },
  arguments: ["model", "product", "spot", "maturity", "rate", "strike", "barrier"],
  maxCells: 10_000,

  compute({ model }, settings, job) {
    const { spot, maturity, rate } = settings;
    const { count } = model.factors;
    const range = supportedRange(model.support, model.grid, maturity);
    if (!range || range[0] > 1 || range[1] < 1) throw outside(model, 1, maturity);
    const product = productOf(settings, [spot], [1]);
    if (isBreached(product, spot))
      throw wrongInput(
        "barrier",
        `the spot has reached ${shown(product.barrier)}, so the option is already knocked out or in.`,
      );
    const chosen = settings.hedges ?? PORTFOLIOS.slice(0, count);
    if (chosen.length > count)
      throw wrongInput(
        "hedges",
        `found ${chosen.length}, but the model has ${counted(count, "factor")}. Name fewer.`,
      );
    const steps = stepsFor(
      product,
      settings,
      false,
      isAmong(ON_GRID, product.kind) ? 0 : 2 * count + 1,
    );
    const deal = {
      product,
      spots: [spot],
      dividends: [settings.dividend],
      mixing: [[1]],
      maturity,
      rate,
      steps,
    };
    const day = dayOf(model, settings.date);
    return {
      ...factorHedge(model, deal, { ...settings, day, hedges: chosen }, job),
      ...{
        spot,
        steps,
        paths: isAmong(ON_GRID, product.kind) ? undefined : pathCount(settings),
        date: model.dates[day],
      },
      notes: reachWarnings(model, deal),
    };
  },

  plain: "hedge",
  headline: { price: "Price", daily_risk: "Daily factor risk" },
  tables: {
    hedge: {
      help: "How many of each portfolio, and then of the underlying, to sell for each product held, and the price of one.",
      columns: ["portfolio", "ratio", "std_error", "price"],
      rows: ({ portfolios, shares, spot }) => [
        ...portfolios.map(({ name, ratio, legs }) => [
          name,
          ratio.value,
          ratio.error,
          totalOf(legs, (leg) => leg.price),
        ]),
        ["underlying", shares.value, shares.error, spot],
      ],
    },
    sensitivities: {
      help: "The price's derivative by each loading, before and after the hedge, and the loading's usual change in a day.",
      columns: ["factor", "sensitivity", "std_error", "hedged", "daily_change"],
      rows: ({ factors }) =>
        factors.map(({ sensitivity, left, move }, l) => [
          `z${l + 1}`,
          sensitivity.value,
          sensitivity.error,
          left,
          move,
        ]),
    },
    trades: {
      help: "The options of the hedge, with the quantity to buy for each product held. A negative one is a sale.",
      columns: ["portfolio", "type", "strike", "maturity", "quantity", "iv", "price"],
      rows: ({ portfolios }) =>
        portfolios.flatMap(({ name, legs, ratio }) =>
          legs.map((leg) => [
            ...[name, leg.type === 1 ? "call" : "put", leg.strike, leg.maturity],
            ...[-ratio.value * leg.quantity, leg.volatility, leg.price],
          ]),
        ),
    },
  },
  values: {
    price: {
      help: "The product's price under local volatility.",
      value: ({ price }) => price.value,
    },
    std_error: { help: "Its standard error.", value: ({ price }) => price.error },
    delta: { help: "Its derivative by the spot.", value: ({ delta }) => delta.value },
    daily_risk: {
      help: "The standard deviation of a day's gain from the factors.",
      value: ({ risk }) => risk.before,
    },
    daily_risk_hedged: {
      help: "The same after the hedge, to first order and without sampling error.",
      value: ({ risk }) => risk.after,
    },
    smoothing_error: {
      help: "The root mean square change in volatility from smoothing the surface.",
      value: ({ smoothingError }) => smoothingError,
    },
    repricing_error: {
      help: "The volatility by which local volatility misses the option at the money.",
      value: ({ repricingError }) => repricingError,
    },
    date: { help: "The day of the surface.", value: ({ date }) => isoDate(date) },
    hedges: {
      help: "The portfolios that were used.",
      value: ({ portfolios }) => portfolios.map(({ name }) => name).join(" "),
    },
    paths: { help: "The number of paths.", value: ({ paths }) => paths },
    steps: { help: "The number of time steps.", value: ({ steps }) => steps },
  },
  warnings: hedgeWarnings,
  plots: ({ factors }) => [
    {
      title: "Gain from a day's usual rise of each factor",
      x: { title: "factor" },
      y: { title: "gain" },
      traces: [
        {
          name: "product",
          style: "bars",
          x: factors.map((_, l) => `z${l + 1}`),
          y: factors.map(({ sensitivity, move }) => sensitivity.value * move),
        },
      ],
    },
  ],

  report: { tables: ["sensitivities", "trades"] },
  example: {
    note: "A down-and-out put, on a model that was fitted to simulated quotes, with few time steps.",
    arguments: () => ({
      ...{ model: { from: "DSFM_FIT" }, product: "down_and_out", spot: 100 },
      ...{ maturity: 0.25, rate: 0.03, strike: 105, barrier: 88 },
    }),
    options: "type=put; fixings=13; steps=26",
  },
});
