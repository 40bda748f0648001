import { sorted } from "../../numerics/statistics";
import type { Plot } from "../plot";

/** So many of the smallest and of the largest values are all shown, and about as many between. */
const AT_EACH_END = 100;

/** A sample against the quantiles that it would have if the returns were normal. */
export function quantilePlot(
  title: string,
  name: string,
  sample: Float64Array,
  quantile: (p: number) => number,
): Plot {
  const ascending = sorted(sample);
  const count = ascending.length;
  const stride = Math.ceil(count / AT_EACH_END);
  const ranks = Array.from(ascending.keys()).filter(
    (i) => Math.min(i, count - 1 - i) < AT_EACH_END || i % stride === 0,
  );
  const x = ranks.map((i) => quantile((i + 0.5) / count));
  const ends = [x[0], x[x.length - 1]];
  return {
    title,
    x: { title: "quantile under normality" },
    y: { title: name },
    traces: [
      { name: "observed", style: "points", tone: "first", x, y: ranks.map((i) => ascending[i]) },
      { name: "normal", style: "dashed", tone: "quiet", x: ends, y: ends },
    ],
  };
}
