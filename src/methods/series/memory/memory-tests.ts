import { notAvailable } from "../../../cells/cell";
import type { Entry } from "../../../cells/result";
import type { Test } from "../../../models/series/autocorrelation";
import {
  lobatoRobinson,
  localWhittle,
  logPeriodogram,
  wholePower,
  type MemoryEstimate,
} from "../../../models/series/memory/low-frequencies";
import type { HurstAnalysis } from "../../../models/series/memory/rescaled-range";
import { rescaledVariance } from "../../../models/series/memory/rescaled-variance";
import { mean, standardDeviation } from "../../../numerics/statistics";
import type { StudiedSeries } from "./studied-series";

export const FEWEST_FREQUENCIES = 4;

export interface MemoryStudy {
  series: StudiedSeries;
  /** The whole periodogram, of the standardised series. */
  ordinates: Float64Array;
  lags: number;
  frequencies: number;
  trim: number;
  hurst: HurstAnalysis;
  vs: Test;
  lobato: Test;
  gph: MemoryEstimate;
  whittle: MemoryEstimate;
}

export const TEST_COLUMNS = [
  "test",
  "bandwidth",
  "statistic",
  "p_value",
  "d",
  "std_error",
  "conclusion",
];

const NO_ESTIMATE = notAvailable("This test gives no estimate of d.");

function testRow(
  name: string,
  bandwidth: number,
  test: Test | MemoryEstimate,
  isLong: boolean,
): Entry[] {
  const estimate = "d" in test ? [test.d, test.error] : [NO_ESTIMATE, NO_ESTIMATE];
  const found = isLong ? "long memory" : "antipersistence";
  const conclusion = test.p <= 0.05 ? found : "short memory not rejected";
  return [name, bandwidth, test.statistic, test.p, ...estimate, conclusion];
}

const vsRow = (lags: number, test: Test): Entry[] => testRow("vs", lags, test, true);
const lobatoRow = (m: number, test: Test): Entry[] =>
  testRow("lobato_robinson", m, test, test.statistic < 0);
const estimateRow = (name: string, bandwidth: number, estimate: MemoryEstimate): Entry[] =>
  testRow(name, bandwidth, estimate, estimate.d > 0);

export function testRows(study: MemoryStudy): Entry[][] {
  const { line, benchmarks, lengths, p } = study.hurst;
  const d = line.slope - mean(benchmarks);
  const hurst = { statistic: line.slope, p, d, error: standardDeviation(benchmarks) };
  return [
    estimateRow("rescaled_range", lengths[0], hurst),
    vsRow(study.lags, study.vs),
    lobatoRow(study.frequencies, study.lobato),
    estimateRow("gph", study.frequencies, study.gph),
    estimateRow("local_whittle", study.frequencies, study.whittle),
  ];
}

/** At the bandwidths of Härdle and Mungo's Tables 2 to 4, as far as the series allows them. */
export function sensitivityRows({ series: { values }, ordinates, trim }: MemoryStudy): Entry[][] {
  const n = values.length;
  const usable = (counts: number[], skipped = 0): Float64Array[] =>
    [...new Set(counts)]
      .filter((m) => m - skipped >= FEWEST_FREQUENCIES && m <= ordinates.length)
      .map((m) => ordinates.subarray(0, m));
  const powers = [0.5, 0.525, 0.575, 0.6, 0.8].map((exponent) => wholePower(n, exponent));
  const shares = [64, 32, 16, 8, 4].map((part) => Math.floor(n / part));
  return [
    ...[2, 3, 5, 7, 10, 20, 50]
      .filter((lags) => lags <= n / 4)
      .map((lags) => vsRow(lags, rescaledVariance(values, lags))),
    ...usable([30, 50, 150, 200, 300]).map((low) => lobatoRow(low.length, lobatoRobinson(low))),
    ...usable(powers, trim).map((low) =>
      estimateRow("gph", low.length, logPeriodogram(low, n, trim)),
    ),
    ...usable(shares).map((low) => estimateRow("local_whittle", low.length, localWhittle(low))),
  ];
}
