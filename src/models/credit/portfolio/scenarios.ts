import type { Job } from "../../../numerics/job";
import { normalCdf, normalQuantile } from "../../../numerics/normal";
import { Random } from "../../../numerics/random";
import { tabulatedFromScore } from "../../../numerics/student-table";
import { ZigguratRandom } from "../../../numerics/ziggurat";
import { economySampler, type Book, type Loan } from "./book";
import { CHANCES, HAZARDS, stepBelow } from "./chance-table";

// Given the economy, a loan defaults on its own with chance Φ(threshold·W − loading·Z). Like loans
// form a band with one bound on that chance. Geometric jumps at the bound pass over the survivors,
// and each loan that is hit defaults with its own chance over the bound. The law is exact, and the
// work follows the defaults rather than the loans.

interface Band {
  sector: number;
  /** Its places in `members`. */
  from: number;
  to: number;
  highestThreshold: number;
  lowestLoading: number;
  highestLoading: number;
}

/** Narrower bands waste fewer jumps, but each costs a look in every scenario. */
const pdRatio = (loansPerSector: number): number => (loansPerSector < 400 ? 2.5 : 1.5);
const LOADING_WIDTH = 0.15;

const loadingOf = ({ correlation }: Loan): number => Math.sqrt(correlation / (1 - correlation));

/** The loans that can lose, band by band, in an order that does not depend on that of the book. */
function arrange({ loans, sectors }: Book): number[][] {
  const ratio = pdRatio(loans.reduce((total, { count }) => total + count, 0) / sectors);
  const keys = loans.map((loan) => [
    loan.sector,
    Math.floor(Math.log(loan.pd) / Math.log(ratio)),
    Math.floor(Math.asinh(loadingOf(loan)) / LOADING_WIDTH),
  ]);
  const byBand = (i: number, j: number): number =>
    keys[i][0] - keys[j][0] || keys[i][1] - keys[j][1] || keys[i][2] - keys[j][2];
  const byTerms = (a: Loan, b: Loan): number =>
    a.pd - b.pd || a.correlation - b.correlation || a.loss - b.loss || a.count - b.count;
  const order = [...loans.keys()]
    .filter((i) => loans[i].pd > 0 && loans[i].loss > 0)
    .sort((i, j) => byBand(i, j) || byTerms(loans[i], loans[j]));
  const bands: number[][] = [];
  order.forEach((i, k) => {
    if (k === 0 || byBand(order[k - 1], i) !== 0) bands.push([]);
    bands[bands.length - 1].push(i);
  });
  return bands;
}

/** Each scenario has a stream of its own, so any one can be played again alone. */
export class Scenarios {
  /** The loans that can lose. The arrays below follow this order. */
  readonly order: number[];
  readonly thresholds: Float64Array;
  readonly loadings: Float64Array;
  readonly losses: Float64Array;

  /** Of the last scenario played: each sector's Z, and W. */
  readonly factors: Float64Array;
  scale = 1;

  private readonly bands: Band[] = [];
  /** One entry for each loan of a pool. */
  private readonly members: Int32Array;
  private readonly economy: ReturnType<typeof economySampler>;
  private readonly firstSeed: number;

  constructor(book: Book, seed: number) {
    const groups = arrange(book);
    this.order = groups.flat();
    const loans = this.order.map((i) => book.loans[i]);
    const toLatent = book.df === Infinity ? (z: number): number => z : tabulatedFromScore(book.df);
    this.thresholds = Float64Array.from(loans, ({ pd, correlation }) =>
      pd === 1 ? Infinity : toLatent(normalQuantile(pd)) / Math.sqrt(1 - correlation),
    );
    this.loadings = Float64Array.from(loans, loadingOf);
    this.losses = Float64Array.from(loans, ({ loss }) => loss);
    this.members = new Int32Array(loans.reduce((total, { count }) => total + count, 0));
    let [k, place] = [0, 0];
    for (const { length } of groups) {
      const band = {
        ...{ sector: loans[k].sector, from: place, to: place },
        ...{ highestThreshold: -Infinity, lowestLoading: Infinity, highestLoading: 0 },
      };
      for (const end = k + length; k < end; k++) {
        this.members.fill(k, place, (place += loans[k].count));
        band.highestThreshold = Math.max(band.highestThreshold, this.thresholds[k]);
        band.lowestLoading = Math.min(band.lowestLoading, this.loadings[k]);
        band.highestLoading = Math.max(band.highestLoading, this.loadings[k]);
      }
      band.to = place;
      this.bands.push(band);
    }
    this.factors = new Float64Array(book.sectors);
    this.economy = economySampler(book);
    this.firstSeed = Math.floor(new Random(seed).uniform() * 2 ** 32);
  }

  get bandCount(): number {
    return this.bands.length;
  }

  /** The loss of a scenario. Each loan's defaults are added to `defaults`. */
  play(scenario: number, defaults?: Int32Array): number {
    const { bands, members, thresholds, loadings, losses, factors } = this;
    const random = new ZigguratRandom((this.firstSeed + scenario) | 0);
    const scale = (this.scale = this.economy(random, factors));
    let total = 0;
    // An exponential has no memory, so what is left of it after one band serves the next.
    let clock = random.exponential();
    for (let b = 0; b < bands.length; b++) {
      const band = bands[b];
      const z = factors[band.sector];
      const loading = z < 0 ? band.highestLoading : band.lowestLoading;
      const top = stepBelow(band.highestThreshold * scale - loading * z) + 1;
      const hazard = HAZARDS[top];
      let place = band.from;
      while (place < band.to) {
        const ahead = (band.to - place) * hazard;
        if (clock >= ahead) {
          clock -= ahead;
          break;
        }
        place = Math.min(place + ((clock / hazard) | 0), band.to - 1);
        const k = members[place++];
        const x = thresholds[k] * scale - loadings[k] * z;
        const u = random.uniform() * CHANCES[top];
        const step = stepBelow(x);
        if (u < CHANCES[step] || (u < CHANCES[step + 1] && u < normalCdf(x))) {
          total += losses[k];
          if (defaults) defaults[k]++;
        }
        clock = random.exponential();
      }
    }
    return total;
  }

  lossesOf(draws: number, job: Job): Float64Array {
    const losses = new Float64Array(draws);
    for (let scenario = 0; scenario < draws; scenario++) {
      if (scenario % 1000 === 0) job.progress(scenario / draws, "Simulating");
      losses[scenario] = this.play(scenario);
    }
    return losses;
  }
}
