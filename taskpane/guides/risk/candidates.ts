import { variantOf, type Options } from "../../../src/cells/option";
import type { Method } from "../../../src/methods/method";
import { offeredOptions, optionsText, type Form } from "../../form";

/** One method to be tested. */
export interface Candidate {
  label: string;
  options: string;
}

/** All models must share this option of theirs, or their profits would differ. */
const SHARED = "horizon";

function withOptions(method: Method, keep: (name: string, ofModel: boolean) => boolean): Method {
  const { model } = method.options;
  const options: Options = {};
  for (const [name, option] of Object.entries(method.options)) {
    if (!keep(name, name === "model" || (name !== SHARED && option.variants !== undefined)))
      continue;
    options[name] = name === SHARED ? variantOf(option, { model: model.fallback }) : option;
  }
  return { ...method, options };
}

/** The backtest with only the options that hold for all candidates. */
export const commonPart = (method: Method): Method => withOptions(method, (_, ofModel) => !ofModel);

/** The backtest with only the options that tell candidates apart. */
export const modelPart = (method: Method): Method => withOptions(method, (_, ofModel) => ofModel);

export function candidateOf(method: Method, form: Form): Candidate {
  const own = modelPart(method);
  const filled: Form = { ...form, model: form.model || String(method.options.model.fallback) };
  const words = offeredOptions(own, filled).flatMap(([name]) => {
    const value = filled[name]?.trim();
    return !value ? [] : ["model", "volatility"].includes(name) ? [value] : [`${name} ${value}`];
  });
  return { label: words.join(", "), options: optionsText(own, filled) };
}

const USUAL: Form[] = [
  { model: "historical" },
  { model: "historical", volatility: "ewma" },
  { model: "normal", volatility: "ewma" },
  { model: "copula", volatility: "ewma" },
];
const FURTHER: Form[] = [
  { model: "copula", volatility: "ewma", margins: "empirical" },
  { model: "copula", volatility: "garch" },
];

/** What the guide offers at first: every model, and the variants that are most often wanted. */
export function startingCandidates(method: Method): (Candidate & { ticked: boolean })[] {
  const plain = (method.options.model.choices ?? []).map((model) => ({ model }));
  const all = [...USUAL, ...FURTHER, ...plain].map((form, i) => ({
    ...candidateOf(method, form),
    ticked: i < USUAL.length,
  }));
  return all.filter(({ options }, i) => all.findIndex((other) => other.options === options) === i);
}
