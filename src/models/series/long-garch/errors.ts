import { standardDeviation } from "../../../numerics/statistics";
import { GARCH_DF } from "../garch/fit";
import { likelihoodErrors, type ByParameter } from "../garch/information";
import { HIGHEST, withPhiAt } from "./fit";
import { longFilter, phiRange, rescaledLong, type LongGarch } from "./model";

export type LongParameter = Exclude<keyof LongGarch, "form">;

const PARAMETERS: LongParameter[] = ["mu", "constant", "phi", "beta", "d", "amplitude", "df"];
const SHARE = 1e-4;

/** A parameter on its bound has none. Where that is phi, it follows the bound as the others move. */
export function longGarchErrors(
  fitted: LongGarch,
  returns: Float64Array,
  { zeroMean, robust }: { zeroMean: boolean; robust: boolean },
): ByParameter<LongParameter> {
  const unit = standardDeviation(returns);
  const scaled = returns.map((value) => value / unit);
  const model = rescaledLong(fitted, 1 / unit);
  const { form, constant, phi, beta, df = GARCH_DF.highest } = model;
  const end = phiRange(model).indexOf(phi);
  const inside = (name: keyof typeof HIGHEST): boolean =>
    model[name] > 0 && model[name] < HIGHEST[name];
  // Near one, beta and phi act on the scale of their distance from it.
  const small = SHARE * Math.max(1 - beta, 0.02);
  const steps = [
    !zeroMean && { mu: 10 * SHARE },
    constant > 0 && { constant: 10 * SHARE * Math.max(constant, 1e-3) },
    end < 0 && { phi: small },
    inside("beta") && { beta: small },
    inside("d") && { d: Math.min(SHARE, model.d / 4) },
    form === "hygarch" && inside("amplitude") && { amplitude: SHARE },
    df > GARCH_DF.lowest && df < GARCH_DF.highest && { df: 1e-3 * (df - 2) },
  ].filter((step) => step !== false);
  const errors = likelihoodErrors<LongParameter, LongGarch>(
    {
      ...{ model, steps, parameters: PARAMETERS },
      variances: longFilter(scaled),
      reported: (at) => rescaledLong(at, unit),
      settled: end < 0 ? undefined : (at) => withPhiAt(at, end),
    },
    scaled,
    robust,
  );
  return end < 0 ? errors : { ...errors, phi: undefined };
}
