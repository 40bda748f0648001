import { shown, wrongInput } from "../../../cells/cell";
import {
  choiceOption,
  numberOption,
  required,
  type Option,
  type Settings,
} from "../../../cells/option";
import {
  defaultCorrelation,
  isGumbel,
  jointAtCorrelation,
  jointDefault,
  jointRange,
  lowerTailDependence,
  PAIR_COPULAS,
  parameterAtJoint,
  type Pair,
} from "../../../models/credit/portfolio/joint-default";
import { clamp } from "../../../numerics/elementary";
import { NoAnswer } from "../../../numerics/failure";
import { defineCellwise } from "../../cellwise";
import { probabilitySlip } from "../probability";
import { dfOption } from "./copula-options";
import { SENSITIVITY } from "./literature";

const pdArgument = (help: string): Option<number> =>
  required(numberOption({ help, min: 1e-9, below: 1, slip: probabilitySlip }));

const pairArguments = {
  pd1: pdArgument("The default probability of one borrower."),
  pd2: pdArgument("That of the other."),
  dependence: required(
    numberOption({ help: "Their asset correlation, or theta under a Gumbel copula." }),
  ),
};

const options = {
  copula: choiceOption(PAIR_COPULAS, {
    help: "What links the borrowers' assets.",
    default: "gaussian",
  }),
  df: dfOption,
  given: choiceOption(["parameter", "default_correlation", "joint_probability"], {
    help: "What the argument dependence is. With the last two, ask for output=parameter.",
    default: "parameter",
  }),
};

type Inputs = Settings<typeof pairArguments> & Settings<typeof options>;

const pairOf = ({ pd1, pd2, copula, df }: Inputs): Pair => ({
  first: pd1,
  second: pd2,
  copula,
  df,
});

function givenParameter(inputs: Inputs): number {
  const { dependence } = inputs;
  const gumbel = isGumbel(pairOf(inputs));
  if (gumbel ? dependence >= 1 : Math.abs(dependence) <= 1) return dependence;
  const rule = gumbel
    ? "under a Gumbel copula it is theta, which is 1 for independence and higher otherwise"
    : "an asset correlation is from -1 to 1, such as 0.2 or 20%";
  throw wrongInput("dependence", `found ${shown(dependence)}, but ${rule}.`);
}

function jointOf(inputs: Inputs): number {
  const { given, dependence } = inputs;
  const pair = pairOf(inputs);
  if (given === "parameter") return jointDefault(pair, givenParameter(inputs));
  const isJoint = given === "joint_probability";
  const joint = isJoint ? dependence : jointAtCorrelation(pair, dependence);
  const range = jointRange(pair);
  const rounding = 1e-14 * range[1];
  if (joint >= range[0] - rounding && joint <= range[1] + rounding) return clamp(joint, ...range);
  const [from, to] = range.map((end) => shown(isJoint ? end : defaultCorrelation(pair, end)));
  throw new NoAnswer(
    `dependence: found ${shown(dependence)}, but for these borrowers the ${given.replace("_", " ")} lies between ${from} and ${to}.`,
  );
}

function parameterOf(inputs: Inputs): number {
  if (inputs.given === "parameter") return givenParameter(inputs);
  const [pair, joint] = [pairOf(inputs), jointOf(inputs)];
  if (isGumbel(pair) && joint === jointRange(pair)[1])
    throw new NoAnswer("dependence: only an infinite theta gives such perfect dependence.");
  return parameterAtJoint(pair, joint);
}

export const defaultCorrelationMethod = defineCellwise({
  name: "DEFAULT_CORRELATION",
  title: "Default correlation",
  group: "Measure credit risk",
  keywords:
    "joint default probability asset correlation copula merton two obligors guarantor double default",
  details: [
    "Each borrower defaults when its assets fall below a threshold, which its default probability sets. A copula links the assets. The correlation of the two defaults is far smaller than that of the assets: 0.024 for an asset correlation of 0.2 at probabilities of 1%.",
    'To go back from a default correlation to the asset correlation that CREDIT_VAR takes, add "given=default_correlation; output=parameter". A column of pd1 and a row of pd2 give a matrix.',
    "The t copula has tail dependence, so defaults are correlated even where assets are not. Gumbel's copula has it only in the upper tail, far from default; survival_gumbel has it in the lower.",
  ],
  literature: [SENSITIVITY],
  arguments: pairArguments,
  options,
  values: {
    default_correlation: {
      help: "The correlation of the two default indicators.",
      value: (inputs) => defaultCorrelation(pairOf(inputs), jointOf(inputs)),
    },
    joint_probability: { help: "The chance that both default.", value: jointOf },
    conditional_probability: {
      help: "The chance that the first defaults, given that the second does.",
      value: (inputs) => jointOf(inputs) / inputs.pd2,
    },
    either_probability: {
      help: "The chance that at least one defaults.",
      value: (inputs) => inputs.pd1 + inputs.pd2 - jointOf(inputs),
    },
    parameter: { help: "The asset correlation, or Gumbel's theta.", value: parameterOf },
    tail_dependence: {
      help: "What the conditional probability tends to as both default probabilities shrink alike.",
      value: (inputs) => lowerTailDependence(pairOf(inputs), parameterOf(inputs)),
    },
  },
  table: "details",
  example: {
    note: "Two borrowers with default probabilities of 1% and 2%, at rising asset correlations.",
    arguments: () => ({
      pd1: 0.01,
      pd2: 0.02,
      dependence: Array.from({ length: 10 }, (_, i) => [i / 10]),
    }),
  },
});
