import type { Range, Value } from "../cells/cell";
import type { Axis, Trace } from "../methods/plot";

/** A rectangle of cells. Rows and columns count from zero. */
export interface Area {
  sheet: string;
  row: number;
  column: number;
  rows: number;
  columns: number;
}

export interface Style {
  bold?: boolean;
  fontSize?: number;
  color?: string;
  alignRight?: boolean;
  numberFormat?: string;
  /** In characters. */
  columnWidth?: number;
}

/** A chart whose data lies in cells. */
export interface Chart {
  title: string;
  x: Axis;
  y: Axis;
  series: { name: string; style: Trace["style"]; x: Area; y: Area }[];
}

export interface Picture {
  /** A PNG in base64. */
  png: string;
  /** In pixels. */
  width: number;
  height: number;
  description: string;
}

/** What can be typed into a cell. An empty text clears it. */
export type Entry = Value | { formula: string };

export type Change = [corner: Area, entries: Entry[][]];

export interface Contents {
  /** A formula that has no result yet shows #BUSY!. */
  values: Range;
  /** As Excel writes them in English. A cell that a formula has spilled into has none. */
  formulas: (string | undefined)[][];
}

/** What writing a report needs. A file can provide it as well as a spreadsheet. */
export interface ReportTarget {
  /** Hidden sheets too. */
  sheetNames(): Promise<string[]>;
  addSheet(name: string, settings?: { hidden: boolean }): Promise<void>;
  /** The smallest area around the cells of this one that hold a value or a formula. */
  usedPart(area: Area): Promise<Area | undefined>;
  /** Text stays text, whatever it looks like, and an empty text clears its cell. */
  write(corner: Area, values: Value[][]): Promise<void>;
  /** Enters a formula in the first cell of its spill. A file keeps `result` as its saved value. */
  setFormula(area: Area, formula: string, result?: Value[][]): Promise<void>;
  format(styles: [Area, Style][]): Promise<void>;
  /** Covers the area with a chart of the spreadsheet's own, where it has those. */
  addChart?(area: Area, chart: Chart): Promise<void>;
  addPicture(corner: Area, picture: Picture): Promise<void>;
  /** Goes to its sheet and selects it. */
  show(area: Area): Promise<void>;
}

/** What the pane needs of a spreadsheet. Excel and the playground each provide it. */
export interface Workbook extends ReportTarget {
  /** The most cells that one formula can safely refer to here, if there is such a limit. */
  readonly formulaCellLimit?: number;
  /** The program and its version. */
  readonly platform: string;
  selection(): Promise<Area>;
  /** With true blanks. */
  read(area: Area): Promise<Range>;
  clear(area: Area): Promise<void>;
  /** Many areas at once, since each request to Excel is slow. */
  inspect(areas: Area[]): Promise<Contents[]>;
  /** In order. When it fails, the changes before stay made. One of up to 1,000 cells is never split. */
  enter(changes: Change[]): Promise<void>;
  /** The area that the formula in each cell fills. */
  spills(cells: Area[]): Promise<Area[]>;
  protectedSheets(): Promise<string[]>;
  /** `sheet` is given for a name that belongs to one. */
  definedNames(): Promise<{ name: string; formula: string; sheet?: string }[]>;
  removeSheet(name: string): Promise<void>;
}
