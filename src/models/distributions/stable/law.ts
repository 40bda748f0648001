/** S1 is the form of Samorodnitsky and Taqqu; S0 is Nolan's, which is continuous at α = 1. */
export type StableForm = "S0" | "S1";

export interface StableLaw {
  alpha: number;
  beta: number;
  sigma: number;
  mu: number;
  form: StableForm;
}

/**
 * A value of a standard law, measured from both origins. Near α = 1 they lie far apart, and each
 * coordinate keeps digits that the other loses.
 */
export interface StandardPoint {
  s0: number;
  s1: number;
}

/** tan(πα/2), reduced so that it keeps its relative accuracy near α = 1 and α = 2. */
export function tanHalfPi(alpha: number): number {
  if (alpha < 0.5) return Math.tan((Math.PI / 2) * alpha);
  if (alpha > 1.5) return Math.tan((Math.PI / 2) * (alpha - 2));
  return -1 / Math.tan((Math.PI / 2) * (alpha - 1));
}

/** How far the S0 origin of a standard law lies to the right of its S1 origin. */
export function originGap(alpha: number, beta: number): number {
  return alpha === 1 ? 0 : beta * tanHalfPi(alpha);
}

/** The same law with its location in the given form. */
export function inForm(law: StableLaw, form: StableForm): StableLaw {
  if (law.form === form) return law;
  const { alpha, beta, sigma, mu } = law;
  const gap = alpha === 1 ? (2 / Math.PI) * beta * Math.log(sigma) : originGap(alpha, beta);
  return { ...law, form, mu: form === "S0" ? mu + sigma * gap : mu - sigma * gap };
}

/** The law in a form where sigma and mu are a plain scale and shift, which S1 is not at α = 1. */
export function locationScale(law: StableLaw): StableLaw {
  return law.alpha === 1 ? inForm(law, "S0") : law;
}

export function standardPoint(x: number, form: StableForm, gap: number): StandardPoint {
  return form === "S0" ? { s0: x, s1: x + gap } : { s0: x - gap, s1: x };
}

/** The S0 law of `shift + scale·X`. */
export function rescaled(law: StableLaw, shift: number, scale: number): StableLaw {
  const { alpha, beta, sigma, mu } = inForm(law, "S0");
  return { alpha, beta, sigma: scale * sigma, mu: shift + scale * mu, form: "S0" };
}
