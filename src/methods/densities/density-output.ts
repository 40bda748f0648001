import type { DensityTable } from "../../models/densities/density-table";
import type { TableOutput } from "../define";

/** The plain result of every function that finds a density, and so what SPD_PRICE and SPD_INV take. */
export const densityOutput: TableOutput<{ table: DensityTable }> = {
  help: "The density and the distribution function, on a grid that holds the whole mass.",
  columns: ["strike", "density", "cdf"],
  rows: ({ table }) =>
    Array.from(table.strikes, (strike, i) => [strike, table.density[i], table.cdf[i]]),
};
