import { listed, notAvailable } from "../../cells/cell";
import type { Entry } from "../../cells/result";
import { aic, isElliptical, type Copula } from "../../models/copulas/copula";
import { rescaledGh } from "../../models/distributions/hyperbolic/law";
import { DF_RANGE } from "../../models/distributions/student-fit";
import type { AssetModel, CopulaModel } from "../../models/risk/copula-model";
import { NoAnswer } from "../../numerics/failure";
import { ifLikely } from "../copulas/family-option";
import type { TableOutput, ValueOutput } from "../define";
import type { Portfolio } from "./portfolio";

interface Fitted {
  portfolio: Portfolio;
  model: CopulaModel;
}

const NOT_IN_FAMILY = notAvailable("This family has no such parameter.");

function ofCopula(help: string, value: (copula: Copula) => Entry): ValueOutput<Fitted> {
  return {
    help,
    value: ({ model }) => (model.copulas.length ? value(model.copulas[0]) : undefined),
  };
}

export const copulaValues: Record<string, ValueOutput<Fitted>> = {
  copula: {
    help: 'The family used, or "none" for a single asset.',
    value: ({ model }) => model.copulas[0]?.family ?? "none",
  },
  rotation: ofCopula("Its rotation in degrees.", (copula) =>
    isElliptical(copula) ? undefined : copula.rotation,
  ),
  df: ofCopula("The t copula's degrees of freedom.", (copula) =>
    copula.family === "t" ? copula.df : undefined,
  ),
  theta: ofCopula("An Archimedean copula's parameter.", (copula) =>
    isElliptical(copula) ? undefined : copula.theta,
  ),
  log_likelihood: ofCopula("Of the copula, given the margins.", (copula) =>
    ifLikely(copula.logLikelihood),
  ),
  aic: ofCopula("Akaike's criterion for the copula.", (copula) => ifLikely(aic(copula))),
};

/** In the units of the next log return, whatever the volatility model. */
function marginRow({ margin, drift, variance, offset }: AssetModel): Entry[] {
  const volatility = Math.sqrt(variance);
  const [location, scale] = [
    drift + volatility * (margin.location - offset),
    volatility * margin.scale,
  ];
  if ("law" in margin) {
    const { mu, delta, alpha, beta } = rescaledGh(margin.law, location, scale);
    return [mu, delta, NOT_IN_FAMILY, alpha, beta];
  }
  return [
    location,
    scale,
    margin.kind === "t" ? margin.df : NOT_IN_FAMILY,
    ...(margin.kind === "stable" ? [margin.alpha, margin.beta] : [NOT_IN_FAMILY, NOT_IN_FAMILY]),
  ];
}

export const copulaTables: Record<string, TableOutput<Fitted>> = {
  margin_fits: {
    help: "The law of each asset's next log return. Stable laws are in the form S0. For nig and hyperbolic laws, location is mu and scale is delta.",
    columns: ["asset", "location", "scale", "df", "alpha", "beta"],
    rows: ({ portfolio, model }) =>
      model.assets.map((asset, j) => [portfolio.names[j], ...marginRow(asset)]),
  },
  correlation: {
    help: "The correlation matrix of a Gaussian or t copula, headed by asset and the assets' names.",
    header: ({ portfolio }) => ["asset", ...portfolio.names],
    rows({ portfolio, model: { assets, copulas, factors } }) {
      const copula = copulas.at(0);
      if (copula && !isElliptical(copula)) {
        throw new NoAnswer(
          `output: a ${copula.family} copula has no correlation matrix. Use "output=theta".`,
        );
      }
      const entry = (a: AssetModel, b: AssetModel): number =>
        a.sign * b.sign * (copula?.correlation[a.factor * factors + b.factor] ?? 1);
      return assets.map((a, j) => [portfolio.names[j], ...assets.map((b) => entry(a, b))]);
    },
  },
  ranking: {
    help: 'The copulas that were fitted, best first. With "copula=best" that is all of them.',
    columns: ["copula", "rotation", "log_likelihood", "aic"],
    rows: ({ model }) =>
      model.copulas.map((copula) => [
        copula.family,
        isElliptical(copula) ? 0 : copula.rotation,
        copula.logLikelihood,
        aic(copula),
      ]),
  },
};

export function copulaWarnings({ portfolio, model }: Fitted): string[] {
  const copula = model.copulas.at(0);
  const warnings: string[] = [];
  const stale = portfolio.names.filter((_, j) => model.assets[j].stale);
  if (stale.length)
    warnings.push(
      `The prices of ${listed(stale)} stand still in over a fifth of the rows, so their risk is that of rows in which they move. "margins=empirical" counts all rows.`,
    );
  if (copula && !isElliptical(copula) && copula.onBoundary) {
    warnings.push(
      `The ${copula.family} fit is on the boundary of its family, which does not suit this dependence. Try a rotation or "copula=best".`,
    );
  }
  if (copula && !isElliptical(copula) && copula.method !== "ml") {
    warnings.push(
      `The ${copula.family} likelihood has no maximum here, so theta is from least squares.`,
    );
  }
  if (copula?.family === "t" && copula.df > 0.9 * DF_RANGE.highest) {
    warnings.push(
      "The t copula's degrees of freedom are on their upper bound, so it is Gaussian in effect.",
    );
  }
  model.assets.forEach(({ factor }, j) => {
    const first = model.assets.findIndex((other) => other.factor === factor);
    if (first < j)
      warnings.push(
        `${portfolio.names[j]} moves in lockstep with ${portfolio.names[first]}, and is simulated so.`,
      );
  });
  return warnings;
}
