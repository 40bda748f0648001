import { notAvailable } from "../../../cells/cell";
import type { Entry } from "../../../cells/result";
import type { LossClass } from "../../../models/credit/portfolio/loss-classes";
import type { TailRisk } from "../../../models/risk/measures";
import type { TableOutput } from "../../define";
import type { Plot } from "../../plot";
import { percent } from "../../risk/var-outputs";
import { asCategory } from "./category";

/** Of a loan or a sector. */
export interface Part {
  name: string;
  loans: number;
  exposure: number;
  expectedLoss: number;
  shortfall: number;
  valueAtRisk: number;
}

export interface BookRisk {
  risks: TailRisk[];
  classes: LossClass[];
  total: Part;
  sectors: Part[];
  /** One for each row of the input, with a hole for an empty one. */
  rows: ((Part & { sector: string; error: number }) | undefined)[];
}

export function addParts(name: string, parts: Part[]): Part {
  const total = { name, loans: 0, exposure: 0, expectedLoss: 0, shortfall: 0, valueAtRisk: 0 };
  for (const key of ["loans", "exposure", "expectedLoss", "shortfall", "valueAtRisk"] as const)
    for (const part of parts) total[key] += part[key];
  return total;
}

const FIGURES = ["exposure", "expected_loss", "es_contribution", "es_share", "var_contribution"];

function figuresOf(part: Part, [{ shortfall }]: TailRisk[]): Entry[] {
  const share = shortfall > 0 ? part.shortfall / shortfall : notAvailable("The tail has no loss.");
  return [part.exposure, part.expectedLoss, part.shortfall, share, part.valueAtRisk];
}

const LOAN_COLUMNS = ["loan", "sector", ...FIGURES, "es_std_error"];

export const bookTables: Record<string, TableOutput<BookRisk>> = {
  contributions: {
    help: "For each row of the loans, its mean loss in the tail and near the value at risk, at the first level. They add up to es and var.",
    columns: LOAN_COLUMNS,
    rows: ({ rows, risks }) =>
      Array.from(rows, (loan) =>
        loan
          ? [loan.name, loan.sector, ...figuresOf(loan, risks), loan.error]
          : LOAN_COLUMNS.map(() => notAvailable("This row holds no loan.")),
      ),
  },
  sectors: {
    help: "The same, added up by sector.",
    columns: ["sector", "loans", ...FIGURES],
    rows: ({ sectors, risks }) =>
      sectors.map((sector) => [sector.name, sector.loans, ...figuresOf(sector, risks)]),
  },
  distribution: {
    help: "The chance of a loss above the row before and up to this one, and the chance of a larger one.",
    columns: ["loss", "probability", "exceedance"],
    rows: ({ classes }) => classes.map((c) => [c.upTo, c.probability, c.exceedance]),
  },
};

const MOST_BARS = 12;

function sharePlot(title: string, parts: Part[], total: Part): Plot {
  const largest = parts.toSorted((a, b) => b.shortfall - a.shortfall).slice(0, MOST_BARS);
  const x = largest.map(({ name }) => asCategory(name));
  return {
    ...{ title, x: { title: "" }, y: { title: "share" } },
    traces: [
      { name: "shortfall", style: "bars", x, y: largest.map((p) => p.shortfall / total.shortfall) },
      {
        name: "exposure",
        style: "bars",
        tone: "quiet",
        x,
        y: largest.map((p) => p.exposure / total.exposure),
      },
    ],
  };
}

export function bookPlots({ classes, risks, total, sectors, rows }: BookRisk): Plot[] {
  const [{ valueAtRisk, shortfall, level }] = risks;
  if (shortfall === 0) return [];
  const marks = [
    { x: valueAtRisk, label: `VaR ${percent(level)}` },
    { x: shortfall, label: "ES" },
  ];
  const losses = (some: LossClass[]): number[] => some.map(({ upTo }) => upTo);
  // A tall bar at 0 would flatten all the others.
  const [{ probability: none }, ...others] = classes;
  const apart = others.every(({ probability }) => none > 3 * probability);
  const body = classes.filter((_, i) =>
    i === 0 ? !apart : classes[i - 1].upTo < 1.25 * shortfall,
  );
  const title = `Loss distribution${apart ? `; no loss in ${(100 * none).toFixed(1)}%` : ""}`;
  const tail = classes.filter(({ exceedance }) => exceedance > 0);
  const plots: Plot[] = [
    {
      ...{ title, x: { title: "loss" }, y: { title: "probability" }, marks },
      traces: [
        { name: "scenarios", style: "bars", x: losses(body), y: body.map((c) => c.probability) },
      ],
    },
    {
      ...{ title: "Chance of a larger loss", x: { title: "loss" }, marks },
      y: { title: "probability", log: true },
      traces: [
        { name: "scenarios", style: "line", x: losses(tail), y: tail.map((c) => c.exceedance) },
      ],
    },
  ];
  if (sectors.length > 1) plots.push(sharePlot("Risk by sector", sectors, total));
  const loans = rows.filter((loan) => loan !== undefined);
  if (loans.length > 1) plots.push(sharePlot("The largest risks", loans, total));
  return plots;
}
