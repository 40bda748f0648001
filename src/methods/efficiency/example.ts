import type { Range } from "../../cells/cell";
import { Random } from "../../numerics/random";
import { rounded } from "../example-data";

const BRANCHES = (
  "Airport Bridge Campus Castle Central Docks Eastgate Fairview Garden Harbour Hillside Lakeside " +
  "Market Meadow Mill Northgate Orchard Park Quay Riverside Southgate Station Valley Westgate"
).split(" ");

/** Made-up bank branches, best at a middling size, whose frontier rises by 4% a year. */
function branches(count: number, year: number): Range {
  const [lasting, passing] = [new Random(11), new Random(100 + year)];
  return BRANCHES.slice(0, count).map((name) => {
    const size = Math.exp(0.45 * lasting.normal());
    const staff = Math.round(
      14 * size * Math.exp(0.2 * lasting.normal() + 0.05 * passing.normal()),
    );
    const costs = 420 * size * Math.exp(0.2 * lasting.normal() + 0.05 * passing.normal());
    const scale = Math.log((staff / 14) ** 0.6 * (costs / 420) ** 0.4);
    const waste = Math.abs(0.35 * lasting.normal() + 0.02 * passing.normal());
    const made = 1.04 ** year * Math.exp(scale - 0.2 * scale ** 2 - waste);
    const mix = 0.55 + 0.45 * lasting.uniform();
    const [loans, deposits] = [60 * made * Math.cos(mix), 95 * made * Math.sin(mix)];
    return [name, staff, rounded(costs, 0), rounded(loans, 1), rounded(deposits, 1)];
  });
}

const HEADER = ["branch", "staff", "costs", "loans", "deposits"];

export const EXAMPLE_NOTE =
  "Simulated bank branches, which use staff and costs to make loans and deposits.";

export function exampleTable(count = BRANCHES.length): Range {
  return [HEADER, ...branches(count, 0)];
}

export function sidesOf(table: Range): { inputs: Range; outputs: Range } {
  return { inputs: table.map((row) => row.slice(0, 3)), outputs: table.map((row) => row.slice(3)) };
}

export function examplePlans(): Range {
  return [
    HEADER,
    ["Plan A", 12, 400, 34.5, 52.5],
    ["Plan B", 9, 260, 31.5, 48.5],
    ["Plan C", 16, 380, 30.5, 55.5],
  ];
}

export function examplePanel(): { inputs: Range; outputs: Range; periods: Range } {
  const years = [0, 1, 2].map((year) => branches(12, year));
  return {
    ...sidesOf([HEADER, ...years.flat()]),
    periods: [["year"], ...years.flatMap((rows, year) => rows.map(() => [2022 + year]))],
  };
}
