import { counted, shown, wrongInput } from "../../../cells/cell";
import {
  principalComponents,
  type Components,
} from "../../../models/surfaces/components/components";
import {
  fourierBasis,
  splineBasis,
  type CurveBasis,
} from "../../../models/surfaces/components/curve-basis";
import type { Panel } from "../../../models/surfaces/panel";
import type { Job } from "../../../numerics/job";
import { panelCurves } from "./curve-input";
import type { CurveGroup, Curves } from "./curve-table";
import type { PcaSettings } from "./pca-options";

export interface PcaFit extends Curves {
  /** Its groups are those of the curves. */
  result: Components;
  count: number;
  common: boolean;
  transform: NonNullable<PcaSettings["transform"]>;
  basis?: { name: string; size: number };
  smoothing: number;
}

/** Those of Benko and Härdle (2005), whose smiles span a moneyness of 0.2. */
const PAPER = { size: 9, smoothing: 1e-7, span: 0.2 };
const FEWEST_CURVES = 3;
const MOST_COMMON = 30;

function transformed(
  { name, curves, labels }: CurveGroup,
  transform: PcaFit["transform"],
): CurveGroup {
  if (transform === "none") return { name, curves, labels };
  const logs = transform === "log_differences";
  if (logs && curves.some((curve) => curve.some((value) => value <= 0)))
    throw wrongInput(
      "transform",
      'logarithms need positive values. If the data are changes, use "transform=none".',
    );
  const changes = curves
    .slice(1)
    .map((curve, t) =>
      curve.map((value, j) => (logs ? Math.log(value / curves[t][j]) : value - curves[t][j])),
    );
  return { name, curves: changes, labels: labels.slice(1) };
}

function basisOn(points: number[], name: "spline" | "fourier", given?: number): CurveBasis {
  const fourier = name === "fourier";
  // A periodic function is the same at both ends, which so count as one point.
  const most = fourier ? points.length - 1 - (points.length % 2) : points.length;
  const least = fourier ? 3 : 4;
  if (most < least)
    throw wrongInput(
      "data",
      `a curve needs at least 4 points to be a function, but has ${points.length}.`,
    );
  const size = given ?? Math.min(PAPER.size, most);
  if (size < least || size > most || (fourier && size % 2 === 0)) {
    throw wrongInput(
      "basis_size",
      `found ${size}, but for ${counted(points.length, "point")} a ${name} basis has ${fourier ? "an odd size " : ""}from ${least} to ${most}.`,
    );
  }
  return (fourier ? fourierBasis : splineBasis)(points, size);
}

function refuseUnfit(groups: CurveGroup[], size: number, common: boolean): void {
  if (common && groups.length < 2)
    throw wrongInput(
      "data",
      'common components need two or more groups. Add "groups=" or "group_column=", or for option quotes "maturities=".',
    );
  if (common && size > MOST_COMMON)
    throw wrongInput(
      "data",
      `for common components the limit is ${MOST_COMMON} points, but there are ${size}. Add "basis=spline".`,
    );
  const fewest = common ? size + 1 : FEWEST_CURVES;
  for (const { name, curves } of groups) {
    const whose = groups.length > 1 ? `group ${shown(name)}` : "it";
    if (curves.length < fewest)
      throw wrongInput(
        "data",
        `${whose} gives ${counted(curves.length, "curve")} to analyse, but at least ${fewest} are needed.`,
      );
    if (
      curves.every((curve) =>
        curve.every((value, j) => Math.abs(value - curves[0][j]) <= 1e-12 * Math.abs(value)),
      )
    )
      throw wrongInput(
        "data",
        `${whose} has no variation to explain, as all its curves or changes are the same.`,
      );
  }
}

export function fitComponents(data: Curves | Panel, settings: PcaSettings, job: Job): PcaFit {
  const { method, basis_size } = settings;
  const common = method === "common";
  const functional = common
    ? Boolean(settings.basis ?? basis_size ?? settings.smoothing)
    : method !== "ordinary";
  const read = "dates" in data ? panelCurves(data, settings, functional, job) : data;
  const areChanges = read.groups.some(({ curves }) =>
    curves.some((curve) => curve.some((value) => value < 0)),
  );
  const transform = settings.transform ?? (areChanges ? "none" : "differences");
  const groups = read.groups.map((group) => transformed(group, transform));

  const points = read.points ?? read.names.map((_, j) => j + 1);
  const name = settings.basis ?? "spline";
  const basis = functional ? basisOn(points, name, basis_size) : undefined;
  const size = basis?.gram.rows ?? points.length;
  refuseUnfit(groups, size, common);
  const most = Math.min(size, ...groups.map(({ curves }) => curves.length - 1));
  const count = settings.components ?? Math.min(3, most);
  if (count > most)
    throw wrongInput("components", `found ${count}, but this data has only ${most}.`);
  const usual = PAPER.smoothing * ((points[points.length - 1] - points[0]) / PAPER.span) ** 4;
  const smoothing = settings.smoothing ?? (method === "smoothed" ? usual : 0);
  if (smoothing > 1e9 * usual)
    throw wrongInput(
      "smoothing",
      `${shown(smoothing)} leaves only straight lines. For these points ${shown(Number(usual.toPrecision(2)))} is usual.`,
    );
  return {
    ...{ ...read, groups, count, common, transform, smoothing },
    basis: basis && { name, size },
    result: principalComponents(
      groups.map(({ curves }) => curves),
      { count, common, basis, smoothing },
    ),
  };
}
