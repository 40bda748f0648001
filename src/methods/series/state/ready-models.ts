import { counted, listed, wrongInput, type Cell, type Range } from "../../../cells/cell";
import {
  choiceOption,
  flagOption,
  numberOption,
  type Option,
  type Settings,
} from "../../../cells/option";
import { columnLabel, type Column } from "../../../cells/table";
import { writeBlocks, type BlockName } from "./system-blocks";
import { namesOf, regressionColumns, regressionOptions, type Timeline } from "./timeline";

// The common models, written out as a user would write them.

export const READY_MODELS = [
  "local_level",
  "local_trend",
  "smooth_trend",
  "regression",
  "arima",
  "factor",
] as const;

export type ReadyModel = (typeof READY_MODELS)[number];

const ARIMA = { model: ["arima"] };
const REGRESSION = { model: ["regression"] };

const order = (help: string, fallback: number, max: number): Option<number> =>
  numberOption({ help, default: fallback, whole: true, min: 0, max, only: ARIMA });

export const readyOptions = {
  season: numberOption({
    help: "The rows in a season's cycle, such as 12 for months. It adds a seasonal pattern that may change slowly.",
    otherwise: "none",
    whole: true,
    min: 2,
    max: 53,
    only: { model: ["local_level", "local_trend", "smooth_trend"] },
  }),
  ar: order("The autoregressive lags.", 1, 12),
  differences: order("How often the series is differenced.", 0, 2),
  ma: order("The moving-average lags.", 0, 12),
  mean: choiceOption(["fitted", "zero"], {
    help: "Whether the series has a mean after its differences, which is then a drift.",
    otherwise: "fitted without differences, else zero",
    only: ARIMA,
  }),
  constant: flagOption({
    help: "Whether the regression has a constant.",
    default: true,
    only: REGRESSION,
  }),
  response_column: {
    ...regressionOptions.response_column,
    help: "The series to model, where the range has several.",
    only: { model: READY_MODELS.filter((name) => name !== "factor") },
  },
  regressor_columns: { ...regressionOptions.regressor_columns, only: REGRESSION },
};

type ReadySettings = Settings<typeof readyOptions>;

export interface Template {
  range: Range;
  /** The first states; the others only hold lags. */
  shown: number;
}

const square = (size: number, entry: (i: number, j: number) => Cell): Cell[][] =>
  Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => {
      const cell = entry(i, j);
      return typeof cell === "boolean" ? Number(cell) : cell;
    }),
  );

const numbered = (stem: string, count: number): string[] =>
  Array.from({ length: count }, (_, k) => `${stem}_${k + 1}`);

type Blocks = Partial<Record<BlockName, Cell[][]>>;

/** Harvey's structural model, whose seasonal effects over one cycle add up to a shock. */
function structural(model: ReadyModel, season: number | undefined): [Blocks, number] {
  const trend = model === "local_level" ? ["level"] : ["level", "slope"];
  const states = [...trend, ...(season ? ["season", ...numbered("season_lag", season - 2)] : [])];
  const first = trend.length;
  const moves = (i: number): boolean => i <= first && (i > 0 || model !== "smooth_trend");
  const blocks = {
    states: [states],
    transition: square(states.length, (i, j) =>
      i < first ? i <= j && j < first : i === first ? (j >= first ? -1 : 0) : j === i - 1,
    ),
    state_variance: [states.map((_, i) => (moves(i) ? "?" : 0))],
    loading: [states.map((_, j) => Number(j === 0 || j === first))],
    noise_variance: [["?"]],
  };
  return [blocks, first + Number(season !== undefined)];
}

/** Hamilton's form, with the moving average in the loadings, and a state for each sum of differences. */
function arima({ ar, ma, differences, mean }: ReadySettings): [Blocks, number] {
  const lags = Math.max(ar, ma + 1);
  const states = [
    "process",
    ...numbered("process_lag", lags - 1),
    ...["last_value", "last_change"].slice(0, differences),
  ];
  const loading = states.map((_, j) => (j === 0 || j >= lags ? 1 : j <= ma ? `?ma_${j}` : 0));
  const hasMean = mean ? mean === "fitted" : differences === 0;
  const blocks = {
    states: [states],
    transition: square(states.length, (i, j) => {
      if (i >= lags) return j < lags ? loading[j] : j >= i;
      return i > 0 ? j === i - 1 : j < ar && `?ar_${j + 1}`;
    }),
    state_constant: [states.map((_, i) => (hasMean && i >= lags ? "?intercept" : 0))],
    state_variance: [["?"]],
    loading: [loading],
    intercept: [[hasMean ? "?intercept" : 0]],
  };
  return [blocks, 1];
}

function factor(series: string[]): [Blocks, number] {
  if (series.length < 2)
    throw wrongInput("series", "a common factor needs at least two series. Select more columns.");
  const each = [series.map(() => "?")];
  const blocks = { states: [["factor"]], transition: [["?"]], state_variance: [[1]] };
  return [
    { ...blocks, loading: series.map(() => ["?"]), intercept: each, noise_variance: each },
    1,
  ];
}

function regression(regressors: string[], constant: boolean): [Blocks, number] {
  if (regressors.length === 0)
    throw wrongInput(
      "series",
      "a regression needs a second column to explain the first. Select both.",
    );
  const states = [
    ...(constant ? ["constant"] : []),
    ...regressors.map((name) => (name === "constant" ? "constant_2" : name)),
  ];
  const blocks = {
    states: [states],
    transition: square(states.length, (i, j) => i === j),
    state_variance: [states.map(() => "?")],
    loading: [[...(constant ? [1] : []), ...regressors]],
    noise_variance: [["?"]],
  };
  return [blocks, states.length];
}

export function templateOf(
  model: ReadyModel,
  timeline: Timeline,
  settings: ReadySettings,
): Template {
  const { table, columns } = timeline;
  const names = namesOf(columns);
  const nameOf = (column: Column): string => names[columns.indexOf(column)];
  const { response, regressors } = regressionColumns(timeline, settings);
  if (
    model !== "factor" &&
    model !== "regression" &&
    regressors.length &&
    !settings.response_column
  ) {
    throw wrongInput(
      "series",
      `${model} takes one series, but found ${counted(columns.length, "series", "series")}: ` +
        `${listed(
          columns.map((column) => columnLabel(table, column)),
          4,
        )}. Select one, or name it with "response_column".`,
    );
  }
  const [blocks, shown] =
    model === "factor"
      ? factor(names)
      : model === "regression"
        ? regression(regressors.map(nameOf), settings.constant)
        : model === "arima"
          ? arima(settings)
          : structural(model, settings.season);
  return {
    range: writeBlocks({ series: [model === "factor" ? names : [nameOf(response)]], ...blocks }),
    shown,
  };
}
