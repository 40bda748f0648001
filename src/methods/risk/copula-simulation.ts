import { counted, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import { choiceOption, numberOption, type Settings } from "../../cells/option";
import type { Rotation } from "../../models/copulas/archimedean";
import { MARGIN_KINDS } from "../../models/distributions/margin";
import { fitCopulaModel } from "../../models/risk/copula-model";
import { seedOf, windowOf, type RiskDay } from "../../models/risk/day";
import { defaultBound, simulateRisks, type Simulation } from "../../models/risk/simulation";
import { VOLATILITY_KINDS } from "../../models/risk/volatility";
import { partOf, type Job } from "../../numerics/job";
import { adaptiveOptions, adaptiveSettings } from "../series/adaptive-options";
import { checkCopula, copulaOptions } from "./copula-options";
import { defineVarModel } from "./var-model";
import {
  checkDraws,
  drawsOption,
  horizonOption,
  lambdaOption,
  meanOption,
  warmUpOption,
} from "./var-options";

/** Draws times assets times horizon. */
const MOST_RETURNS = 3e9;

const IF_ADAPTIVE = { volatility: ["adaptive"] };

const options = {
  ...copulaOptions,
  margins: choiceOption(MARGIN_KINDS, {
    help: "The law of each asset's log return.",
    default: "t",
  }),
  volatility: choiceOption(VOLATILITY_KINDS, {
    help: "Unless it is constant, margins are fitted to returns over their forecast volatility, and scaled by the latest forecast.",
    default: "constant",
  }),
  lambda: lambdaOption,
  threshold: { ...adaptiveOptions.threshold, only: IF_ADAPTIVE },
  interval_step: { ...adaptiveOptions.interval_step, only: IF_ADAPTIVE },
  longest_interval: { ...adaptiveOptions.longest_interval, only: IF_ADAPTIVE },
  warm_up: warmUpOption(VOLATILITY_KINDS.slice(1)),
  mean: meanOption,
  horizon: horizonOption("How many rows ahead, simulated step by step."),
  draws: drawsOption,
  seed: seedOption,
  return_bound: numberOption({
    help: "Each step's simulated log return is cut at plus and minus this.",
    otherwise: "1, or twice the largest log return seen if that is more",
    above: 0,
    max: 10,
  }),
};

type CopulaSettings = Settings<typeof options> & { level: number[] };

function checkSimulation({ level, draws, horizon }: CopulaSettings, assets: number): void {
  checkDraws(draws, level);
  if (draws * assets * horizon > MOST_RETURNS) {
    throw wrongInput(
      "draws",
      `draws × assets × horizon is ${counted(draws * assets * horizon, "return")}, but the limit is ${counted(MOST_RETURNS, "return")}. Use fewer draws.`,
    );
  }
}

/** Fits the model for one day, ready to be simulated. */
export function planSimulation(day: RiskDay, settings: CopulaSettings, job: Job): Simulation {
  checkSimulation(settings, day.names.length);
  checkCopula(settings, day.names.length);
  const { copula, margins, volatility, lambda, horizon, draws } = settings;
  const model = fitCopulaModel(
    day,
    {
      ...{ copula, margins, volatility, lambda },
      rotation: Number(settings.rotation) as Rotation,
      adaptive: adaptiveSettings(settings),
      warmUp: settings.warm_up,
      zeroMean: settings.mean === "zero",
    },
    job,
  );
  const bound = settings.return_bound ?? defaultBound(windowOf(day));
  return {
    model,
    positions: day.positions,
    horizon,
    draws,
    seed: seedOf(day, settings.seed),
    bound,
  };
}

export const copulaModel = defineVarModel({
  options,
  forecaster: (settings) => (day, job) =>
    simulateRisks(
      planSimulation(day, settings, partOf(job, 0, 0.4)),
      settings.level,
      partOf(job, 0.4, 1),
    ),
});
