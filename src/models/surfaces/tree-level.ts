import type { OptionSign } from "../options/black-scholes";

/** What fixes the next level: for each node, its forward and the option that is struck near it. */
export interface Branching {
  forwards: Float64Array;
  probabilities: Float64Array;
  strikes: Float64Array;
  /** The middle node of a level that has one. */
  centre: number;
  /** An override first tries the spacing of the level before, as Derman and Kani's does. */
  keepsSpacing: boolean;
  /** Undiscounted, for expiry at the next level. */
  value(type: OptionSign, strike: number): number;
}

/** The option's value per unit of node i's probability, without what the nodes further out pay. */
function ownValue(branching: Branching, i: number, side: OptionSign): number {
  const { forwards, probabilities, strikes } = branching;
  let value = branching.value(side, strikes[i]);
  for (let j = i + side; j >= 0 && j < forwards.length; j += side)
    value -= probabilities[j] * side * (forwards[j] - strikes[i]);
  return value / probabilities[i];
}

/** Node i's outer successor, given the inner one: the call fixes it above, the put below. */
function outerPrice(branching: Branching, i: number, side: OptionSign, inner: number): number {
  const own = ownValue(branching, i, side);
  const lead = side * (branching.forwards[i] - inner);
  return (inner * own - branching.strikes[i] * lead) / (own - lead);
}

/** The nodes of the next level, from the middle outwards. */
export function nextPrices(branching: Branching): { prices: Float64Array; overridden: Uint8Array } {
  const { forwards, strikes, keepsSpacing } = branching;
  const count = forwards.length;
  const prices = new Float64Array(count + 1);
  const overridden = new Uint8Array(count + 1);
  /** A node allows no arbitrage if it lies between the forwards of the two that lead to it. */
  const place = (j: number, wanted: number, spaced = NaN): void => {
    const [low, high] = [forwards[j - 1] ?? 0, forwards[j] ?? Infinity];
    const fits = (price: number): boolean => price > low && price < high;
    overridden[j] = Number(!fits(wanted));
    const atEdge = j === 0 || j === count;
    if (fits(wanted)) prices[j] = wanted;
    else if ((keepsSpacing || atEdge) && fits(spaced)) prices[j] = spaced;
    else if (!atEdge) prices[j] = (low + high) / 2;
    else if (j === 0) prices[j] = high * Math.sqrt(high / forwards[1]);
    else prices[j] = low * Math.sqrt(low / forwards[j - 2]);
  };

  const middle = count >> 1;
  if (count % 2 === 0) place(middle, branching.centre);
  else {
    // The two successors of the middle node have its strike as their geometric mean.
    const own = ownValue(branching, middle, 1);
    const strike = strikes[middle];
    const ratio = (strike + own) / (forwards[middle] - own);
    place(middle + 1, strike * ratio);
    place(middle, strike / ratio);
  }
  for (let i = count - middle; i < count; i++)
    place(i + 1, outerPrice(branching, i, 1, prices[i]), (prices[i] * strikes[i]) / strikes[i - 1]);
  for (let i = middle - 1; i >= 0; i--) {
    const inner = prices[i + 1];
    place(i, outerPrice(branching, i, -1, inner), (inner * strikes[i]) / strikes[i + 1]);
  }
  return { prices, overridden };
}
