import { counted, wrongInput } from "../../../cells/cell";
import type { Chain } from "../../../cells/chain";
import { choiceOption, numberOption, type Settings } from "../../../cells/option";
import { fitSplineSurface } from "../../../models/surfaces/smiles/arbitrage-free";
import { gridArbitrage } from "../../../models/surfaces/smiles/grid-arbitrage";
import { kernelSmoother } from "../../../models/surfaces/smiles/kernel-smoother";
import { kernelSurface } from "../../../models/surfaces/smiles/kernel-surface";
import type { Surface } from "../../../models/surfaces/smiles/smile-point";
import { splinePoint } from "../../../models/surfaces/smiles/smile-spline";
import { evenlySpaced } from "../../../numerics/elementary";
import { NoAnswer } from "../../../numerics/failure";
import type { Job } from "../../../numerics/job";
import { dayOptions } from "./day-options";
import { daySmiles, misfitWarnings, outlierWarnings, type DaySmiles } from "./day-smiles";
import { listOption } from "./list-option";
import { gridOf, gridOptions, shownRange, surfaceGrids, type PointGrid } from "./surface-grid";

const KERNEL_METHODS = ["local_polynomial", "nadaraya_watson", "constrained"] as const;

export const smoothingOption = numberOption({
  help: "Multiplies the penalty that the data chose for each smile. Above 1 they are smoother.",
  default: 1,
  min: 1e-4,
  max: 1e6,
});

export const surfaceOptions = {
  method: choiceOption(["arbitrage_free", ...KERNEL_METHODS], {
    help: "The smoother.",
    default: "arbitrage_free",
  }),
  ...gridOptions,
  smoothing: { ...smoothingOption, only: { method: ["arbitrage_free"] } },
  ebbs: choiceOption(["local", "global"], {
    help: "Whether each point has its own bandwidth, or all share one.",
    otherwise: "local, unless the bandwidth is given",
    only: { method: KERNEL_METHODS },
  }),
  bandwidth: listOption({
    help: "The bandwidth in moneyness, and with several expiries that in years.",
    otherwise: "by EBBS",
    above: 0,
    most: 2,
    only: { method: KERNEL_METHODS },
  }),
  weights: choiceOption(["precision", "equal"], {
    help: "Whether a quote counts less where its spread or rounding leaves its volatility vague.",
    default: "precision",
  }),
  ...dayOptions,
};

type SurfaceSettings = Settings<typeof surfaceOptions>;

export interface SurfaceFit {
  day: DaySmiles;
  implied: PointGrid;
  local: PointGrid;
  inStrikes: boolean;
  /** A finer grid over the quotes, for the plots and the search for arbitrage. */
  fine: PointGrid;
  arbitrage: { strike: number; calendar: number };
  /** For each expiry, at its quotes. */
  fitted: Float64Array[];
  atTheMoney: number[];
  bandwidths: number[];
  warnings: string[];
}

interface Smoothed extends Pick<SurfaceFit, "bandwidths" | "warnings"> {
  surface: Surface;
}

/** Each point of a kernel method looks at every quote. */
const MOST_KERNEL_QUOTES = 4000;

function smooth(day: DaySmiles, settings: SurfaceSettings, job: Job): Smoothed {
  const { method, bandwidth, ebbs } = settings;
  const smiles = day.smiles.map((smile) =>
    settings.weights === "equal" ? { ...smile, weights: smile.weights.map(() => 1) } : smile,
  );
  if (method === "arbitrage_free") {
    const fit = fitSplineSurface(smiles, settings.smoothing, job);
    return {
      surface: (moneyness, maturities) =>
        maturities.map((maturity) =>
          Math.abs(Math.log(moneyness)) <= fit.reach
            ? splinePoint(fit.smiles, moneyness, maturity)
            : undefined,
        ),
      bandwidths: [],
      warnings: outlierWarnings(day, fit.outliers),
    };
  }
  const count = smiles.reduce((total, { quotes }) => total + quotes.length, 0);
  if (count > MOST_KERNEL_QUOTES) {
    throw wrongInput(
      "chain",
      `found ${counted(count, "strike")}, but for this method the limit is ${counted(MOST_KERNEL_QUOTES, "strike")}. Use "method=arbitrage_free".`,
    );
  }
  if (bandwidth && ebbs)
    throw wrongInput("ebbs", "it chooses the bandwidth, which is given. Keep one.");
  if (bandwidth && bandwidth.length !== Math.min(smiles.length, 2)) {
    throw wrongInput(
      "bandwidth",
      smiles.length > 1
        ? 'give one in moneyness and one in years, such as "bandwidth=0.05 0.3".'
        : "there is one expiry, so give only that in moneyness.",
    );
  }
  job.progress(0, "Choosing the bandwidths");
  const smoother = kernelSmoother(smiles, method, bandwidth ?? ebbs ?? "local");
  return {
    surface: kernelSurface(smiles, method, smoother),
    bandwidths: smoother.typical,
    warnings: [],
  };
}

/** The expiries and, while they are few, points between them. */
function fineMaturities({ smiles }: DaySmiles): number[] {
  const parts = Math.ceil(16 / smiles.length);
  return smiles.flatMap(({ maturity }, j) =>
    j === 0
      ? [maturity]
      : [...evenlySpaced(smiles[j - 1].maturity, maturity, parts + 1).subarray(1, -1), maturity],
  );
}

export function fitSurface(chain: Chain, settings: SurfaceSettings, job: Job): SurfaceFit {
  const day = daySmiles(chain, settings);
  const { surface, bandwidths, warnings } = smooth(day, settings, job);
  const volatilityAt = (moneyness: number, maturity: number): number =>
    surface(moneyness, [maturity])[0]?.volatility ?? NaN;
  const fitted = day.smiles.map(({ moneyness, maturity }) =>
    moneyness.map((x) => volatilityAt(x, maturity)),
  );
  if (!fitted.some((values) => values.some(Number.isFinite)))
    throw new NoAnswer(
      "bandwidth: no window holds enough quotes for a fit. Widen it, or leave it out.",
    );
  const across = Array.from(evenlySpaced(...shownRange(day), 61));
  const fine = gridOf(day, surface, fineMaturities(day), () => across);
  return {
    ...{ day, fine, fitted, bandwidths },
    ...surfaceGrids(day, surface, settings, settings.method === "arbitrage_free"),
    arbitrage: gridArbitrage(fine.map((row) => row.map(({ smile }) => smile))),
    atTheMoney: day.smiles.map(({ maturity }) => volatilityAt(1, maturity)),
    warnings: [...day.warnings, ...warnings, ...misfitWarnings(day, fitted)],
  };
}
