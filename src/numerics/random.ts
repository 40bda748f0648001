import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

/** A seeded stream of random numbers. */
export class Random {
  private readonly bits: { next(): number };
  private spareNormal = NaN;

  constructor(seed: number) {
    // The generator's own seeding leaves the streams of neighbouring seeds alike at first.
    const state = [1, 2, 3, 4].map((word) =>
      scramble(scramble(seed) + Math.imul(word, 0x9e3779b9)),
    );
    this.bits = xoroshiro128plusFromState(state);
  }

  /** Uniform on the open interval (0, 1). The generator's weak lowest bits are left out. */
  uniform(): number {
    return ((this.bits.next() >>> 6) * 2 ** 26 + (this.bits.next() >>> 6) + 0.5) * 2 ** -52;
  }

  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const square = u * u + v * v;
      if (square >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = v * factor;
      return u * factor;
    }
  }

  /** A gamma variate, by the method of `logGamma` with a squeeze that mostly saves the logarithms. */
  gamma(shape: number): number {
    if (shape < 1) return Math.exp(this.logGamma(shape));
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const z = this.normal();
      const root = 1 + c * z;
      if (root <= 0) continue;
      const cube = root * root * root;
      const u = this.uniform();
      if (u < 1 - 0.0331 * z * z * z * z) return d * cube;
      if (Math.log(u) < 0.5 * z * z + d * (1 - cube + Math.log(cube))) return d * cube;
    }
  }

  /** The logarithm of a gamma variate (Marsaglia and Tsang 2000), since small shapes underflow. */
  logGamma(shape: number): number {
    if (shape < 1) return this.logGamma(shape + 1) - this.exponential() / shape;
    const d = shape - 1 / 3;
    const c = 1 / Math.sqrt(9 * d);
    for (;;) {
      const z = this.normal();
      if (c * z <= -1) continue;
      const logCube = 3 * Math.log1p(c * z);
      const excess = 0.5 * z * z + d * (logCube - Math.expm1(logCube));
      if (-this.exponential() < excess) return Math.log(d) + logCube;
    }
  }
}

/** The finaliser of MurmurHash3: a bijection of 32-bit words that spreads every bit. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}
