import { wrongInput } from "../../cells/cell";
import { choiceOption, flagOption, numberOption, required } from "../../cells/option";
import { NoAnswer } from "../../numerics/failure";

// What the densities, distribution functions and quantiles of all laws share.

export const pointArgument = required(numberOption({ help: "The point." }));

export const probabilityArgument = required(numberOption({ help: "The probability of the tail." }));

export const tailOption = choiceOption(["lower", "upper"], {
  help: "Whether the probability is that below or above the point. Both are computed directly.",
  default: "lower",
});

export const logResultOption = flagOption({ help: "Return the logarithm.", default: false });

export const logArgumentOption = flagOption({
  help: "The probability is given as its logarithm.",
  default: false,
});

export function fromLog(logValue: number, log: boolean): number {
  if (log && logValue === -Infinity)
    throw new NoAnswer("x: the value there is zero, which has no logarithm.");
  return log ? logValue : Math.exp(logValue);
}

export function logProbabilityOf(inputs: { probability: number; log: boolean }): number {
  const logP = inputs.log ? inputs.probability : Math.log(inputs.probability);
  if (logP <= 0) return logP;
  const rule = inputs.log
    ? "the logarithm of a probability is at most 0"
    : "it must be from 0 to 1";
  throw wrongInput("probability", `found ${inputs.probability}, but ${rule}.`);
}

export const LOG_HELP =
  'Where the density is too small for a cell, "log=true" still gives its logarithm.';
export const TAIL_HELP =
  'For a small upper tail use "tail=upper", since one minus the result would lose its digits.';
