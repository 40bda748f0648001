import type { Range } from "../../cells/cell";
import { Random } from "../../numerics/random";
import { rounded, weekday } from "../example-data";
import type { Example } from "../method";

export const spreadExample: Example = {
  note: "Simulated daily zero yields of a company and of the state, and three of the company's bonds.",
  arguments() {
    const random = new Random(4);
    const header = ["date", "1Y", "3Y", "5Y", "10Y"];
    const [yields, benchmark]: Range[] = [[header], [header]];
    let rates = [0.028, 0.031, 0.034, 0.038];
    let spreads = [0.008, 0.011, 0.013, 0.016];
    for (let day = 0; day < 320; day++) {
      benchmark.push([weekday(day), ...rates.map((rate) => rounded(rate, 5))]);
      yields.push([weekday(day), ...rates.map((rate, j) => rounded(rate + spreads[j], 5))]);
      const shift = random.normal();
      const widening = random.normal() - 0.3 * shift;
      rates = rates.map((rate) => rate * Math.exp(0.012 * shift + 0.003 * random.normal()));
      spreads = spreads.map(
        (spread) => spread * Math.exp(0.015 * widening + 0.005 * random.normal()),
      );
    }
    const bonds = [
      ["name", "maturity", "face", "coupon"],
      ["Short", 2, 300_000, 0.035],
      ["Medium", 4.5, 500_000, 0.045],
      ["Long zero", 9, 400_000, 0],
    ];
    return { yields, benchmark, bonds, level: 0.99 };
  },
};
