import { shown, textOf, wrongInput } from "../../cells/cell";
import { findName } from "../../cells/names";
import { numberOption, required, unknownWord, type Option } from "../../cells/option";
import {
  LEAST_EDGE_LAMBDA,
  SHAPE_LIMITS,
} from "../../models/distributions/hyperbolic/distribution";
import { GH_SUBFAMILIES, LAMBDA_OF, type GhLaw } from "../../models/distributions/hyperbolic/law";

export const GHADA_PAPER =
  "Chen, Härdle and Jeong (2008), Nonparametric Risk Management with Generalized Hyperbolic Distributions.";

const index = required(
  numberOption({
    help: "The kind of law: -0.5 or nig for the normal inverse Gaussian, 1 or hyperbolic for the hyperbolic.",
    min: -100,
    max: 100,
  }),
);

const lambda: Option<number> = {
  ...index,
  takes: `${index.takes}, nig or hyperbolic`,
  parse(name, cells) {
    const [cell] = cells;
    if (cells.length !== 1 || typeof cell !== "string" || /\d/.test(cell))
      return index.parse(name, cells);
    const family = findName(textOf(cell), GH_SUBFAMILIES);
    if (!family) throw unknownWord(name, cell, GH_SUBFAMILIES);
    return LAMBDA_OF[family];
  },
};

export const ghParameters = {
  lambda,
  alpha: required(numberOption({ help: "How fast the tails fall.", min: 0 })),
  beta: required(numberOption({ help: "The skewness, smaller in size than alpha." })),
  delta: numberOption({ help: "The scale of the peak.", default: 1, min: 0 }),
  mu: numberOption({ help: "The location.", default: 0 }),
};

/** The law, if its parameters go together. */
export function checkedGh({ lambda, alpha, beta, delta, mu }: GhLaw): GhLaw {
  if (Math.abs(beta) > alpha || (Math.abs(beta) === alpha && lambda > -LEAST_EDGE_LAMBDA)) {
    throw wrongInput(
      "beta",
      `found ${shown(beta)}, but it must be smaller in size than alpha, which is ${shown(alpha)}. They may be equal only with a lambda of −${LEAST_EDGE_LAMBDA} or less.`,
    );
  }
  if (delta === 0 && lambda < LEAST_EDGE_LAMBDA) {
    throw wrongInput(
      "delta",
      `it may be 0 only with a lambda of ${LEAST_EDGE_LAMBDA} or more, but lambda is ${shown(lambda)}.`,
    );
  }
  const { lowest, highest } = SHAPE_LIMITS;
  if (alpha * delta > highest) {
    throw wrongInput(
      "delta",
      `alpha × delta is over ${highest.toExponential()}, where the law is normal in effect. Use the normal law.`,
    );
  }
  if (alpha > 0 && delta > 0 && alpha * delta < lowest) {
    throw wrongInput("delta", `alpha × delta is under ${lowest}. Make the smaller of them 0.`);
  }
  return { lambda, alpha, beta, delta, mu };
}
