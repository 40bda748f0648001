/** The columns `from`, `from + by` and so on of a table under its header. */
export const every = (rows: any[][], from: number, by = 1): any[][] =>
  rows.slice(1).map((row) => row.filter((_, j) => j >= from && (j - from) % by === 0));

/** Null stands for #N/A. The tolerance is absolute up to 1, and relative beyond. */
export function expectNear(found: any[], expected: any[], tolerance: number): void {
  const [all, wanted] = [found.flat(), expected.flat()];
  const far = wanted.flatMap((value, i) =>
    (
      value === null
        ? all[i]?.error === "#N/A"
        : Math.abs(all[i] - value) <= tolerance * Math.max(1, Math.abs(value))
    )
      ? []
      : [{ at: i, found: all[i], expected: value }],
  );
  expect([all.length, far.slice(0, 3)]).toEqual([wanted.length, []]);
}
