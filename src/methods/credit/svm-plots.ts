import { listed, shown, wrongInput } from "../../cells/cell";
import { findName } from "../../cells/names";
import { probabilityOf } from "../../models/credit/calibration";
import { scoreFunction } from "../../models/credit/drivers";
import { flagsAt, indices, valuesAt } from "../../models/credit/firms";
import { FIRM_SHARES } from "../../models/credit/power";
import { favouringRare } from "../../models/credit/sampling";
import { RIVALS } from "../../models/credit/validation";
import { clamp, evenlySpaced } from "../../numerics/elementary";
import { quantile, sorted } from "../../numerics/statistics";
import type { Plot, Trace } from "../plot";
import { percent, powerPlot } from "./power-plot";
import type { Sample } from "./sample";
import { byImportance, scoringOf } from "./svm-model";
import type { SvmModel } from "./svm-schema";

const MAP_STEPS = 101;
const MAP_FIRMS = 800;
const LEGEND = { svm: "SVM", logit: "logit", discriminant: "LDA" };

/** The firms that are drawn on the map, and each ratio's 5% and 95% quantiles among all firms. */
export interface MapFirms {
  ratios: { values: Float64Array; range: [number, number] }[];
  defaulted: Uint8Array;
  labels?: string[];
}

export function mapFirms({ firms: { ratios, defaulted }, labels }: Sample): MapFirms {
  const rows = favouringRare(defaulted, indices(defaulted.length), MAP_FIRMS);
  return {
    ratios: ratios.map(({ values }) => {
      const known = sorted(values.filter(Number.isFinite));
      const cut = quantile(known, 0.05) < quantile(known, 0.95) ? 0.05 : 0;
      return {
        values: valuesAt(values, rows),
        range: [quantile(known, cut), quantile(known, 1 - cut)],
      };
    }),
    defaulted: flagsAt(defaulted, rows),
    labels: labels && rows.map((row) => labels[row]),
  };
}

function calibrationPlot({ calibration, groups }: SvmModel): Plot {
  const scores = groups.map(({ meanScore }) => meanScore);
  const [low, high] = [scores[0], scores[scores.length - 1]];
  const x = evenlySpaced(low - 0.1 * (high - low), high + 0.1 * (high - low), 101);
  const rates = percent(groups.map(({ defaultRate }) => defaultRate));
  return {
    title: "Calibration",
    x: { title: "score" },
    y: { title: "%" },
    traces: [
      {
        name: "probability",
        style: "line",
        x,
        y: percent(x.map((s) => probabilityOf(calibration, s))),
      },
      { name: "default rate", style: "points", tone: "second", x: scores, y: rates },
    ],
  };
}

function gradesPlot({ scale: { names }, grades }: SvmModel): Plot {
  const sound = grades.map(({ firms, defaults }) => firms - defaults);
  return {
    title: "Grades",
    x: { title: "grade" },
    y: { title: "firms" },
    traces: [
      { name: "sound", style: "bars", tone: "first", x: names, y: sound },
      { name: "default", style: "bars", tone: "alert", x: names, y: grades.map((g) => g.defaults) },
    ],
  };
}

/** The ratios that can be an axis of the map, the most important first. */
function mapAxes(model: SvmModel, firms: MapFirms): number[] {
  return byImportance(model).filter(
    (j) => !model.columns[j].levels && firms.ratios[j].range[0] < firms.ratios[j].range[1],
  );
}

function chosenAxis(model: SvmModel, axes: number[], option: string, given: string): number {
  const names = axes.map((j) => model.columns[j].name);
  const name = findName(given, names);
  const found = axes.find((j, k) =>
    name ? names[k] === name : `${model.columns[j].position}` === given,
  );
  if (found !== undefined) return found;
  throw wrongInput(
    option,
    `${shown(given)} is not among the ratios with numbers, ${listed(names.map(shown))}.`,
  );
}

/** Section 6 of Härdle, Moro and Schäfer. Firms beyond the quantiles are drawn on the border. */
function mapPlot(model: SvmModel, firms: MapFirms, across: number, up: number): Plot {
  const [x, y] = [across, up].map((j) => evenlySpaced(...firms.ratios[j].range, MAP_STEPS));
  const score = scoreFunction(scoringOf(model));
  const firm = model.preparation.typical.slice();
  const z = Array.from(y, (height) =>
    x.map((width) => {
      [firm[across], firm[up]] = [width, height];
      return 100 * probabilityOf(model.calibration, score(firm));
    }),
  );
  const points = (flag: number): Pick<Trace, "style" | "x" | "y" | "labels"> => {
    const rows = indices(firms.defaulted.length).filter(
      (i) =>
        firms.defaulted[i] === flag &&
        [across, up].every((j) => !Number.isNaN(firms.ratios[j].values[i])),
    );
    const along = (j: number): Float64Array =>
      valuesAt(firms.ratios[j].values, rows).map((value) => clamp(value, ...firms.ratios[j].range));
    const { labels } = firms;
    return {
      style: "points",
      x: along(across),
      y: along(up),
      labels: labels && rows.map((i) => labels[i]),
    };
  };
  const traces: Trace[] = [
    { name: "sound", tone: "quiet", ...points(0) },
    { name: "default", tone: "alert", ...points(1) },
  ];
  return {
    title:
      model.columns.length > 2
        ? "Default probability, other ratios typical"
        : "Default probability",
    x: { title: model.columns[across].name, range: firms.ratios[across].range },
    y: { title: model.columns[up].name, range: firms.ratios[up].range },
    traces: traces.filter((trace) => trace.y.length > 0),
    field: { style: "map", title: "%", log: true, x, y, z },
  };
}

/** Power, calibration, grades and, with two ratios of numbers, the map. */
export function svmPlots(
  model: SvmModel,
  firms: MapFirms,
  chosen: Record<"map_x" | "map_y", string | undefined>,
): Plot[] {
  const curves = RIVALS.map((rival) => ({
    name: LEGEND[rival],
    x: FIRM_SHARES,
    y: model.validation[rival].curve,
  }));
  const axes = mapAxes(model, firms);
  const [givenX, givenY] = (["map_x", "map_y"] as const).map((option) =>
    chosen[option] === undefined ? undefined : chosenAxis(model, axes, option, chosen[option]),
  );
  const across = givenX ?? axes.find((j) => j !== givenY);
  const up = givenY ?? axes.find((j) => j !== across);
  if (givenX !== undefined && givenX === givenY) {
    throw wrongInput("map_y", "it is the same ratio as map_x. Choose two different ones.");
  }
  return [
    powerPlot("Power curves, out of fold", curves, model.sample.defaults / model.sample.firms),
    calibrationPlot(model),
    gradesPlot(model),
    ...(across === undefined || up === undefined ? [] : [mapPlot(model, firms, across, up)]),
  ];
}
