import { isMissing, textOf, type Range } from "./cell";
import type { Kind } from "./layout";
import { readUnits } from "./units";

export interface ColumnSurvey {
  /** Its header, or nothing. */
  name: string;
  /** What names it in an option: its header where that is clear, else its number. */
  key: string;
  /** Its place in the range, from one. */
  position: number;
  kind: Kind;
  /** It would be taken for the labels of the rows. */
  isLabel: boolean;
  missing: number;
  /** Its values with their counts, if there are at most twenty. */
  levels?: [value: string, count: number][];
}

export interface TableSurvey {
  rows: number;
  /** The variables lie in rows, so a position is a row of the range. */
  across: boolean;
  columns: ColumnSurvey[];
}

const MOST_LEVELS = 20;

export function surveyTable(range: Range): TableSurvey {
  const { table, label } = readUnits("table", range, {
    layout: undefined,
    decimal: undefined,
    label_column: undefined,
  });
  const columns = table.columns.map((column): ColumnSurvey => {
    const { name, position, kind, cells } = column;
    const levels = new Map<string, number>();
    let missing = 0;
    for (const cell of cells) {
      if (isMissing(cell)) missing++;
      else if (levels.size <= MOST_LEVELS)
        levels.set(textOf(cell), (levels.get(textOf(cell)) ?? 0) + 1);
    }
    const clear =
      /^\p{L}[\p{L}\p{N}_]*$/u.test(name) &&
      table.columns.filter((other) => other.name === name).length === 1;
    return {
      name,
      key: clear ? name : String(position),
      position,
      kind,
      isLabel: column === label,
      missing,
      levels: levels.size <= MOST_LEVELS ? [...levels] : undefined,
    };
  });
  return { rows: table.rowCount, across: table.across, columns };
}
