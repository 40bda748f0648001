import {
  fairSpread,
  triggerProbability,
  type CatBond,
} from "../../../models/options/real/cat-bond";
import { evenlySpaced } from "../../../numerics/elementary";
import type { Plot, Trace } from "../../plot";
import { DAYS_A_YEAR, type Catalogue } from "./event-history";

interface Shown {
  bond: CatBond;
  intensity: number;
  interval?: [number, number];
  catalogue?: Catalogue;
}

function probabilityPlot({ bond, intensity, interval }: Shown): Plot {
  const x = evenlySpaced(0, bond.maturity, 41);
  const curve = (name: string, style: Trace["style"], rate: number): Trace => ({
    ...{ name, style, x, tone: style === "line" ? "first" : "quiet" },
    y: x.map((years) => triggerProbability(rate, years)),
  });
  const limits = (interval ?? []).map((rate, i) => curve(i ? "upper" : "lower", "dashed", rate));
  return {
    title: "Chance of a trigger",
    x: { title: "years" },
    y: { title: "probability" },
    traces: [curve("estimate", "line", intensity), ...limits],
  };
}

function spreadPlot({ bond, intensity, interval }: Shown): Plot {
  const x = evenlySpaced(0, Math.max(2 * intensity, interval?.[1] ?? 0) || 0.01, 41);
  return {
    title: "Fair spread",
    x: { title: "intensity" },
    y: { title: "spread" },
    traces: [{ name: "spread", style: "line", x, y: x.map((rate) => fairSpread(bond, rate)) }],
    marks: [{ x: intensity, label: "intensity" }],
  };
}

const MOST_POINTS = 20_000;

function historyPlots({ events, sizeName, window }: Catalogue, intensity: number): Plot[] {
  if (Number.isNaN(events[0].date) || events.length > MOST_POINTS) return [];
  const x = { title: "date", dates: true };
  const [triggers, others] = [true, false].map((is) => events.filter((e) => e.triggers === is));
  const points = (name: string, tone: Trace["tone"], some: typeof events): Trace[] =>
    some.some(({ size }) => !Number.isNaN(size))
      ? [{ name, tone, style: "points", x: some.map((e) => e.date), y: some.map((e) => e.size) }]
      : [];
  const sizes = events.map(({ size }) => size).filter((size) => !Number.isNaN(size));
  const log = Math.min(...sizes) > 0 && Math.max(...sizes) > 50 * Math.min(...sizes);
  const plots: Plot[] = [];
  if (sizeName && sizes.length > 0) {
    const traces = [...points("others", "quiet", others), ...points("triggers", "alert", triggers)];
    plots.push({ title: "Past events", x, y: { title: sizeName, log }, traces });
  }
  if (window && triggers.length > 0) {
    const steps = [window[0], ...triggers.flatMap(({ date }) => [date, date]), window[1]];
    const expected = [0, (intensity * (window[1] - window[0])) / DAYS_A_YEAR];
    plots.push({
      ...{ title: "Triggers so far", x, y: { title: "count" } },
      traces: [
        { name: "observed", style: "line", x: steps, y: steps.map((_, i) => i >> 1) },
        { name: "constant intensity", style: "dashed", x: window, y: expected },
      ],
    });
  }
  return plots;
}

export function catPlots(fit: Shown): Plot[] {
  const past = fit.catalogue ? historyPlots(fit.catalogue, fit.intensity) : [];
  return [...past, probabilityPlot(fit), spreadPlot(fit)];
}
