import { counted, wrongInput, type Range } from "../../cells/cell";
import { numbersOf } from "../../cells/column-values";
import {
  describeFlags,
  flagOptions,
  flagValues,
  pairWithFlags,
  readFlags,
} from "../../cells/default-flags";
import { choiceOption, columnOption, type Settings } from "../../cells/option";
import { columnList, findColumn, type Column, type Table } from "../../cells/table";
import { unitOptions } from "../../cells/units";
import { flagsAt, indices, thinned, valuesAt } from "../../models/credit/firms";
import { powerCurve, ratingPower } from "../../models/credit/power";
import { sum } from "../../numerics/statistics";
import { defineMethod } from "../define";
import { exampleFirms } from "./example-firms";
import { GRAPHICS } from "./literature";
import { powerPlot } from "./power-plot";
import { isBookkeeping, readFirms, zerosOption } from "./ratio-columns";

const SUSPECT_ZEROS = 10;

const options = {
  riskier: choiceOption(["higher", "lower"], {
    help: "Which scores stand for more risk.",
    default: "higher",
  }),
  score_column: columnOption("The column of the scores, where there are several."),
  ...flagOptions,
  zeros: zerosOption(
    "Whether a score of zero is missing.",
    "a value, but refused in a long run at the end",
  ),
  ...unitOptions,
};

interface Scores {
  table: Table;
  column: Column;
}

function readScores(argument: string, range: Range, settings: Settings<typeof options>): Scores {
  const { table, data } = readFirms(argument, range, settings);
  const numeric = data.filter((column) => column.kind === "number" && !isBookkeeping(column));
  const column =
    findColumn(table, "score", settings.score_column, ["score", "scores", "pd"]) ??
    (numeric.length === 1 ? numeric[0] : undefined);
  if (column) return { table, column };
  throw wrongInput(
    argument,
    `one column of numbers is needed, but there are ${columnList(table)}. Select one, or name it with "score_column=".`,
  );
}

function scoreValues(
  { table, column }: Scores,
  flagged: Float64Array,
  zeros?: string,
): Float64Array {
  const values = numbersOf(table, column);
  if (zeros === "missing") return values.map((value) => value || NaN);
  const tail = values.subarray(values.findLastIndex((value, i) => value || flagged[i]) + 1);
  const run = tail.filter((value) => value === 0).length;
  if (!zeros && run >= SUSPECT_ZEROS) {
    throw wrongInput(
      table.argument,
      `the last ${run} scores are 0, which may be blank cells. Select less, or add "zeros=missing" or "zeros=value".`,
    );
  }
  return values;
}

export const ratingPowerMethod = defineMethod({
  name: "RATING_POWER",
  title: "Power of a rating score",
  group: "Rate companies",
  keywords: "accuracy ratio auc roc gini cap lorenz curve discriminatory validation default",
  details: [
    "How well any score ranks defaults above sound firms. The accuracy ratio is 1 for a perfect ranking and 0 for chance, and equals 2 AUC − 1. A tie counts half, so grades given as numbers serve as well.",
    "The standard errors are DeLong's, for independent firms.",
  ],
  literature: [GRAPHICS],
  options,
  inputs: {
    scores: { read: readScores, describe: ({ table }: Scores) => counted(table.rowCount, "score") },
    defaults: { read: readFlags, describe: describeFlags },
  },
  arguments: ["scores", "defaults"],
  maxCells: 3_200_000,

  compute({ scores, defaults: flags }, { riskier, zeros }) {
    pairWithFlags(scores.table, flags);
    const flagged = flagValues(flags);
    const values = scoreValues(scores, flagged, zeros);
    const rows = indices(values.length).filter((i) => !Number.isNaN(values[i] + flagged[i]));
    const defaulted = flagsAt(new Uint8Array(flagged), rows);
    const defaults = sum(defaulted);
    if (defaults === 0 || defaults === rows.length) {
      throw wrongInput(
        "scores",
        `no ${defaults ? "sound firm" : "default"} has a score. Both classes are needed.`,
      );
    }
    const sign = riskier === "higher" ? 1 : -1;
    const risks = valuesAt(values, rows).map((value) => sign * value);
    return {
      ...ratingPower(risks, defaulted),
      curve: powerCurve(risks, defaulted),
      ...{ sign, defaults, firms: rows.length, skipped: values.length - rows.length },
      defaultValue: flags.defaultValue,
    };
  },

  plain: "accuracy_ratio",
  headline: { accuracy_ratio: "Accuracy ratio", auc: "AUC" },
  values: {
    accuracy_ratio: {
      help: "The area between the power curve and chance, over that of a perfect score.",
      value: (fit) => fit.accuracyRatio,
    },
    auc: {
      help: "The chance that a default is ranked riskier than a sound firm.",
      value: (fit) => fit.auc,
    },
    accuracy_ratio_std_error: { help: "Its standard error.", value: (fit) => 2 * fit.aucError },
    auc_std_error: { help: "Its standard error.", value: (fit) => fit.aucError },
    firms: { help: "The firms used.", value: (fit) => fit.firms },
    defaults: { help: "The defaults among them.", value: (fit) => fit.defaults },
    skipped: { help: "The rows without a score or a flag.", value: (fit) => fit.skipped },
    default_value: {
      help: "The flag that was taken to mark a default.",
      value: (fit) => fit.defaultValue,
    },
  },
  tables: {
    power_curve: {
      help: "For each score, the shares of the firms, the defaults and the sound firms that are as risky or more. The last two make the ROC curve.",
      columns: ["share_of_firms", "share_of_defaults", "share_of_sound", "score"],
      rows: ({ curve: { firms, defaults, sound, scores }, sign }) =>
        firms.map((share, i) => [share, defaults[i], sound[i], i > 0 ? sign * scores[i] : null]),
    },
  },
  warnings: ({ accuracyRatio, aucError }) =>
    accuracyRatio < -4 * aucError
      ? ["The score ranks firms the wrong way round. Check riskier and default_value."]
      : [],
  plots({ curve, firms, defaults }) {
    const shown = [...thinned(indices(curve.firms.length - 1), 1000), curve.firms.length - 1];
    const [x, y] = [curve.firms, curve.defaults].map((shares) => valuesAt(shares, shown));
    return [powerPlot("Power curve", [{ name: "score", x, y }], defaults / firms)];
  },
  report: { tables: ["power_curve"] },

  example: {
    note: "The leverage of simulated firms, as a score.",
    arguments() {
      const table = exampleFirms(200);
      return {
        scores: table.map((row) => [row[0], row[2]]),
        defaults: table.map((row) => row.slice(-1)),
      };
    },
  },
});
