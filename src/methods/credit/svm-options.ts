import { counted, textOf, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import {
  choiceOption,
  columnOption,
  flagOption,
  numberOption,
  viewOption,
  type Option,
  type Settings,
} from "../../cells/option";
import { CALIBRATIONS } from "../../models/credit/calibration";
import type { Firms } from "../../models/credit/firms";
import { DEFAULT_SCALE, type Scale } from "../../models/credit/grades";
import { TRANSFORMS } from "../../models/credit/preparation";
import { MOST_DEFAULT_BASIS, SVM_METHODS } from "../../models/credit/svm/machine";
import { KERNELS, type Recipe } from "../../models/credit/tuning";
import { probabilitySlip } from "./probability";
import { sampleOptions } from "./sample";

/** The most firms for the methods whose work grows with their square. */
const MOST_FIRMS = { standard: 50_000, smooth: 4000 };
/** Beyond these the standard method is slow, or its support vectors may not fit into cells. */
const USUAL = { firms: 15_000, numbers: 600_000 };
/** Firms times the reduced set, at four bytes each. */
const MOST_KERNEL_VALUES = 1e8;
const MOST_GRADES = 50;

const limitOption = numberOption({ help: "", above: 0, max: 1, slip: probabilitySlip });

const scaleOption: Option<Scale> = {
  kind: "text",
  help: 'Grades from best to worst, each but the last with its highest default probability: "A 1% B 5% C".',
  takes: "names and probabilities in turn",
  otherwise: "AAA to CCC, as in the 2005 paper",
  fallback: DEFAULT_SCALE,
  parse(name, cells) {
    const items = cells.length > 1 ? cells : textOf(cells[0]).split(/\s+(?!%)/);
    const names = items.filter((_, i) => i % 2 === 0).map(textOf);
    const limits = items
      .filter((_, i) => i % 2)
      .map((cell) => limitOption.parse(name, [cell]) ?? 1);
    if (limits.length < names.length) limits.push(1);
    const problem = [
      (names.length < 2 || names.length > MOST_GRADES) && `give 2 to ${MOST_GRADES} grades`,
      new Set(names).size < names.length && "give each grade once",
      limits.some((limit, i) => limit <= limits[i - 1]) && "the probabilities must rise",
      limits.at(-1) !== 1 && "the last grade takes all the rest, and has no limit",
    ].find(Boolean);
    if (problem) throw wrongInput(name, `${problem}. Write it like "scale=A 1% B 5% C".`);
    return { names, limits };
  },
};

export const transformOption = choiceOption(TRANSFORMS, {
  help: "rank puts ranks in place of ratios, which tames outliers. winsor cuts them at their 5% and 95% quantiles and standardises; standard only standardises.",
  default: "rank",
});

const mapOption = (axis: string, otherwise: string): Option<string | undefined> =>
  viewOption({
    ...columnOption(`The ratio along the ${axis} of the colour map.`),
    reading: false,
    otherwise,
  });

export const svmOptions = {
  method: choiceOption(SVM_METHODS, {
    help: "standard is the soft-margin SVM. smooth squares the errors; reduced does so on a subset of the firms as centres, for large samples. l1 is linear and leaves ratios out.",
    otherwise: "standard; for a large sample reduced, or smooth if the kernel is linear",
  }),
  kernel: choiceOption(KERNELS, {
    help: "anisotropic is the Gaussian kernel in the metric of the sample covariance.",
    otherwise: "gaussian, or linear for l1",
  }),
  c: numberOption({
    help: "The capacity: the cost of an error.",
    otherwise: "tuned",
    min: 1e-9,
    max: 1e9,
  }),
  gamma: numberOption({
    help: "The γ of the Gaussian kernel exp(−γ‖x − z‖²), or of the polynomial one (γ x·z + 1)^degree.",
    otherwise: "tuned",
    above: 0,
    max: 1e9,
  }),
  radius: numberOption({
    help: "The r of the kernel exp(−(x − z)ᵀΣ⁻¹(x − z) / 2r²).",
    otherwise: "tuned",
    min: 1e-4,
    max: 1e4,
    only: { kernel: ["anisotropic"] },
  }),
  degree: numberOption({
    help: "The degree of the polynomial kernel.",
    default: 2,
    whole: true,
    min: 1,
    max: 5,
    only: { kernel: ["polynomial"] },
  }),
  smoothing: numberOption({
    help: "The α of the smooth plus function. The larger it is, the sharper the corner.",
    default: 100,
    min: 1,
    max: 1e6,
    only: { method: ["smooth", "reduced"] },
  }),
  basis: numberOption({
    help: "How many firms serve as centres.",
    otherwise: `the rarer class and as many of the other, at most ${MOST_DEFAULT_BASIS}`,
    whole: true,
    min: 2,
    max: 2000,
    only: { method: ["reduced"] },
  }),
  transform: transformOption,
  balance: flagOption({
    help: "Whether the defaults together weigh as much as the sound firms.",
    default: true,
  }),
  pd_curve: choiceOption(CALIBRATIONS, {
    help: "How scores become default probabilities: by smoothing and a monotone fit, or by a logistic curve.",
    default: "monotone",
  }),
  prior: numberOption({
    help: "The default rate among firms like those to be rated.",
    otherwise: "the sample's",
    above: 0,
    below: 1,
    slip: probabilitySlip,
  }),
  scale: scaleOption,
  folds: numberOption({
    help: "The folds of the cross-validation.",
    default: 5,
    whole: true,
    min: 3,
    max: 10,
  }),
  seed: seedOption,
  map_x: mapOption("width", "the most important"),
  map_y: mapOption("height", "the next in importance"),
  year_column: {
    ...columnOption(
      "The column of ratios with years or dates. Each year is then forecast from those before.",
    ),
    otherwise: "none",
  },
  ...sampleOptions,
};

export type SvmSettings = Settings<typeof svmOptions>;

export function recipeFor(settings: SvmSettings, { ratios, defaulted }: Firms): Recipe {
  const { c, radius, degree, smoothing, basis, transform, balance } = settings;
  const firms = defaulted.length;
  const kernel = settings.kernel ?? (settings.method === "l1" ? "linear" : "gaussian");
  const numbers = ratios.reduce((total, { levels }) => total + firms * (levels?.length ?? 1), 0);
  const isLarge = firms > USUAL.firms || numbers > USUAL.numbers;
  const forLarge = kernel === "linear" ? "smooth" : "reduced";
  const method = settings.method ?? (isLarge ? forLarge : "standard");
  if (method === "l1" && kernel !== "linear") {
    throw wrongInput("kernel", 'the 1-norm SVM is linear. Leave out the kernel, or "method=l1".');
  }
  if (settings.gamma && (kernel === "linear" || kernel === "anisotropic")) {
    const mend = kernel === "linear" ? "Leave it out." : "Give its radius instead.";
    throw wrongInput("gamma", `the ${kernel} kernel has none. ${mend}`);
  }
  const isSquare = method === "standard" || (method === "smooth" && kernel !== "linear");
  if (isSquare && firms > MOST_FIRMS[method]) {
    throw wrongInput(
      "method",
      `there are ${counted(firms, "firm")}, but with ${method} the limit is ${counted(MOST_FIRMS[method], "firm")}. Use "method=${forLarge}".`,
    );
  }
  if (method === "reduced" && firms * (basis ?? MOST_DEFAULT_BASIS) > MOST_KERNEL_VALUES) {
    throw wrongInput(
      "basis",
      `with ${counted(firms, "firm")} the limit is ${Math.floor(MOST_KERNEL_VALUES / firms)} centres. Add "method=reduced" and a basis within that.`,
    );
  }
  const gamma = radius ? 0.5 / radius ** 2 : settings.gamma;
  return { method, kernel, c, gamma, degree, smoothing, basis, transform, balance };
}
