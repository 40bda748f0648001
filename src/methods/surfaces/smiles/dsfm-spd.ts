import { shown } from "../../../cells/cell";
import { isoDate } from "../../../cells/date-text";
import { maturitySlip } from "../../../cells/market-options";
import { numberOption, required } from "../../../cells/option";
import { countBelow } from "../../../numerics/statistics";
import { modelDensity, type ModelDensity } from "../../../models/surfaces/smiles/model-density";
import { supportedMaturities, supportedRange } from "../../../models/surfaces/support";
import { NoAnswer } from "../../../numerics/failure";
import { defineMethod } from "../../define";
import { densityOutput } from "../../densities/density-output";
import type { Plot } from "../../plot";
import { dsfmFormat } from "../dsfm-format";
import { dayOf, modelDate } from "../dsfm-vol";
import { smoothingOption } from "./surface-fit";

/** In volatility. A larger change than this to the model's smile is worth a warning. */
const NOTABLE_CHANGE = 0.005;
const LITTLE_MASS = 0.9;

function densityPlots({ table, smile, fitted }: ModelDensity, forward: number): Plot[] {
  const at = (p: number): number =>
    table.strikes[Math.min(countBelow(table.cdf, p), table.strikes.length - 1)];
  const x = smile.moneyness;
  return [
    {
      title: "Density at expiry",
      x: {
        title: forward === 1 ? "price over forward" : "price of the underlying",
        range: [at(0.001), at(0.9995)],
      },
      y: { title: "density" },
      traces: [{ name: "implied", style: "area", x: table.strikes, y: table.density }],
      marks: [{ x: forward, label: "forward" }],
    },
    {
      title: "Smile",
      x: { title: "moneyness" },
      y: { title: "implied volatility" },
      traces: [
        { name: "model", style: "points", x, y: smile.volatility },
        { name: "used", style: "line", x, y: fitted },
      ],
    },
  ];
}

export const dsfmSpd = defineMethod({
  name: "DSFM_SPD",
  title: "Density from a surface model",
  group: "Read densities from options",
  keywords: "dsfm state price risk neutral skewness kurtosis history dynamics",
  details: [
    'The risk-neutral density that a fitted surface model implies for a day and a maturity. The model knows only moneyness, so prices are in units of the forward unless "forward=" gives it.',
    "The density needs the smile's second derivative and its wings. So a spline without arbitrage is laid through the model's smile, as in VOL_SURFACE. Beyond the model's moneyness it levels off, and the kurtosis depends most on that.",
    '"output=history" gives the moments of every day, which VECTOR_AR can take beside the loadings.',
  ],
  literature: [
    "Giacomini, Härdle and Krätschmer (2009), Dynamic Semiparametric Factor Models in Risk Neutral Density Estimation, AStA 93.",
  ],
  options: {
    maturity: required(numberOption({ help: "Years to expiry.", above: 0, slip: maturitySlip })),
    date: modelDate,
    forward: numberOption({
      help: "The forward price of that day and maturity.",
      default: 1,
      above: 0,
    }),
    smoothing: smoothingOption,
  },
  inputs: { model: dsfmFormat.input },
  arguments: ["model", "maturity", "date"],
  maxCells: 10_000,
  compute({ model }, settings) {
    if (!supportedRange(model.support, model.grid, settings.maturity)) {
      const [from, to] = supportedMaturities(model.support, model.grid).map((end) =>
        Number(end.toFixed(4)),
      );
      throw new NoAnswer(
        `maturity: ${shown(settings.maturity)} is beyond the model's quotes, which reach from ${from} to ${to} years.`,
      );
    }
    const day = dayOf(model, settings.date);
    return { model, date: model.dates[day], ...modelDensity(model, day, settings) };
  },

  plain: "density",
  headline: { date: "Date", sd: "Standard deviation", skewness: "Skewness", kurtosis: "Kurtosis" },
  tables: {
    density: densityOutput,
    history: {
      help: "The moments on each of the model's days, oldest first. sd is in units of the forward.",
      columns: ["date", "atm_volatility", "sd", "skewness", "kurtosis"],
      rows: ({ model }, job, settings) =>
        Array.from(model.dates, (date, day) => {
          job.progress(day / model.dates.length, "Finding each day's density");
          const { atTheMoney, moments } = modelDensity(model, day, { ...settings, forward: 1 });
          return [date, atTheMoney, moments.sd, moments.skewness, moments.kurtosis];
        }),
    },
  },
  values: {
    date: { help: "The day.", value: ({ date }) => isoDate(date) },
    mean: { help: "The density's mean.", value: ({ moments }) => moments.mean },
    sd: { help: "Its standard deviation.", value: ({ moments }) => moments.sd },
    skewness: { help: "Its skewness.", value: ({ moments }) => moments.skewness },
    kurtosis: {
      help: "Its kurtosis; 3 for a normal law.",
      value: ({ moments }) => moments.kurtosis,
    },
    atm_volatility: {
      help: "The implied volatility at the forward.",
      value: ({ atTheMoney }) => atTheMoney,
    },
    quoted_mass: {
      help: "The mass within the model's moneyness. The rest is extrapolated.",
      value: ({ quotedMass }) => quotedMass,
    },
    largest_change: {
      help: "The most by which the spline differs from the model's volatility.",
      value: ({ change }) => change,
    },
  },
  warnings: ({ change, quotedMass }) => [
    ...(change > NOTABLE_CHANGE
      ? [
          `The model's smile is rough or allows arbitrage, and was moved by up to ${(100 * change).toFixed(1)} volatility points.`,
        ]
      : []),
    ...(quotedMass < LITTLE_MASS
      ? [
          `Only ${Math.round(100 * quotedMass)}% of the mass lies within the model's moneyness, so the moments rest on extrapolation. If the quotes reach further, widen "min_moneyness" and "max_moneyness" in DSFM_FIT.`,
        ]
      : []),
  ],
  plots: (fit, { forward }) => densityPlots(fit, forward),

  example: {
    note: "The last day's density, from a model that was fitted to simulated quotes.",
    arguments: () => ({ model: { from: "DSFM_FIT" }, maturity: 0.2 }),
  },
});
