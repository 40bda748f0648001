import { LRUCache } from "lru-cache";
import { NoAnswer } from "../../../numerics/failure";
import type { Random } from "../../../numerics/random";
import { inForm, locationScale, originGap, type StableLaw } from "./law";
import { StandardStable, type Tail } from "./standard";

const recent = new LRUCache<string, StandardStable>({ max: 64 });
let latest: StandardStable | undefined;

/** A column of values mostly shares its shape, and with that the costly part of the integrals. */
function standardOf({ alpha, beta }: StableLaw): StandardStable {
  if (latest?.alpha === alpha && latest.beta === beta) return latest;
  const key = `${alpha} ${beta}`;
  latest = recent.get(key) ?? new StandardStable(alpha, beta);
  recent.set(key, latest);
  return latest;
}

export function stableLogDensity(x: number, law: StableLaw): number {
  const { sigma, mu, form } = locationScale(law);
  return standardOf(law).logDensity((x - mu) / sigma, form) - Math.log(sigma);
}

export function stableLogProbability(x: number, law: StableLaw, tail: Tail): number {
  const { sigma, mu, form } = locationScale(law);
  return standardOf(law).logProbability((x - mu) / sigma, form, tail);
}

/** The point whose tail has the probability exp(logP). */
export function stableQuantile(logP: number, law: StableLaw, tail: Tail): number {
  const { alpha, beta, sigma, mu, form } = locationScale(law);
  if (logP < 0 && logP > -Infinity) return mu + sigma * standardOf(law).quantile(logP, form, tail);
  const leftEnd = (logP === 0) === (tail === "upper");
  if (alpha < 1 && beta === (leftEnd ? 1 : -1)) return inForm(law, "S1").mu;
  throw new NoAnswer("This law is unbounded on that side, so the probability must not be 0 or 1.");
}

/** Draws by the method of Chambers, Mallows and Stuck (1976), in Weron's (1996) form. */
export function stableSampler(law: StableLaw, random: Random): () => number {
  const { alpha, beta } = law;
  // Closer to one than this, the general formula loses more to rounding than the limit is off.
  if (Math.abs(alpha - 1) < 1e-8) {
    const { sigma, mu } = inForm(law, "S0");
    return () => {
      const v = Math.PI * (random.uniform() - 0.5);
      const lever = Math.PI / 2 + beta * v;
      const spread = Math.log(((Math.PI / 2) * random.exponential() * Math.cos(v)) / lever);
      return mu + sigma * (2 / Math.PI) * (lever * Math.tan(v) - beta * spread);
    };
  }
  const { sigma, mu } = inForm(law, "S1");
  const gap = originGap(alpha, beta);
  return () => {
    const v = Math.PI * (random.uniform() - 0.5);
    const tilt = Math.cos((1 - alpha) * v) + gap * Math.sin((1 - alpha) * v);
    const power = (Math.abs(tilt) / (random.exponential() * Math.cos(v))) ** ((1 - alpha) / alpha);
    return mu + sigma * ((Math.sin(alpha * v) + gap * Math.cos(alpha * v)) / Math.cos(v)) * power;
  };
}
