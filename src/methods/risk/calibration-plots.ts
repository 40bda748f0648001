import type { Calibration } from "../../models/risk/calibration";
import { evenlySpaced } from "../../numerics/elementary";
import { normalPdf, normalQuantile } from "../../numerics/normal";
import { histogram, quantile, sorted, sum } from "../../numerics/statistics";
import type { Plot, Trace } from "../plot";
import { quantilePlot } from "./quantile-plot";

const SCORE = "profit / forecast deviation";
const DIAGONAL: Trace = {
  name: "calibrated",
  style: "dashed",
  tone: "quiet",
  x: [0, 1],
  y: [0, 1],
};

/** Figures 3 to 5, 7 and 8 of Härdle, Hlávka and Stahl (2006). */
export function calibrationPlots({ scores, transformed, kappa, bins }: Calibration): Plot[] {
  const reach = 4 * Math.max(1, kappa);
  const bars = histogram(sorted(scores), -reach, reach, scores.length > 1000 ? 48 : 24);
  const grid = evenlySpaced(-reach, reach, 161);
  const shares = evenlySpaced(0, 1, 201);
  const filled = bins.filter(({ forecasts }) => forecasts > 0);
  const spread = (name: string, counts: number[]): Trace => ({
    name,
    style: "line",
    x: bins.map(({ from, to }) => (from + to) / 2),
    y: counts.map((count) => count / sum(counts)),
  });
  return [
    {
      title: "P-P plot",
      x: { title: "share of days" },
      y: { title: "forecast chance of a lower profit" },
      traces: [
        {
          name: "observed",
          style: "line",
          x: shares,
          y: shares.map((p) => quantile(transformed, p)),
        },
        DIAGONAL,
      ],
    },
    quantilePlot("Q-Q plot", SCORE, scores, normalQuantile),
    {
      title: "Standardised profits",
      x: { title: SCORE },
      y: { title: "density" },
      traces: [
        { name: "observed", style: "bars", x: bars.centres, y: bars.density },
        { name: "normal", style: "line", x: grid, y: grid.map(normalPdf) },
      ],
    },
    {
      title: "Calibration",
      x: { title: "forecast probability" },
      y: { title: "share that came true" },
      traces: [
        {
          name: "observed",
          style: "points",
          tone: "first",
          x: filled.map((bin) => bin.meanProbability),
          y: filled.map((bin) => bin.successes / bin.forecasts),
          labels: filled.map((bin) => `${bin.forecasts} forecasts`),
        },
        DIAGONAL,
      ],
    },
    {
      title: "Discrimination",
      x: { title: "forecast probability" },
      y: { title: "share of forecasts" },
      traces: [
        spread(
          "came true",
          bins.map((bin) => bin.successes),
        ),
        spread(
          "did not",
          bins.map((bin) => bin.forecasts - bin.successes),
        ),
      ],
    },
  ];
}
