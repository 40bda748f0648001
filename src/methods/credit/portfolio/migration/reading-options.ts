import { wrongInput } from "../../../../cells/cell";
import {
  choiceOption,
  columnOption,
  dateOption,
  numberOption,
  readingOption,
  type Settings,
} from "../../../../cells/option";
import { datesOption } from "../../../../cells/series";
import { tableOptions } from "../../../../cells/table";
import { wordsOption } from "../../../../cells/word-list";
import type { Rows } from "../../../../models/credit/portfolio/migration-rates";

export const readingOptions = {
  scale: readingOption(
    wordsOption(
      "The ratings from best to worst.",
      "that of the matrix, of the agencies, or ascending",
    ),
  ),
  default_rating: readingOption(
    wordsOption(
      'The ratings that mean default; or "none".',
      "D, SD or Default, or a worst grade that nobody leaves",
    ),
  ),
  data: readingOption(
    choiceOption(["counts", "snapshots", "actions"], {
      help: "A matrix; ratings at regular dates; or changes of rating, each of which holds until the next.",
    }),
  ),
  months: readingOption(
    numberOption({
      help: "The length of a period in a dated history.",
      otherwise: "12 for actions, and the step of snapshots",
      whole: true,
      min: 1,
      max: 120,
    }),
  ),
  start: readingOption(
    dateOption({ help: "Periods of a dated history that begin earlier are left out." }),
  ),
  end: readingOption(
    dateOption({ help: "The day up to which a dated history is used, and known to be complete." }),
  ),
  id_column: columnOption("The column that names the firms in a history."),
  date_column: columnOption("The column of dates or periods."),
  rating_column: columnOption("The column of ratings in a history."),
  from_column: columnOption("The column of ratings at the start."),
  to_column: columnOption("The column of ratings at the end."),
  count_column: columnOption("The column that says for how many firms a row stands."),
  ...tableOptions,
  dates: datesOption,
};

export type ReadingSettings = Settings<typeof readingOptions>;

/** What every layout comes down to. */
export interface Migrations {
  from: string[];
  /** With default last, if there is one. */
  to: string[];
  hasDefault: boolean;
  /** False where only defaults are known, and not the other moves. */
  isChain: boolean;
  /** False where the matrix holds probabilities, without the numbers of firms. */
  counted: boolean;
  periods: string[];
  /** One matrix for each period. */
  counts: Rows[];
  /** Firms whose rating was withdrawn or missing at the end of a period. */
  withdrawn: number;
  /** The layout, in words. */
  layout: string;
  warnings: string[];
}

export const MOST_PERIODS = 600;

const BY_LAYOUT = [
  ...["data", "months", "start", "end", "id_column", "date_column", "rating_column"],
  ...["from_column", "to_column", "count_column"],
] as (keyof ReadingSettings)[];

export function refuseOthers(
  settings: ReadingSettings,
  used: (keyof ReadingSettings)[],
  layout: string,
): void {
  const idle = BY_LAYOUT.find((name) => settings[name] !== undefined && !used.includes(name));
  if (idle)
    throw wrongInput(
      idle,
      `it has no meaning here, since the range was read as ${layout}. Leave it out.`,
    );
}
