import { normalCdf, SQRT_2PI } from "./normal";
import { Random } from "./random";

const LAYERS = 256;
/** Where the tail begins, so that the layers of equal area end at the top of the density. */
const TAIL = 3.654152885361009;

const height = (x: number): number => Math.exp(-0.5 * x * x);
const AREA = TAIL * height(TAIL) + SQRT_2PI * normalCdf(-TAIL);

/** Each layer's half width, from the bottom. The lowest is widened by the area of the tail. */
const WIDTHS = new Float64Array(LAYERS + 1);
WIDTHS.set([AREA / height(TAIL), TAIL]);
for (let i = 2; i < LAYERS; i++)
  WIDTHS[i] = Math.sqrt(-2 * Math.log(AREA / WIDTHS[i - 1] + height(WIDTHS[i - 1])));

/** Draws its normals by the ziggurat of Marsaglia and Tsang (2000), which is faster. */
export class ZigguratRandom extends Random {
  override normal(): number {
    const place = this.uniform() * LAYERS;
    const layer = place | 0;
    const x = (2 * (place - layer) - 1) * WIDTHS[layer];
    return Math.abs(x) < WIDTHS[layer + 1] ? x : this.atEdge(layer, x);
  }

  private atEdge(layer: number, x: number): number {
    while (layer === 0) {
      const excess = this.exponential() / TAIL;
      if (2 * this.exponential() > excess * excess) return Math.sign(x) * (TAIL + excess);
    }
    const y = height(WIDTHS[layer]) + (this.uniform() * AREA) / WIDTHS[layer];
    return y < height(x) ? x : this.normal();
  }
}
