import type { Random } from "./random";

export interface Candidate {
  x: number[];
  value: number;
}

export interface EvolutionSettings {
  lowest: number[];
  highest: number[];
  size: number;
  generations: number;
  onGeneration?: (generation: number) => void;
}

const CROSSOVER = 0.9;

/** The global search of Storn and Price (1997) in a box. Returns the last population, best first. */
export function evolve(
  f: (x: number[]) => number,
  { lowest, highest, size, generations, onGeneration }: EvolutionSettings,
  random: Random,
): Candidate[] {
  const below = (count: number): number => Math.floor(random.uniform() * count);
  const population = Array.from({ length: size }, (): Candidate => {
    const x = lowest.map((low, j) => low + random.uniform() * (highest[j] - low));
    return { x, value: f(x) };
  });
  for (let generation = 0; generation < generations; generation++) {
    onGeneration?.(generation);
    population.forEach((parent, i) => {
      const picked = new Set([i]);
      while (picked.size < 4) picked.add(below(size));
      const [, base, plus, minus] = [...picked].map((at) => population[at].x);
      const scale = 0.4 + 0.5 * random.uniform();
      const surely = below(base.length);
      const x = parent.x.map((own, j) => {
        if (j !== surely && random.uniform() > CROSSOVER) return own;
        const moved = base[j] + scale * (plus[j] - minus[j]);
        if (moved < lowest[j]) return (own + lowest[j]) / 2;
        return moved > highest[j] ? (own + highest[j]) / 2 : moved;
      });
      const value = f(x);
      if (value <= parent.value) population[i] = { x, value };
    });
  }
  return population.sort((a, b) => a.value - b.value);
}

/** The best, and then in turn the member of the better half that lies farthest from those chosen. */
export function spreadOut(population: Candidate[], count: number): number[][] {
  const better = population.slice(0, Math.ceil(population.length / 2)).map(({ x }) => x);
  const spans = better[0].map((_, j) => {
    const values = population.map(({ x }) => x[j]);
    return Math.max(...values) - Math.min(...values) || 1;
  });
  const chosen = [better[0]];
  while (chosen.length < count) {
    const gaps = better.map((x) =>
      Math.min(...chosen.map((y) => Math.hypot(...x.map((entry, j) => (entry - y[j]) / spans[j])))),
    );
    chosen.push(better[gaps.indexOf(Math.max(...gaps))]);
  }
  return chosen;
}
