import { counted, isError, notAvailable, type CellError } from "../../../cells/cell";
import type { Entry } from "../../../cells/result";
import { development, residualValue, type Site } from "../../../models/options/real/development";
import { valuationAccuracy } from "../../../models/options/real/valuation-accuracy";
import { evenlySpaced } from "../../../numerics/elementary";
import { NoAnswer } from "../../../numerics/failure";
import { overGrids, parseGrid } from "../../cell-grids";
import type { Call } from "../../method";
import type { Plot } from "../../plot";
import { siteArguments, siteOf, type SiteInputs } from "./site";

// The tables and plots of REAL_OPTION that look at all the sites of a call together.

interface Valued extends Pick<SiteInputs, "price" | "appraisal"> {
  site: Site;
  value: number;
  /** The volatility was implied, so the value is the price. */
  fitted: boolean;
}

type Sites = (Valued | CellError)[];

export function sitesOf({ ranges, settings }: Call): Sites {
  const grids = Object.entries(ranges).map(([name, range]) =>
    parseGrid(name, range, siteArguments),
  );
  const valued: Valued[] = [];
  const places = overGrids(grids, settings, (given) => {
    const inputs = given as SiteInputs;
    const { price, appraisal, volatility } = inputs;
    const site = siteOf(inputs);
    const fitted = volatility === undefined;
    return valued.push({ site, value: development(site).value, price, appraisal, fitted }) - 1;
  });
  return places.flat().map((place) => (isError(place) ? place : valued[Number(place)]));
}

const usable = (sites: Sites): Valued[] => sites.filter((entry) => "site" in entry);

const VALUATIONS: Record<string, (valued: Valued) => number | undefined> = {
  option: ({ value }) => value,
  residual: ({ site }) => residualValue(site),
  appraisal: ({ appraisal }) => appraisal,
  blend: ({ value, appraisal }) => appraisal && (value + appraisal) / 2,
};

function accuracyRows(sites: Sites): Entry[][] {
  const sold = usable(sites).filter(({ price, fitted }) => price !== undefined && !fitted);
  if (sold.length < 2) {
    throw new NoAnswer(
      `output: accuracy needs two or more sites with both a volatility and a price, but found ${counted(sold.length, "such site")}.`,
    );
  }
  return Object.entries(VALUATIONS).flatMap(([name, valuation]) => {
    if (valuation(sold[0]) === undefined) return [];
    const ratios = sold.map((valued) => Number(valuation(valued)) / Number(valued.price));
    const { mean, median, deviation, lowest, highest, meanSquaredError } =
      valuationAccuracy(ratios);
    return [[name, sold.length, mean, median, deviation, lowest, highest, meanSquaredError]];
  });
}

const SHIFTS = [-0.0075, -0.005, -0.0025, 0.0025, 0.005, 0.0075];

function sensitivityRows(sites: Sites): Entry[][] {
  return sites.flatMap((entry, i) =>
    SHIFTS.map((shift): Entry[] => {
      const failed = (error: CellError): Entry[] => [i + 1, shift, error, error];
      if (!("site" in entry)) return failed(entry);
      const capRate = entry.site.capRate + shift;
      if (capRate <= 0) return failed(notAvailable("The cap rate would not be positive."));
      const { value } = development({ ...entry.site, capRate });
      return [i + 1, shift, value, value / entry.value - 1];
    }),
  );
}

export const siteTables = {
  sensitivity: {
    help: "Each site's value, and its relative change, as the cap rate shifts by up to 0.75 points.",
    columns: ["site", "cap_rate_shift", "value", "change"],
    rows: sensitivityRows,
  },
  accuracy: {
    help: "The ratios of each valuation to the prices. mse is their squared bias plus their variance.",
    columns: ["valuation", "sites", "mean", "median", "std_dev", "min", "max", "mse"],
    rows: accuracyRows,
  },
};

function valuePlot({ site, value }: Valued, title: string): Plot {
  const { trigger } = development(site);
  const x = evenlySpaced(0, 1.3 * Math.max(trigger, site.income), 131);
  const along = (of: (site: Site) => number): Float64Array =>
    x.map((income) => of({ ...site, income }));
  return {
    title,
    x: { title: "net income" },
    y: { title: "value of the land" },
    traces: [
      { name: "option", style: "line", x, y: along((at) => development(at).value) },
      { name: "residual", style: "dashed", x, y: along(residualValue) },
      { name: "now", style: "points", x: [site.income], y: [value], tone: "alert" },
    ],
    marks: [{ x: trigger, label: "trigger" }],
  };
}

function pricePlot(sold: Valued[]): Plot {
  const x = sold.map(({ price }) => Number(price));
  const ends = [0, Math.max(...x)];
  return {
    title: "Values against prices",
    x: { title: "price" },
    y: { title: "value" },
    traces: [
      { name: "residual", style: "points", x, y: sold.map(({ site }) => residualValue(site)) },
      { name: "option", style: "points", x, y: sold.map(({ value }) => value), tone: "first" },
      { name: "equal", style: "dashed", x: ends, y: ends, tone: "quiet" },
    ],
  };
}

const MOST_PLOTTED = 20_000;

export function sitePlots(sites: Sites): Plot[] {
  const valued = usable(sites);
  if (valued.length === 0) return [];
  const [first] = valued;
  const title = sites.length > 1 ? `Site ${sites.indexOf(first) + 1}` : "The site";
  const sold = first.price !== undefined && !first.fitted;
  return [
    valuePlot(first, `${title}: build or wait`),
    ...(sold && valued.length > 1 && valued.length <= MOST_PLOTTED ? [pricePlot(valued)] : []),
  ];
}
