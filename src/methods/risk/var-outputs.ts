import type { Entry } from "../../cells/result";
import type { Risk, TailRisk } from "../../models/risk/measures";
import { histogram, quantile, type Histogram } from "../../numerics/statistics";
import type { TableOutput, ValueOutput } from "../define";
import { examplePrices } from "../example-data";
import type { Example } from "../method";
import type { Plot } from "../plot";
import type { Portfolio } from "./portfolio";

// The outputs that every value at risk from prices shares. A fit has one of `risks` for each level.

export const RISK_HEADLINE = { var: "Value at risk", es: "Expected shortfall" };

export const riskValues: Record<string, ValueOutput<{ risks: Risk[] }>> = {
  var: {
    help: "The value at risk; a column for several levels.",
    value: ({ risks }) => risks.map((risk) => risk.valueAtRisk),
  },
  es: {
    help: "The expected shortfall: the mean loss in the tail.",
    value: ({ risks }) => risks.map((risk) => risk.shortfall),
  },
};

export const simulationErrorValues: Record<string, ValueOutput<{ risks: TailRisk[] }>> = {
  var_std_error: {
    help: "The Monte Carlo error of var.",
    value: ({ risks }) => risks.map((risk) => risk.valueAtRiskError),
  },
  es_std_error: {
    help: "The Monte Carlo error of es.",
    value: ({ risks }) => risks.map((risk) => risk.shortfallError),
  },
};

/** The output `risk` of a method without random numbers. */
export const riskTable: TableOutput<{ risks: Risk[] }> = {
  help: "Both measures at each level. The summary shows only the first level.",
  columns: ["level", "var", "es"],
  rows: ({ risks }) => risks.map((r) => [r.level, r.valueAtRisk, r.shortfall]),
};

export const simulatedRiskTable: TableOutput<{ risks: TailRisk[] }> = {
  help: riskTable.help,
  columns: ["level", "var", "es", "var_std_error", "es_std_error"],
  rows: ({ risks }) =>
    risks.map((r) => [r.level, r.valueAtRisk, r.shortfall, r.valueAtRiskError, r.shortfallError]),
};

/** The output `contributions`, whose rows are `contributionRows`. */
export const CONTRIBUTIONS = {
  help: "Each asset's mean loss in the tail scenarios. For each level they add up to the expected shortfall.",
  columns: ["asset", "contribution", "share", "position", "level"],
};

/** From each level's parts of the expected shortfall. */
export function contributionRows(
  { portfolio, risks }: { portfolio: Portfolio; risks: Risk[] },
  parts: Float64Array[],
): Entry[][] {
  return risks.flatMap(({ shortfall, level }, i) =>
    portfolio.names.map((name, j) => [
      name,
      parts[i][j],
      parts[i][j] / shortfall,
      portfolio.positions[j],
      level,
    ]),
  );
}

export function lossBars(ascending: Float64Array, risks: Risk[], bins = 80): Histogram {
  const worst = Math.max(quantile(ascending, 0.999), ...risks.map(({ shortfall }) => shortfall));
  return histogram(ascending, quantile(ascending, 0.001), worst + 0.1 * Math.abs(worst), bins);
}

export const distributionTable: TableOutput<{ bars: Histogram }> = {
  help: "The density of the losses, without the outermost.",
  columns: ["loss", "density"],
  rows: ({ bars }) => Array.from(bars.centres, (loss, i) => [loss, bars.density[i]]),
};

export function percent(level: number): string {
  return `${Number((100 * level).toPrecision(10))}%`;
}

/** Bars for scenarios, or an area for a density that is known exactly. */
export function lossPlot(
  title: string,
  { bars, risks: [risk] }: { bars: Histogram; risks: Risk[] },
  style: "bars" | "area" = "bars",
): Plot {
  const name = style === "bars" ? "scenarios" : "density";
  return {
    title,
    x: { title: "loss" },
    y: { title: "density" },
    traces: [{ name, style, x: bars.centres, y: bars.density }],
    marks: [
      { x: risk.valueAtRisk, label: `VaR ${percent(risk.level)}` },
      { x: risk.shortfall, label: "ES" },
    ],
  };
}

export function portfolioExample(options?: string, days = 750): Example {
  return {
    note: "Simulated daily prices of three assets, and the money held in each.",
    arguments: () => ({
      prices: examplePrices(days),
      positions: [
        ["asset", "position"],
        ["Equity", 500_000],
        ["Energy", 300_000],
        ["Gold", 200_000],
      ],
      level: 0.99,
    }),
    ...(options && { options }),
  };
}
