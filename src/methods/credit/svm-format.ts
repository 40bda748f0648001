import { notAvailable } from "../../cells/cell";
import type { Entry } from "../../cells/result";
import { FIRM_SHARES } from "../../models/credit/power";
import { ratiosOf } from "../../models/credit/preparation";
import { RIVALS, type Performance } from "../../models/credit/validation";
import { NoAnswer } from "../../numerics/failure";
import type { ValueOutput } from "../define";
import { defineModelFormat } from "../model-format";
import { byImportance, scoringOf, sizeOf } from "./svm-model";
import { svmSchema, type SvmModel } from "./svm-schema";

const TREATMENTS = {
  rank: "ranked",
  winsor: "cut at 5% and 95%, and standardised",
  scaled: "standardised",
  level: "an indicator for each category",
  gap: "an indicator for gaps",
};

function performanceRow(model: string, tested: Entry, found: Performance): Entry[] {
  const { accuracyRatio, missedDefaults, falseAlarms, brier, firms, defaults } = found;
  return [model, tested, accuracyRatio, missedDefaults, falseAlarms, brier, firms, defaults];
}

function preparationRows({ columns, preparation, settings, leftOut }: SvmModel): Entry[][] {
  const used = columns.map(({ name, levels, gaps }, j) => {
    const kinds = preparation.features.filter((f) => ratiosOf(f).includes(j)).map((f) => f.kind);
    const treatments = [...new Set(kinds)].map((kind) =>
      kind === "scaled" && settings.transform === "none" ? "as it is" : TREATMENTS[kind],
    );
    const typical = preparation.typical[j];
    return [
      name,
      treatments.join("; ") || "left out: it is constant",
      gaps,
      levels?.[typical] ?? typical,
    ];
  });
  return [...used, ...leftOut.map(({ name, reason }) => [name, `left out: ${reason}`, null, null])];
}

function coefficientRows(model: SvmModel): Entry[][] {
  const { machine, preparation } = scoringOf(model);
  if (machine.kernel.kind !== "linear") {
    throw new NoAnswer('output: only a linear SVM has coefficients. See "output=importance".');
  }
  const names = preparation.features.map((feature) => {
    const own = ratiosOf(feature).map((j) => model.columns[j]);
    if (feature.kind === "gap") return `gap in ${own.map(({ name }) => name).join(", ")}`;
    return feature.kind === "level"
      ? `${own[0].name} is ${own[0].levels?.[feature.level]}`
      : own[0].name;
  });
  return [
    ["intercept", machine.bias],
    ...names.map((name, f) => [name, machine.centres.values[f]]),
  ];
}

function value(help: string, of: (model: SvmModel) => Entry): ValueOutput<{ model: SvmModel }> {
  return { help, value: ({ model }) => of(model) };
}

const gammaOf = ({ machine: { kernel } }: SvmModel): number | undefined =>
  kernel.kind === "linear" ? undefined : kernel.gamma;

export const svmFormat = defineModelFormat<SvmModel>({
  kind: "SVM",
  version: 1,
  fittedBy: "SVM_FIT",
  schema: svmSchema,
  size: sizeOf,
  tables: {
    validation: {
      help: "The SVM, logit and discriminant analysis on firms that they have not seen, and by year if a year column is named. A type 1 error misses a default; a type 2 error suspects a sound firm.",
      columns: [
        ...["model", "tested_on", "accuracy_ratio", "type_1_error", "type_2_error"],
        ...["brier_score", "firms", "defaults"],
      ],
      rows: ({ model: { validation, years } }) => [
        ...RIVALS.map((rival) => performanceRow(rival, "folds", validation[rival].performance)),
        ...years.flatMap((found) =>
          RIVALS.map((rival) => performanceRow(rival, `year ${found.year}`, found[rival])),
        ),
      ],
    },
    grades: {
      help: "The sample by its out-of-fold grades. With a prior, mean_pd and default_rate are weighted to it.",
      columns: ["grade", "highest_pd", "firms", "defaults", "mean_pd", "default_rate"],
      rows: ({ model: { scale, grades } }) =>
        grades.map(({ firms, defaults, meanPd, defaultRate }, g) => [
          ...[scale.names[g], scale.limits[g], firms, defaults],
          ...(firms > 0 ? [meanPd, defaultRate] : [null, null]),
        ]),
    },
    power_curve: {
      help: "The share of the defaults among the riskiest share of the firms, averaged over the folds.",
      columns: ["share_of_firms", ...RIVALS, "perfect"],
      rows: ({ model: { validation, sample } }) =>
        Array.from(FIRM_SHARES, (share, i) => [
          share,
          ...RIVALS.map((rival) => validation[rival].curve[i]),
          Math.min(1, (share * sample.firms) / sample.defaults),
        ]),
    },
    calibration: {
      help: "Default probability beside default rate, in groups of equal size by out-of-fold score. With a prior, both are weighted to it.",
      columns: ["mean_score", "mean_pd", "default_rate", "firms", "defaults"],
      rows: ({ model }) =>
        model.groups.map((g) => [g.meanScore, g.meanPd, g.defaultRate, g.firms, g.defaults]),
    },
    importance: {
      help: "Out of fold, with one ratio held at its typical value: how far scores move on average, and how much accuracy ratio is lost. Then that of the ratio alone, negative where high values are safe.",
      columns: ["ratio", "mean_effect", "accuracy_loss", "accuracy_alone"],
      rows: ({ model }) =>
        byImportance(model).map((j) => {
          const { name, levels } = model.columns[j];
          const { meanEffect, accuracyLoss, alone } = model.importance[j];
          return [
            name,
            meanEffect,
            accuracyLoss,
            levels ? notAvailable("Categories have no order.") : alone,
          ];
        }),
    },
    preparation: {
      help: "What was done to each column. The typical value fills its gaps.",
      columns: ["ratio", "treatment", "gaps", "typical"],
      rows: ({ model }) => preparationRows(model),
    },
    coefficients: {
      help: "The weights of a linear SVM, on the ratios as they were transformed.",
      columns: ["term", "coefficient"],
      rows: ({ model }) => coefficientRows(model),
    },
  },
  values: {
    accuracy_ratio: value(
      "The cross-validated accuracy ratio: 0 for chance, 1 for a perfect ranking.",
      (m) => m.validation.svm.performance.accuracyRatio,
    ),
    logit_accuracy_ratio: value(
      "That of a logit model.",
      (m) => m.validation.logit.performance.accuracyRatio,
    ),
    firms: value("The firms used.", (m) => m.sample.firms),
    defaults: value("The defaults among them.", (m) => m.sample.defaults),
    skipped: value("The rows without a flag or without any ratio.", (m) => m.sample.skipped),
    default_value: value(
      "The flag that was taken to mark a default.",
      (m) => m.sample.defaultValue,
    ),
    ratios: value("The ratios used.", (m) => m.columns.length),
    method: value("The method.", (m) => m.settings.method),
    kernel: value("The kernel.", (m) => m.settings.kernel),
    c: value("The capacity.", (m) => m.settings.c),
    gamma: value("The kernel's γ.", (m) =>
      m.settings.kernel === "anisotropic" ? undefined : gammaOf(m),
    ),
    radius: value("The radius of the anisotropic kernel.", (m) =>
      m.settings.kernel === "anisotropic" ? Math.sqrt(0.5 / (gammaOf(m) ?? NaN)) : undefined,
    ),
    degree: value("The degree of the polynomial kernel.", ({ machine: { kernel } }) =>
      kernel.kind === "polynomial" ? kernel.degree : undefined,
    ),
    smoothing: value("The α of the smooth plus function.", ({ settings: { method, smoothing } }) =>
      method === "smooth" || method === "reduced" ? smoothing : undefined,
    ),
    tuned: value(
      "The settings that cross-validation chose.",
      (m) => m.settings.tuned.join(" ") || "none",
    ),
    support_vectors: value("The firms that the score is built from.", ({ machine }) =>
      machine.kernel.kind === "linear" ? undefined : machine.weights.length,
    ),
    basis: value("The size of the reduced set.", ({ machine, settings }) =>
      settings.method === "reduced" && settings.kernel !== "linear"
        ? machine.weights.length
        : undefined,
    ),
    transform: value("What was done to the ratios.", (m) => m.settings.transform),
    balance: value("Whether the classes weighed the same.", (m) => m.settings.balance),
    pd_curve: value("How scores become probabilities.", (m) => m.calibration.kind),
    prior: value("The default rate that the probabilities average.", (m) => m.settings.prior),
    scale: value("The grades and their limits, as the option takes them.", ({ scale }) =>
      scale.names
        .flatMap((name, g) => [name, scale.limits[g]])
        .slice(0, -1)
        .join(" "),
    ),
    folds: value("The folds of the cross-validation.", (m) => m.settings.folds),
    seed: value("The seed.", (m) => m.settings.seed),
  },
});
