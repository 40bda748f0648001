/** Stops a batch with one of Excel's error codes. */
export class HostError extends Error {
  constructor(
    readonly code: string,
    message = code,
  ) {
    super(message);
  }
}

export interface Box {
  row: number;
  column: number;
  rows: number;
  columns: number;
}

/** An object of the API: what can be loaded, what can be set, and its methods and children. */
export interface HostObject {
  properties?: Record<string, () => any>;
  setters?: Record<string, (value: any) => void>;
  members?: Record<string, (...args: any[]) => any>;
  items?: () => HostObject[];
  /** The cells of a range. */
  box?: Box;
  /** Given once the client has asked the host to keep it. */
  reference?: string;
}

export interface HostCell {
  value: any;
  formula?: string;
  /** Excel has not found the function, as when the add-in loaded after the file. */
  unbound?: boolean;
  /** The rows that the formula returned, and the area that they fill unless it is blocked. */
  result?: any[][];
  spill?: Box;
  /** The key of the formula that spilled it. */
  anchor?: string;
}

export const keyOf = (row: number, column: number) => `${row},${column}`;
export const placeOf = (key: string) => key.split(",").map(Number) as [number, number];
const letters = (column: number) =>
  (column < 26 ? "" : letters(Math.floor(column / 26) - 1)) +
  String.fromCharCode(65 + (column % 26));
export const cellName = (row: number, column: number) => `${letters(column)}${row + 1}`;

export function parseBox(address: string): Box {
  const parts = /^([A-Z]{1,3})(\d*)(?::([A-Z]{1,3})(\d*))?$/.exec(address.replaceAll("$", ""));
  if (!parts) throw new HostError("InvalidArgument", `bad address ${address}`);
  const [, left, top, right = left, bottom = top] = parts;
  const index = (letters) =>
    [...letters].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0) - 1;
  const row = top ? Number(top) - 1 : 0;
  return {
    row,
    column: index(left),
    rows: (bottom ? Number(bottom) : 1_048_576) - row,
    columns: index(right) - index(left) + 1,
  };
}

/** What Excel makes of a value that is written to a cell. */
function entered(value): HostCell | undefined {
  if (typeof value !== "string") return { value };
  if (value === "") return undefined;
  if (value.length > (value[0] === "=" ? 8192 : 32_767))
    throw new HostError("InvalidArgument", "text too long");
  if (value[0] === "'") return { value: value.slice(1) };
  if (/^#(N\/A|VALUE!|DIV\/0!|NUM!|REF!|NAME\?)$/.test(value)) return { value: { error: value } };
  if (!Number.isNaN(Number(value))) return { value: Number(value) };
  if (/^\d{4}-\d\d-\d\d$/.test(value)) return { value: Date.parse(value) / 86_400_000 + 25_569 };
  return /^[=+\-@]/.test(value) ? { value: { error: "#BUSY!" }, formula: value } : { value };
}

export class Sheet {
  readonly cells = new Map<string, HostCell>();
  readonly formats: [Box, string, any][] = [];
  readonly charts: any[] = [];
  readonly shapes: any[] = [];
  protected = false;
  hidden = false;
  /** Formulas that are not taken, as Excel refuses one that names a deleted table. */
  refuses?: RegExp;

  constructor(
    readonly id: string,
    public name: string,
  ) {}

  read<T>({ row, column, rows, columns }: Box, pick: (cell?: HostCell) => T): T[][] {
    return Array.from({ length: rows }, (_, i) =>
      Array.from({ length: columns }, (_, j) => pick(this.cells.get(keyOf(row + i, column + j)))),
    );
  }

  /** A null keeps the old cell. */
  write({ row, column }: Pick<Box, "row" | "column">, values: any[][]) {
    if (this.protected) throw new HostError("AccessDenied");
    if (values.some((line) => line.some((value) => this.refuses?.test(value))))
      throw new HostError("InvalidArgument", "the formula is not valid");
    values.forEach((line, i) =>
      line.forEach((value, j) => {
        if (value === null) return;
        const cell = entered(value);
        if (cell) this.cells.set(keyOf(row + i, column + j), cell);
        else this.cells.delete(keyOf(row + i, column + j));
      }),
    );
  }

  keysIn(box: Box): string[] {
    return [...this.cells.keys()].filter((key) => {
      const [row, column] = placeOf(key);
      return (
        row >= box.row &&
        row < box.row + box.rows &&
        column >= box.column &&
        column < box.column + box.columns
      );
    });
  }

  /** Spilled cells belong to their formula, and stay. */
  clear(box: Box) {
    if (this.protected) throw new HostError("AccessDenied");
    for (const key of this.keysIn(box)) if (!this.cells.get(key).anchor) this.cells.delete(key);
  }

  used(box: Box): Box | undefined {
    const places = this.keysIn(box).map(placeOf);
    if (places.length === 0) return undefined;
    const [[row, bottom], [column, right]] = [0, 1].map((side) =>
      places.reduce(
        ([least, most], place) => [Math.min(least, place[side]), Math.max(most, place[side])],
        [Infinity, 0],
      ),
    );
    return { row, column, rows: bottom - row + 1, columns: right - column + 1 };
  }
}

export class Book {
  readonly sheets: Sheet[] = [];
  readonly names: { name: string; formula: string }[] = [];
  private added = 0;
  active = this.add("Sheet1");
  /** Several boxes are a multiple selection. */
  selection = [parseBox("A1")];

  find(nameOrId: string) {
    return this.sheets.find(
      ({ id, name }) => id === nameOrId || name.toLowerCase() === nameOrId.toLowerCase(),
    );
  }

  sheet(nameOrId: string) {
    const sheet = this.find(nameOrId);
    if (!sheet) throw new HostError("ItemNotFound");
    return sheet;
  }

  add(name: string) {
    if (this.find(name)) throw new HostError("ItemAlreadyExists");
    if (name.length > 31 || /[\\/?*[\]:]/.test(name)) throw new HostError("InvalidArgument");
    const sheet = new Sheet(`{sheet-${this.added++}}`, name);
    this.sheets.push(sheet);
    return sheet;
  }

  /** An address, with or without its sheet. */
  locate(address: string, on = this.active): [Sheet, Box] {
    const [, name, cells] = /^(?:(.*)!)?(.*)$/.exec(address);
    return [
      name ? this.sheet(name.replace(/^'|'$/g, "").replaceAll("''", "'")) : on,
      parseBox(cells),
    ];
  }
}
