import { counted, wrongInput } from "../../cells/cell";
import { seedOption } from "../../cells/market-options";
import { numberOption, required } from "../../cells/option";
import { Random } from "../../numerics/random";
import type { Plot } from "../plot";

// What the functions share that draw from a law of one variable.

const MOST_DRAWS = 1_000_000;

export const DRAWS_HELP = `Equal seeds give equal draws, so two formulas need different seeds to be independent. One call gives at most ${counted(MOST_DRAWS, "draw")}.`;

export const rowsArgument = required(
  numberOption({ help: "The number of rows.", whole: true, min: 1, max: MOST_DRAWS }),
);

export const drawOptions = {
  columns: numberOption({
    help: "The number of columns.",
    default: 1,
    whole: true,
    min: 1,
    max: 16_384,
  }),
  seed: seedOption,
};

interface Draws {
  n: number;
  columns: number;
  /** Column after column. */
  draws: Float64Array;
}

export function drawGrid(
  { n, columns, seed }: { n: number; columns: number; seed: number },
  sampler: (random: Random) => () => number,
): Draws {
  if (n * columns > MOST_DRAWS) {
    throw wrongInput(
      "n",
      `${counted(n, "row")} of ${columns} columns exceed the limit of ${counted(MOST_DRAWS, "draw")}.`,
    );
  }
  const draws = Float64Array.from({ length: n * columns }, sampler(new Random(seed)));
  return { n, columns, draws };
}

export const drawOutputs = {
  plain: "draws",
  tables: {
    draws: {
      help: "The random numbers, without a header.",
      rows: ({ n, columns, draws }: Draws): number[][] =>
        Array.from({ length: n }, (_, i) =>
          Array.from({ length: columns }, (_, j) => draws[j * n + i]),
        ),
    },
  },
  plots({ n, draws }: Draws): Plot[] {
    const y = draws.slice(0, Math.min(n, 2000));
    return [
      {
        title: "The first draws",
        x: { title: "row" },
        y: { title: "draw" },
        traces: [{ name: "draw", style: "line", x: y.map((_, i) => i + 1), y }],
      },
    ];
  },
};
