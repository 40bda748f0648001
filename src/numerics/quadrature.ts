/** Nodes and weights on [−1, 1]. */
export interface Rule {
  nodes: Float64Array;
  weights: Float64Array;
}

export function gaussLegendre(order: number): Rule {
  const nodes = new Float64Array(order);
  const weights = new Float64Array(order);
  for (let i = 0; i < order; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    let slope = 0;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [value, previous] = [x, 1];
      for (let k = 2; k <= order; k++) {
        [value, previous] = [((2 * k - 1) * x * value - (k - 1) * previous) / k, value];
      }
      slope = (order * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    nodes[i] = x;
    weights[i] = 2 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}

const KRONROD_NODES = [
  0.9956571630258081, 0.9739065285171717, 0.9301574913557082, 0.8650633666889845,
  0.7808177265864169, 0.6794095682990244, 0.5627571346686047, 0.4333953941292472,
  0.2943928627014602, 0.14887433898163122,
];
const KRONROD_WEIGHTS = [
  0.011694638867371874, 0.032558162307964725, 0.054755896574351995, 0.07503967481091996,
  0.0931254545836976, 0.10938715880229764, 0.12349197626206584, 0.13470921731147334,
  0.14277593857706009, 0.14773910490133849,
];
const gauss10 = gaussLegendre(10).weights;

/** Kronrod's 21-point rule, with the weights of the Gauss rule inside it (zero at the other nodes). */
export const kronrod21: Rule & { gaussWeights: Float64Array } = {
  nodes: Float64Array.from([...KRONROD_NODES.map((x) => -x), 0, ...[...KRONROD_NODES].reverse()]),
  weights: Float64Array.from([
    ...KRONROD_WEIGHTS,
    0.1494455540029169,
    ...[...KRONROD_WEIGHTS].reverse(),
  ]),
  gaussWeights: Float64Array.from({ length: 21 }, (_, i) => (i % 2 ? gauss10[(i - 1) / 2] : 0)),
};

export function integrate(f: (x: number) => number, from: number, to: number, rule: Rule): number {
  const half = (to - from) / 2;
  let sum = 0;
  for (let i = 0; i < rule.nodes.length; i++) {
    sum += rule.weights[i] * f(from + half * (1 + rule.nodes[i]));
  }
  return half * sum;
}
