import { counted, wrongInput } from "../../../../cells/cell";
import type { Rows } from "../../../../models/credit/portfolio/migration-rates";
import { sum } from "../../../../numerics/statistics";
import { MOST_PERIODS, type Migrations } from "./reading-options";
import { UNRATED, type Scale } from "./scale";

const MOST_MOVES = 1e8;

/** Counts moves between places on a scale, period by period. */
export class Tally {
  private readonly counts: Rows[];
  private readonly live: number;
  private withdrawn = 0;
  private revived = 0;

  constructor(
    private readonly argument: string,
    private readonly scale: Scale,
    private readonly periods: string[],
  ) {
    if (periods.length > MOST_PERIODS)
      throw wrongInput(
        argument,
        `found ${counted(periods.length, "period")}, but the limit is ${MOST_PERIODS}. Use longer ones.`,
      );
    this.live = scale.names.length - Number(scale.hasDefault);
    this.counts = periods.map(() =>
      Array.from({ length: this.live }, () => scale.names.map(() => 0)),
    );
  }

  add(period: number, from: number, to: number, count: number): void {
    if (from === UNRATED) return;
    if (from === this.live) this.revived += to === from || to === UNRATED ? 0 : count;
    else if (to === UNRATED) this.withdrawn += count;
    else this.counts[period][from][to] += count;
  }

  /** Without the periods in which nothing was seen. */
  finish(layout: string, warnings: string[] = []): Migrations {
    const { names, hasDefault } = this.scale;
    const sizes = this.counts.map((counts) => sum(counts.map(sum)));
    if (sum(sizes) === 0)
      throw wrongInput(
        this.argument,
        `read as ${layout}, it has no firm with a rating at both ends of a period. Select more, or check the layout.`,
      );
    if (sum(sizes) > MOST_MOVES)
      throw wrongInput(
        this.argument,
        `the counts add up to over ${counted(MOST_MOVES, "firm")}. Give numbers of firms, not amounts of money.`,
      );
    if (this.revived > 0 && this.counts.flat().every((row) => row[this.live] === 0))
      throw wrongInput(
        this.argument,
        'firms leave default, but none enters it. Start and end seem swapped: for a matrix add "layout=rows".',
      );
    return {
      from: names.slice(0, this.live),
      to: names,
      ...{ hasDefault, isChain: true, counted: true, withdrawn: this.withdrawn, layout },
      periods: this.periods.filter((_, t) => sizes[t] > 0),
      counts: this.counts.filter((_, t) => sizes[t] > 0),
      warnings: [
        ...this.scale.warnings,
        ...warnings,
        ...(this.revived > 0
          ? ["Moves out of default are left out, since default is taken as final."]
          : []),
      ],
    };
  }
}
