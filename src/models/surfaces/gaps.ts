/**
 * Interpolates linearly across the points of a grid that are not `known`, along its rows and its
 * columns, the shortest gaps first. Each point has `size` values. Open ends stay as they are.
 */
export function bridgeGaps(
  values: Float64Array,
  size: number,
  width: number,
  known: boolean[],
): void {
  const height = known.length / width;
  const bridge = (start: number, step: number, length: number, longest: number): void => {
    let last: number | undefined;
    for (let i = 0; i < length; i++) {
      const to = start + i * step;
      if (!known[to]) continue;
      const from = last ?? to;
      last = to;
      if (to - from > longest * step) continue;
      for (let point = from + step; point < to; point += step) {
        const share = (point - from) / (to - from);
        for (let l = 0; l < size; l++)
          values[point * size + l] =
            (1 - share) * values[from * size + l] + share * values[to * size + l];
        known[point] = true;
      }
    }
  };
  for (let longest = 2; longest < Math.max(width, height); longest++) {
    for (let row = 0; row < height; row++) bridge(row * width, 1, width, longest);
    for (let column = 0; column < width; column++) bridge(column, width, height, longest);
  }
}
