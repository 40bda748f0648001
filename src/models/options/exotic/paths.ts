import { NoAnswer } from "../../../numerics/failure";
import { normalCdf } from "../../../numerics/normal";
import type { Random } from "../../../numerics/random";
import { decayTime, meanLogJump, type Dynamics } from "../dynamics";

/** Equal steps to the maturity. */
export interface Timeline {
  maturity: number;
  steps: number;
  /** The rate less the dividend yield. */
  carry: number;
}

export interface Path {
  /** log(price / spot), today and after each step. */
  logs: Float64Array;
  /** For each step, the variance of the diffusion, and the jumps in the log, which come at its end. */
  variances: Float64Array;
  jumps: Float64Array;
}

/** Overwrites its path. `price` drives the price, and `other` is the variance's own part. */
export interface Walker {
  path: Path;
  walk(price: Float64Array, other: Float64Array): void;
}

function emptyPath(steps: number): Path {
  const [variances, jumps] = [new Float64Array(steps), new Float64Array(steps)];
  return { logs: new Float64Array(steps + 1), variances, jumps };
}

/** Below this the variance's randomness is lost in rounding. */
export const hasRandomVariance = ({ sigma }: Dynamics): boolean => sigma > 1e-9;

export function modelWalker(model: Dynamics, line: Timeline, random: Random): Walker {
  const path = emptyPath(line.steps);
  const { logs, variances, jumps } = path;
  const step = line.maturity / line.steps;
  const drift = (line.carry - model.lambda * model.jumpMean) * step;
  const meanJump = meanLogJump(model);
  const diffuse = (hasRandomVariance(model) ? quadraticExponential : knownVariance)(
    model,
    step,
    path,
  );
  return {
    path,
    walk(price, other) {
      if (model.lambda > 0) {
        jumps.fill(0);
        const wait = 1 / (model.lambda * step);
        for (
          let at = wait * random.exponential();
          at < jumps.length;
          at += wait * random.exponential()
        )
          jumps[Math.floor(at)] += meanJump + model.jumpSd * random.normal();
      }
      diffuse(price, other);
      for (let t = 0; t < variances.length; t++) logs[t + 1] += logs[t] + drift + jumps[t];
    },
  };
}

/** Writes each step's variance, and in place of the log after it the diffusion's change. */
type Diffusion = Walker["walk"];

function knownVariance({ v0, kappa, theta }: Dynamics, step: number, path: Path): Diffusion {
  const { logs, variances } = path;
  for (let t = 0; t < variances.length; t++) {
    const early = Math.exp(-kappa * step * t) * decayTime(kappa, step);
    variances[t] = v0 * early + theta * Math.max(step - early, 0);
  }
  const deviations = variances.map(Math.sqrt);
  return (price) => {
    for (let t = 0; t < price.length; t++)
      logs[t + 1] = deviations[t] * price[t] - variances[t] / 2;
  };
}

/**
 * Andersen's (2008) scheme with his martingale correction, which needs no Feller condition. It is
 * written in the variance's surprise, so that it also holds as σ vanishes.
 */
function quadraticExponential(model: Dynamics, step: number, { logs, variances }: Path): Diffusion {
  const { v0, kappa, theta, sigma, rho } = model;
  const early = decayTime(kappa, step);
  const decay = Math.exp(-kappa * step);
  const apart = Math.sqrt(1 - rho * rho);
  const tilt = (rho * (1 + (kappa * step) / 2)) / sigma - (rho * rho * step) / 4;
  return (price, other) => {
    let v = v0;
    for (let t = 0; t < price.length; t++) {
      const z = rho * price[t] + apart * other[t];
      const mean = v * decay + theta * kappa * early;
      const spread = sigma * sigma * early * (v * decay + (theta * kappa * early) / 2);
      // The next variance less its mean, and log E exp(tilt·surprise).
      let surprise = 0;
      let correction = 0;
      if (spread > 1.5 * mean * mean) {
        const alive = (2 * mean * mean) / (spread + mean * mean);
        const size = (spread + mean * mean) / (2 * mean);
        const above = normalCdf(-z);
        surprise = (above < alive ? size * Math.log(alive / above) : 0) - mean;
        correction =
          tilt * size < 1 ? Math.log1p((tilt * mean) / (1 - tilt * size)) - tilt * mean : NaN;
      } else if (spread > 0) {
        // The next variance is (√centre + √a·z)².
        const centre = Math.sqrt(mean * mean - spread / 2);
        const a = spread / (2 * (mean + centre));
        const pull = 2 * tilt * a;
        surprise = 2 * Math.sqrt(a * centre) * z + a * (z * z - 1);
        correction = (pull * tilt * centre) / (1 - pull) - (Math.log1p(-pull) + pull) / 2;
      }
      if (Number.isNaN(correction))
        throw new NoAnswer('steps: they are too long for these parameters. Raise "steps=".');
      const variance = Math.max(v * early + theta * (step - early) + (surprise * step) / 2, 0);
      const own = apart * Math.sqrt(variance) * (apart * price[t] - rho * other[t]);
      logs[t + 1] = tilt * surprise - correction + own - (apart * apart * variance) / 2;
      variances[t] = variance;
      v = Math.max(mean + surprise, 0);
    }
  };
}

/** By time and then by log(price / spot). Beyond `span` it is taken as level. */
export interface LocalVolatility {
  span: [number, number];
  at(time: number): (logPrice: number) => number;
}

const NODES = 300;

/** The standard deviation of a step, by its number and the log price. */
export type StepDeviation = (step: number, logPrice: number) => number;

/** From a table of the volatility at the middle of each step in time. */
export function stepDeviation(
  local: LocalVolatility,
  maturity: number,
  steps: number,
): StepDeviation {
  const step = maturity / steps;
  const from = local.span[0];
  const density = (NODES - 1) / Math.max(local.span[1] - from, 1e-6);
  const deviations = new Float64Array(steps * NODES);
  for (let t = 0; t < steps; t++) {
    const volatility = local.at((t + 0.5) * step);
    for (let i = 0; i < NODES; i++)
      deviations[t * NODES + i] = volatility(from + i / density) * Math.sqrt(step);
  }
  return (t, logPrice) => {
    const place = Math.min(Math.max((logPrice - from) * density, 0), NODES - 1.000001);
    const i = place | 0;
    const left = deviations[t * NODES + i];
    return left + (place - i) * (deviations[t * NODES + i + 1] - left);
  };
}

/** Euler's scheme in the log price. */
export function localWalker(local: LocalVolatility, { maturity, steps, carry }: Timeline): Walker {
  const path = emptyPath(steps);
  const { logs, variances } = path;
  const drift = (carry * maturity) / steps;
  const deviationAt = stepDeviation(local, maturity, steps);
  return {
    path,
    walk(price) {
      for (let t = 0, x = 0; t < steps; t++) {
        const deviation = deviationAt(t, x);
        variances[t] = deviation * deviation;
        logs[t + 1] = x += drift + deviation * (price[t] - deviation / 2);
      }
    },
  };
}
