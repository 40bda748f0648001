import { maturitySlip } from "../../../cells/market-options";
import { choiceOption, columnOption, numberOption, type Settings } from "../../../cells/option";
import { quoteOptions } from "../../../cells/quotes";
import { seriesOptions } from "../../../cells/series";
import { listOption } from "../smiles/list-option";

export const MOST_POINTS = 200;
export const MOST_GROUPS = 50;

const WITH_BASIS = { method: ["functional", "smoothed", "common"] };

export const pcaOptions = {
  components: numberOption({
    help: "The number of components.",
    otherwise: "3",
    whole: true,
    min: 1,
    max: MOST_POINTS,
  }),
  method: choiceOption(["ordinary", "functional", "smoothed", "common"], {
    help: "The kind of components.",
    default: "ordinary",
  }),
  transform: choiceOption(["differences", "log_differences", "none"], {
    help: "Whether to analyse the changes from each curve to the next, or the curves as they are.",
    otherwise: "differences, unless negative values show that the data are changes",
  }),
  basis: choiceOption(["spline", "fourier"], {
    help: "The functions in which each curve is expanded. A Fourier basis joins a curve's ends, which suits no skew.",
    otherwise: "spline; none for common components without smoothing or basis_size",
    only: WITH_BASIS,
  }),
  basis_size: numberOption({
    help: "The number of those functions.",
    otherwise: "9, or as many as the points allow",
    whole: true,
    min: 3,
    max: 51,
    only: WITH_BASIS,
  }),
  smoothing: numberOption({
    help: "The weight of a component's squared second derivative, in the units of the points.",
    otherwise:
      "1E-07 for points that span 0.2, by the fourth power of the span; 0 for common components",
    min: 0,
    only: { method: ["smoothed", "common"] },
  }),
  points: listOption({
    help: "The moneyness or maturity of each column; for option quotes, the moneyness at which the smiles are taken.",
    otherwise:
      "the numbers in the headers, or 1, 2, …; for quotes 0.9 to 1.1, as far as they reach",
    most: MOST_POINTS,
  }),
  maturities: listOption({
    help: "For option quotes, the years to expiry of the smiles. Each is a group.",
    otherwise: "the first three of 30, 60, 90, 180, 270, 360, 540 and 720 days that most days have",
    above: 0,
    slip: maturitySlip,
    most: MOST_GROUPS,
  }),
  groups: numberOption({
    help: "The number of groups whose columns stand side by side.",
    otherwise: "as often as the headers repeat",
    whole: true,
    min: 1,
    max: MOST_GROUPS,
  }),
  group_column: columnOption(
    "The column that names each row's group, where groups stand below each other.",
  ),
  ...quoteOptions,
  ...seriesOptions,
};

export type PcaSettings = Settings<typeof pcaOptions>;
