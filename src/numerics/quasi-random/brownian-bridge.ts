/**
 * Turns standard normals in order of importance into those of equal time steps, in place. The first
 * sets the end of the Brownian path, the second its middle, and so on.
 */
export function brownianBridge(steps: number): (normals: Float64Array) => void {
  const spans = steps > 1 ? [[0, steps]] : [];
  for (const [from, to] of spans) {
    const middle = (from + to) >> 1;
    if (middle - from > 1) spans.push([from, middle]);
    if (to - middle > 1) spans.push([middle, to]);
  }
  const [left, right] = [0, 1].map((side) => Int32Array.from(spans, (span) => span[side]));
  const shares = Float64Array.from(spans, ([from, to]) => ((to - from) >> 1) / (to - from));
  const deviations = shares.map((share, k) =>
    Math.sqrt(share * (1 - share) * (right[k] - left[k])),
  );
  const path = new Float64Array(steps + 1);
  return (normals) => {
    path[steps] = Math.sqrt(steps) * normals[0];
    for (let k = 0; k < steps - 1; k++) {
      const start = path[left[k]];
      path[(left[k] + right[k]) >> 1] =
        start + shares[k] * (path[right[k]] - start) + deviations[k] * normals[k + 1];
    }
    for (let t = 0; t < steps; t++) normals[t] = path[t + 1] - path[t];
  };
}
