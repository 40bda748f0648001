import { choiceOption, numberOption, viewOption } from "../../cells/option";
import type { ValueOutput } from "../define";

// What the likelihood fits of GARCH models have in common.

export const garchOptions = {
  errors: choiceOption(["normal", "t"], {
    help: "The law of the shocks over their volatility.",
    default: "normal",
  }),
  mean: choiceOption(["fitted", "zero"], { help: "Whether mu is fitted.", default: "fitted" }),
  std_errors: choiceOption(["hessian", "robust"], {
    help: "From the likelihood's curvature, or robust to a wrong law of the errors.",
    default: "hessian",
  }),
  horizon: viewOption(
    numberOption({
      help: "How many rows to forecast.",
      default: 20,
      whole: true,
      min: 1,
      max: 10_000,
    }),
  ),
};

export const OUTDONE =
  "A search that found no maximum reached a higher likelihood, so do not rely on these estimates. Try more data, or a simpler model.";

/** The likelihood, and the criteria that weigh it against the number of `fitted` parameters. */
export function criteria<Fit>(
  sizes: (fit: Fit) => { logLikelihood: number; fitted: number; observations: number },
): Record<string, ValueOutput<Fit>> {
  return {
    log_likelihood: { help: "Of the fitted model.", value: (fit) => sizes(fit).logLikelihood },
    aic: {
      help: "Akaike's criterion; lower is better.",
      value: (fit) => 2 * (sizes(fit).fitted - sizes(fit).logLikelihood),
    },
    bic: {
      help: "Schwarz's criterion; lower is better.",
      value(fit) {
        const { logLikelihood, fitted, observations } = sizes(fit);
        return fitted * Math.log(observations) - 2 * logLikelihood;
      },
    },
  };
}
