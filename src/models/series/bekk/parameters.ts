import { folded } from "../../../numerics/minimise";
import type { SmoothObjective } from "../../../numerics/quasi-newton";
import { dot } from "../../../numerics/statistics";
import { GARCH_DF } from "../garch/fit";
import { bekkSlopes, bekkTerms } from "./likelihood";
import type { Bekk } from "./model";

/** A and G are any matrices, diagonal ones, or multiples of the identity. */
export const BEKK_FORMS = ["full", "diagonal", "scalar"] as const;
export type BekkForm = (typeof BEKK_FORMS)[number];

export interface BekkSettings {
  form: BekkForm;
  errors: "normal" | "t";
  zeroMean: boolean;
}

/** A fitted number, and the places in a part of the model at which it stands. */
export interface Parameter {
  name: string;
  part: "mu" | "c" | "a" | "g" | "df";
  places: number[];
}

/** The matrices go by columns, as vec stacks them. */
export function bekkParameters(size: number, settings: BekkSettings): Parameter[] {
  const indices = Array.from({ length: size }, (_, i) => i);
  const entries = (part: "c" | "a" | "g", has: (i: number, j: number) => boolean): Parameter[] =>
    indices.flatMap((j) =>
      indices
        .filter((i) => has(i, j))
        .map((i) => ({ name: `${part}_${i + 1}_${j + 1}`, part, places: [i * size + j] })),
    );
  const dynamics = (part: "a" | "g"): Parameter[] =>
    settings.form === "scalar"
      ? [{ name: part, part, places: indices.map((i) => i * size + i) }]
      : entries(part, (i, j) => i === j || settings.form === "full");
  const means = indices.map((i): Parameter => ({ name: `mu_${i + 1}`, part: "mu", places: [i] }));
  return [
    ...(settings.zeroMean ? [] : means),
    ...entries("c", (i, j) => i <= j),
    ...dynamics("a"),
    ...dynamics("g"),
    ...(settings.errors === "t" ? [{ name: "df", part: "df" as const, places: [] }] : []),
  ];
}

export function valueOf(model: Bekk, { part, places }: Parameter): number {
  return part === "df" ? (model.df ?? NaN) : model[part][places[0]];
}

const inverseDf = folded(1 / GARCH_DF.highest, 1 / GARCH_DF.lowest);
const dfAt = (free: number): number => 1 / inverseDf.toBounded(free);

/** The likelihood as a function of free numbers, for returns in units of their deviations. */
export class BekkLikelihood {
  readonly parameters: Parameter[];
  private readonly path: Float64Array;

  constructor(
    private readonly returns: Float64Array,
    private readonly size: number,
    private readonly settings: BekkSettings,
  ) {
    this.parameters = bekkParameters(size, settings);
    this.path = new Float64Array((returns.length + size) * size);
  }

  toFree(model: Bekk): Float64Array {
    return Float64Array.from(this.parameters, (parameter) => {
      const value = valueOf(model, parameter);
      return parameter.part === "df" ? inverseDf.toFree(1 / value) : value;
    });
  }

  modelAt(x: Float64Array): Bekk {
    const { size } = this;
    const [c, a, g] = [0, 1, 2].map(() => new Float64Array(size * size));
    const model: Bekk = { size, mu: new Float64Array(size), c, a, g, df: undefined };
    this.parameters.forEach(({ part, places }, k) => {
      if (part === "df") model.df = dfAt(x[k]);
      else for (const at of places) model[part][at] = x[k];
    });
    return model;
  }

  /** Minus the log-likelihood. */
  readonly loss: SmoothObjective = (x, gradient) => {
    const diagonal = this.settings.form !== "full";
    const { logLikelihood, slopes } = bekkSlopes(
      this.modelAt(x),
      this.returns,
      diagonal,
      this.path,
    );
    this.parameters.forEach(({ part, places }, k) => {
      gradient[k] =
        part === "df"
          ? (-slopes.df * (dfAt(x[k] + 1e-6) - dfAt(x[k] - 1e-6))) / 2e-6
          : -places.reduce((total, at) => total + slopes[part][at], 0);
    });
    return Number.isFinite(logLikelihood) ? -logLikelihood : Infinity;
  };

  /** The sums of products of the rows' slopes, by rows: the information of Berndt et al. (1974). */
  scoreProducts(x: Float64Array): Float64Array {
    const step = 1e-8;
    const termsAt = (at: Float64Array): Float64Array =>
      bekkTerms(this.modelAt(at), this.returns).terms;
    const terms = termsAt(x);
    const scores = Array.from(x, (entry, k) =>
      termsAt(x.with(k, entry + step)).map((term, t) => (term - terms[t]) / step),
    );
    return Float64Array.from(scores.flatMap((a) => scores.map((b) => dot(a, b))));
  }
}
