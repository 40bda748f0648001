import type { Random } from "../../src/numerics/random";

/** A local linear trend with a tenth of its observations missing, and its true level. */
export function simulatedTrend(random: Random, count: number) {
  const levels = [];
  let [level, slope] = [0, 0];
  const rows = Array.from({ length: count }, (_, t) => {
    levels.push((level += slope + random.normal()));
    slope += 0.2 * random.normal();
    const y = level + 1.5 * random.normal();
    return [t + 1, random.uniform() < 0.1 ? null : y];
  });
  return { series: [["obs", "y"], ...rows] as any[][], levels };
}

/** Sales with the estimates of Schulz and Werwatz's tables 13.3 and 13.4, and the true common component. */
export function simulatedSales(random: Random, periods: number, each: number) {
  const sales: any[][] = [["period", "price", "log_lot", "log_floor", "age"]];
  const component = [];
  for (let t = 0, [now, before] = [0, 0]; t < periods; t++) {
    [now, before] = [0.783 * now + 0.223 * before + Math.sqrt(0.0016) * random.normal(), now];
    component.push(now);
    for (let n = 0; n < each; n++) {
      const [lot, floor] = [6.4 + 0.35 * random.normal(), 4.9 + 0.3 * random.normal()];
      const age = 70 * random.uniform();
      const worth = 9 + now + 0.2664 * lot + 0.469 * floor - 0.0061 * age;
      sales.push([t + 1, Math.exp(worth + Math.sqrt(0.048) * random.normal()), lot, floor, age]);
    }
  }
  return { sales, component };
}

/** Section 15.1.2 of Mercurio: two random walks with steps of this size, and new coefficients halfway. */
export function simulatedJump(random: Random, count: number, step: number, after: number[]) {
  let [a, b] = [0, 0];
  const rows = Array.from({ length: count }, (_, t) => {
    [a, b] = [a + step * random.normal(), b + step * random.normal()];
    const [constant, first, second] = t < count / 2 ? [1, 0.006, 0.025] : after;
    return [constant + first * a + second * b + 0.01 * random.normal(), a, b];
  });
  return [["y", "a", "b"], ...rows] as any[][];
}
