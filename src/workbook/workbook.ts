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

/** What the pane needs of a spreadsheet. Excel and the playground each provide it. */
export interface Workbook {
  /** The most cells that one formula can safely refer to here, if there is such a limit. */
  readonly formulaCellLimit?: number;
  selection(): Promise<Area>;
  sheetNames(): Promise<string[]>;
  /** The smallest area around the cells of this one that hold a value or a formula. */
  usedPart(area: Area): Promise<Area | undefined>;
  /** With true blanks. */
  read(area: Area): Promise<Range>;
  /** Text stays text, whatever it looks like, and an empty text clears its cell. */
  write(corner: Area, values: Value[][]): Promise<void>;
  clear(area: Area): Promise<void>;
  /** Enters a formula in the first cell of the area that it will spill into. */
  setFormula(area: Area, formula: string): Promise<void>;
  addSheet(name: string): Promise<void>;
  format(styles: [Area, Style][]): Promise<void>;
  /** Covers the area with a chart of the spreadsheet's own, where it has those. */
  addChart?(area: Area, chart: Chart): Promise<void>;
  addPicture(corner: Area, picture: Picture): Promise<void>;
  /** Goes to its sheet and selects it. */
  show(area: Area): Promise<void>;
}
