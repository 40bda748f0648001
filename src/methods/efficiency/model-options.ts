import { choiceOption, type Settings } from "../../cells/option";
import { MEASURES, RETURNS, type Model } from "../../models/efficiency/technology";

export const RETURNS_HELP =
  "Returns to scale: whether a peer may be scaled neither way (variable), both ways (constant), only up (increasing) or only down (decreasing).";

const ORIENTATION_HELP =
  "Whether to save inputs or to raise outputs. For output, efficiency is one over the expansion factor.";

export const radialOptions = {
  returns: choiceOption(RETURNS, { help: RETURNS_HELP, default: "variable" }),
  orientation: choiceOption(["input", "output"], { help: ORIENTATION_HELP, default: "input" }),
};

export const modelOptions = {
  model: choiceOption(MEASURES, {
    help: "radial scales all inputs or outputs alike. super does so without the unit itself, which ranks the efficient ones. additive weighs each slack by its column's range, and sbm by the unit's own value.",
    default: "radial",
  }),
  returns: radialOptions.returns,
  orientation: choiceOption(["input", "output"], {
    help: ORIENTATION_HELP,
    otherwise: "input, but both sides at once for sbm",
    only: { model: ["radial", "super", "sbm"] },
  }),
};

export function modelOf(hull: Model["hull"], settings: Settings<typeof modelOptions>): Model {
  const { model: measure, returns, orientation } = settings;
  const radial = measure === "radial" || measure === "super";
  return { hull, measure, returns, orientation: orientation ?? (radial ? "input" : "none") };
}

export function radialModel(
  { returns, orientation }: Settings<typeof radialOptions>,
  hull: Model["hull"] = "convex",
): Model {
  return { hull, measure: "radial", returns, orientation };
}
