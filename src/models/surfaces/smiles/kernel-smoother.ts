import { ebbsBandwidths } from "../../../numerics/ebbs";
import { clamp, evenlySpaced } from "../../../numerics/elementary";
import { NoAnswer } from "../../../numerics/failure";
import {
  localFit,
  polynomialTerms,
  type LocalFit,
  type LocalModel,
  type Observations,
} from "../../../numerics/local-polynomial";
import { countBelow } from "../../../numerics/statistics";
import { intervalOf, type QuotedSmile } from "./quoted-smile";

export type KernelMethod = "nadaraya_watson" | "local_polynomial" | "constrained";

/** Local fits of the volatility on moneyness, and on maturity if there are several expiries. */
export interface KernelSmoother {
  hasTerm: boolean;
  /** The bandwidths at the money, at the middle expiry. */
  typical: number[];
  /** Undefined where the window holds too few quotes. */
  fitAt(moneyness: number, maturity: number): { fit: LocalFit; widths: number[] } | undefined;
  fitWith(moneyness: number, maturity: number, widths: number[]): LocalFit | undefined;
}

/** EBBS looks at this many points of each smile. */
const PLACES = 13;
const WIDENING = 1.2;
const MOST_WIDENINGS = 15;

function modelOf(method: KernelMethod, expiries: number): LocalModel {
  const highest = (inMaturity: number): number[] =>
    expiries > 1 ? [2, Math.min(inMaturity, expiries - 1)] : [2];
  if (method === "nadaraya_watson")
    return { terms: polynomialTerms(0, highest(0)), kernel: "quartic" };
  return method === "constrained"
    ? { terms: polynomialTerms(2, highest(1)), kernel: "epanechnikov" }
    : { terms: polynomialTerms(2, highest(2)), kernel: "quartic" };
}

export function kernelSmoother(
  smiles: QuotedSmile[],
  method: KernelMethod,
  bandwidth: number[] | "global" | "local",
): KernelSmoother {
  const hasTerm = smiles.length > 1;
  const joined = (of: (smile: QuotedSmile) => Float64Array): Float64Array =>
    Float64Array.from(smiles.flatMap((smile) => [...of(smile)]));
  const x = [joined((s) => s.moneyness), joined((s) => s.moneyness.map(() => s.maturity))];
  const data: Observations = {
    x: hasTerm ? x : x.slice(0, 1),
    y: joined(({ volatility }) => volatility),
    weights: joined(({ weights }) => weights),
  };
  const model = modelOf(method, smiles.length);
  const given = Array.isArray(bandwidth);
  const widthsAt = given ? () => bandwidth : chosenWidths(smiles, data, model, bandwidth);
  const fitWith: KernelSmoother["fitWith"] = (moneyness, maturity, widths) =>
    localFit(data, model, [moneyness, maturity], widths);
  return {
    hasTerm,
    typical: widthsAt(1, smiles[smiles.length >> 1].maturity),
    fitWith,
    fitAt(moneyness, maturity) {
      let widths = widthsAt(moneyness, maturity);
      for (let count = 0; count <= (given ? 0 : MOST_WIDENINGS); count++) {
        const fit = fitWith(moneyness, maturity, widths);
        if (fit) return { fit, widths };
        widths = widths.map((width) => width * WIDENING);
      }
      return undefined;
    },
  };
}

/** By EBBS at each expiry, over the moneyness that most of them quote, and linear in between. */
function chosenWidths(
  smiles: QuotedSmile[],
  data: Observations,
  model: LocalModel,
  scope: "global" | "local",
): (moneyness: number, maturity: number) => number[] {
  const ordered = data.x[0].slice().sort();
  const trimmed = Math.floor(ordered.length / 20);
  const places = evenlySpaced(ordered[trimmed], ordered[ordered.length - 1 - trimmed], PLACES);
  const axes = [places, smiles.map(({ maturity }) => maturity)].slice(0, data.x.length);
  const chosen = ebbsBandwidths(data, model, axes, { scope });
  if (!chosen) {
    throw new NoAnswer(
      'chain: there are too few quotes to choose a bandwidth. Give "bandwidth=", or use "method=arbitrage_free".',
    );
  }
  return (moneyness, maturity) => {
    const right = clamp(countBelow(places, moneyness), 1, PLACES - 1);
    const across = clamp((moneyness - places[right - 1]) / (places[1] - places[0]), 0, 1);
    const { index, share } = intervalOf(smiles, maturity);
    const blend = (from: number[], to: number[], part: number): number[] =>
      from.map((width, d) => width + part * (to[d] - width));
    const [early, late] = [Math.max(index - 1, 0), index].map((j) =>
      blend(
        chosen.bandwidths[j * PLACES + right - 1],
        chosen.bandwidths[j * PLACES + right],
        across,
      ),
    );
    return blend(early, late, Math.min(share, 1));
  };
}
