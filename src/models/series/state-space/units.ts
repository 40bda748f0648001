import { mean, standardDeviation } from "../../../numerics/statistics";
import { isColumn, isUnknown, type System, type SystemData, type Term } from "./system";

// Rough sizes, which make the guesses and the rounding independent of the data's units.

export const presentOf = (values: Float64Array): Float64Array =>
  values.filter((value) => !Number.isNaN(value));

export function seriesUnit(values: Float64Array): number {
  const present = presentOf(values);
  const changes = present.subarray(1).map((value, t) => value - present[t]);
  return standardDeviation(changes) || standardDeviation(present) || Math.abs(present[0]) || 1;
}

/** The change in each state that moves a series, or another state, by its unit. */
export function stateUnits({ matrices, states }: System, data: SystemData): Float64Array {
  const sizeOf = (term: Term): number => {
    if (!isColumn(term)) return isUnknown(term) ? 0 : Math.abs(term);
    return Math.sqrt(mean(presentOf(data.columns[term.column]).map((x) => x * x)));
  };
  const least = (sizes: number[]): number => Math.min(...sizes.filter((size) => size > 0));
  const ofSeries = data.series.map(seriesUnit);
  const units = Float64Array.from(states, (_, j) =>
    least(matrices.loading.map((row, i) => ofSeries[i] / sizeOf(row[j]))),
  );
  const spread = (): void =>
    units.forEach((unit, j) => {
      if (unit < Infinity) return;
      const moved = matrices.transition.map((row, i) => units[i] / sizeOf(row[j]));
      const moving = matrices.transition[j].map((term, i) => units[i] * sizeOf(term));
      units[j] = least(moved) < Infinity ? least(moved) : least(moving);
    });
  states.forEach(spread);
  units.forEach((unit, j) => {
    if (unit === Infinity) units[j] = Math.sqrt(sizeOf(matrices.state_variance[j][j])) || Infinity;
  });
  states.forEach(spread);
  return units.map((unit) => (unit < Infinity ? unit : least([...units]) % Infinity || 1));
}
