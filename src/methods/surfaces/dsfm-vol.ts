import { counted, shown, textOf, wrongInput } from "../../cells/cell";
import { isoDate } from "../../cells/date-text";
import { maturitySlip } from "../../cells/market-options";
import { dateOption, numberOption, numbersOption, required, type Option } from "../../cells/option";
import { loadingsOn, volatilityAt, type Dsfm } from "../../models/surfaces/dsfm";
import { supportedMaturities, supportedRange } from "../../models/surfaces/support";
import { NoAnswer } from "../../numerics/failure";
import { countBelow } from "../../numerics/statistics";
import { defineCellwise } from "../cellwise";
import { dsfmFormat } from "./dsfm-format";
import { MOST_FACTORS } from "./fit-options";
import { moneynessRule } from "./quote-input";

const anyDate = dateOption({ help: "One of the model's days.", otherwise: "the last day" });

export const modelDate: Option<number | undefined> = {
  ...anyDate,
  // A blank cell in place of the argument may arrive as a zero.
  prepare: (cells) => (cells.length === 1 && cells[0] === 0 ? ["last"] : cells),
  parse: (name, cells) =>
    textOf(cells[0]).toLowerCase() === "last" ? undefined : anyDate.parse(name, cells),
};

/** The number of a model's day, or of its last. */
export function dayOf({ dates }: Dsfm, date: number | undefined): number {
  if (date === undefined) return dates.length - 1;
  const day = countBelow(dates, Math.floor(date));
  if (dates[day] === Math.floor(date)) return day;
  const near = Array.from(dates.subarray(Math.max(day - 1, 0), day + 1), isoDate);
  const mend = day === dates.length ? " For later days use DSFM_LOADINGS or DSFM_FORECAST." : "";
  throw new NoAnswer(
    `date: the model has no quotes of ${isoDate(date)}. The nearest are of ${near.join(" and ")}.${mend}`,
  );
}

export function outside({ grid, support }: Dsfm, moneyness: number, maturity: number): NoAnswer {
  const span = (from: number, to: number): string =>
    `from ${Number(from.toFixed(4))} to ${Number(to.toFixed(4))}`;
  const range = supportedRange(support, grid, maturity);
  if (range) {
    return new NoAnswer(
      `moneyness: ${shown(moneyness)} is beyond the model's quotes, which at this maturity reach ${span(...range)}.`,
    );
  }
  return new NoAnswer(
    `maturity: ${shown(maturity)} is beyond the model's quotes, which reach ${span(...supportedMaturities(support, grid))} years.`,
  );
}

export const dsfmVol = defineCellwise({
  name: "DSFM_VOL",
  title: "Volatility from a surface model",
  group: "Model volatility surfaces",
  keywords: "dsfm implied interpolate lookup smile fitted",
  details: [
    "The fitted implied volatility at a moneyness, which is strike over forward, and a maturity. A column of one against a row of the other gives a surface, and a column of dates gives a history.",
    "Where the model's quotes do not reach, the result is #N/A. The loadings of a new day or of a scenario can be given as an option, in place of a date.",
  ],
  literature: [],
  model: dsfmFormat.input,
  arguments: {
    moneyness: required(numberOption({ help: "Strike over forward.", ...moneynessRule })),
    maturity: required(numberOption({ help: "Years to expiry.", above: 0, slip: maturitySlip })),
    date: modelDate,
  },
  options: {
    loadings: numbersOption({
      help: "One loading for each factor, such as a row of DSFM_LOADINGS or a scenario of DSFM_FORECAST.",
      default: [],
      otherwise: "those of the date",
      min: -20,
      max: 20,
      most: MOST_FACTORS,
    }),
  },
  values: {
    volatility: {
      help: "The fitted implied volatility.",
      value({ moneyness, maturity, date, loadings: given }, model) {
        const { count } = model.factors;
        if (given.length && date !== undefined)
          throw wrongInput("loadings", "they stand in place of a date. Give one or the other.");
        if (given.length && given.length !== count)
          throw wrongInput(
            "loadings",
            `found ${given.length}, but the model has ${counted(count, "factor")}.`,
          );
        const loadings = given.length ? given : loadingsOn(model, dayOf(model, date));
        const volatility = volatilityAt(model, loadings, moneyness, maturity);
        if (Number.isNaN(volatility)) throw outside(model, moneyness, maturity);
        return volatility;
      },
    },
  },
  example: {
    note: "The last day's surface, from a model that was fitted to simulated quotes.",
    arguments: () => ({
      model: { from: "DSFM_FIT" },
      moneyness: [[0.9], [0.95], [1], [1.05], [1.1]],
      maturity: [[0.1, 0.25, 0.4]],
    }),
  },
});
