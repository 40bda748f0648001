import {
  counted,
  isVoid,
  listed,
  textOf,
  wrongInput,
  type Cell,
  type Range,
} from "../../../cells/cell";
import { choiceOption, numberOption, type Option, type Settings } from "../../../cells/option";
import { bind, type Setting } from "../../../models/series/state-space/bind";
import {
  fitSystem,
  pathsOf,
  settingOf,
  type Obstacle,
  type Paths,
} from "../../../models/series/state-space/fit";
import type { Maximum } from "../../../models/series/state-space/search";
import type { StartKind, System } from "../../../models/series/state-space/system";
import { NoAnswer, type Failure } from "../../../numerics/failure";
import type { Job } from "../../../numerics/job";
import { READY_MODELS, readyOptions, templateOf, type ReadyModel } from "./ready-models";
import { numberIn, readSystem, type StatedSystem } from "./system-input";
import type { Frame, Timeline } from "./timeline";

const MOST_UNKNOWNS = 60;
/** Periods times squared states, which the smoother keeps. */
const MOST_KEPT = 2e7;
/** Multiplications in one step of Newton's method. */
const MOST_WORK = 5e10;

const readyName = choiceOption(READY_MODELS, {
  help: "A ready-made model, or a range that states the matrices.",
  default: "local_level",
});

const modelOption: Option<ReadyModel | Range> = {
  ...readyName,
  kind: "text",
  choices: undefined,
  takes: `${readyName.takes}, or a range of matrices`,
  parseRange(name, range) {
    const filled = range.flat().filter((cell) => !isVoid(cell));
    if (filled.length === 0) return readyName.fallback;
    return filled.length === 1 ? readyName.parse(name, filled) : range;
  },
};

const fixedOption: Option<Record<string, number>> = {
  kind: "text",
  help: 'Unknowns that are held at given values, like "variance_level 0.1 noise_variance 2".',
  takes: "names of unknowns, each followed by its value",
  fallback: {},
  otherwise: "none",
  parse(name, cells) {
    const words = cells.flatMap<Cell>((cell) =>
      typeof cell === "string" ? cell.trim().split(/\s+/) : [cell],
    );
    const fixed = new Map<string, number>();
    for (let i = 0; i < words.length; i += 2) {
      const [key, given] = [textOf(words[i]).toLowerCase(), words[i + 1] ?? null];
      const value = typeof given === "number" ? given : numberIn(textOf(given));
      if (value === undefined || fixed.has(key))
        throw wrongInput(
          name,
          `"${key}" must come once, followed by its value, like "noise_variance 0.5".`,
        );
      fixed.set(key, value);
    }
    return Object.fromEntries(fixed);
  },
};

export const kalmanOptions = {
  model: modelOption,
  ...readyOptions,
  fixed: fixedOption,
  horizon: numberOption({
    help: "How many rows to forecast.",
    default: 10,
    whole: true,
    min: 1,
    max: 10_000,
  }),
};

export interface KalmanFit extends Paths, Maximum {
  stated: Omit<StatedSystem, "data">;
  label: string;
  fixed: Record<string, number>;
  starts: StartKind[];
  observed: Float64Array[];
  frame: Frame;
  /** The periods of the paths beyond the data. */
  horizon: number;
  notes: string[];
}

function refusal(obstacle: Obstacle, { unknowns }: System): Failure {
  const guess = unknowns.length ? " Give its unknowns first guesses, like ?=0.5." : "";
  switch (obstacle) {
    case "too_few":
      return wrongInput(
        "series",
        `there are too few observations to find the start and ${counted(unknowns.length, "unknown")}. Use a longer history.`,
      );
    case "no_maximum":
      return new NoAnswer(
        "model: the likelihood has no clear maximum, as when the model fits the series exactly. Fix some unknowns, or give them first guesses like ?=0.5.",
      );
    case "no_variance":
      return wrongInput(
        "model",
        "it leaves some observation no variance, or lets the states grow beyond all numbers. Give it a noise_variance, and check the transition.",
      );
    case "transition":
      return wrongInput(
        "model",
        `states that start stationary have a transition with a root of 1 or more. Let them start diffuse.${guess}`,
      );
    default:
      return wrongInput(
        "model",
        `${obstacle} is no covariance matrix: a variance is negative, or a covariance too large.${guess}`,
      );
  }
}

function refuseOversized({ system, data }: Setting, periods: number): void {
  const [states, unknowns, series] = [
    system.states.length,
    system.unknowns.length,
    data.series.length,
  ];
  if (unknowns > MOST_UNKNOWNS)
    throw wrongInput("model", `it has ${unknowns} unknowns, but the limit is ${MOST_UNKNOWNS}.`);
  const work = (states + 2) ** 2 * (series + 3) * (unknowns + 1) ** 2;
  const most = Math.floor(Math.min(MOST_KEPT / (states * (states + series)), MOST_WORK / work));
  if (periods > most) {
    throw wrongInput(
      "series",
      `with ${counted(states, "state")} and ${counted(unknowns, "unknown")} the limit is ${counted(most, "row")}, forecasts included. Select fewer, or use a smaller model.`,
    );
  }
}

/** A polynomial that has a fixed lag is searched lag by lag. */
function lagsOf({ unknowns }: System, orders: { ar: number; ma: number }): System["lags"] {
  const [ar, ma] = (["ar", "ma"] as const).map((stem) => {
    const own = [...unknowns.keys()].filter((k) => unknowns[k].name.startsWith(`${stem}_`));
    return own.length === orders[stem] ? own : [];
  });
  return { ar, ma };
}

export function fitKalman(
  timeline: Timeline,
  settings: Settings<typeof kalmanOptions>,
  job: Job,
): KalmanFit {
  const { model, fixed } = settings;
  const template =
    typeof model === "string"
      ? templateOf(model, timeline, settings)
      : { range: model, shown: Infinity };
  const { data, ...stated } = readSystem(template.range, timeline, fixed);
  const { system } = stated;
  if (model === "arima") system.lags = lagsOf(system, settings);
  const setting = settingOf(system, data);
  const horizon = data.columns.length ? 0 : settings.horizon;
  const periods = setting.periods + horizon;
  refuseOversized(setting, periods);

  const best = fitSystem(setting, job);
  if (typeof best === "string") throw refusal(best, system);
  const bound = bind({ ...setting, periods }, best.estimates);
  if (typeof bound === "string") throw refusal(bound, system);
  const paths = pathsOf(bound, data.series, Math.min(template.shown, system.states.length));
  if (!paths) throw refusal("no_variance", system);
  const open = system.states.filter((_, j) => paths.smoothed[j]?.means.every(Number.isNaN));
  if (open.length) {
    throw wrongInput(
      "model",
      `the observations do not determine ${listed(open)}: they are too few, or two states or regressors act alike. Leave one out, or give its start.`,
    );
  }
  return {
    ...paths,
    ...best,
    ...{
      stated,
      fixed,
      horizon,
      starts: setting.starts,
      observed: data.series,
      frame: timeline.frame,
    },
    label: typeof model === "string" ? model : "as stated",
    notes: timeline.warnings,
  };
}
