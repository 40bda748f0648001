export interface Axis {
  title: string;
  log?: boolean;
  /** The numbers are serial dates. */
  dates?: boolean;
  range?: [number, number];
}

export interface Trace {
  name: string;
  style: "line" | "dashed" | "area" | "points" | "bars";
  x: ArrayLike<number> | string[];
  y: ArrayLike<number>;
  /** Heights, for points or lines beside a surface. */
  z?: ArrayLike<number>;
  /** A name for each point, shown when it is pointed at. */
  labels?: string[];
  /** Points and bars stand back in grey beside other traces, unless they have a tone. */
  tone?: "first" | "second" | "third" | "alert" | "quiet";
}

/** Values over a grid: a surface that can be turned, or a colour map. NaN leaves a hole. */
export interface Field {
  style: "surface" | "map";
  title: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** One row for each y. */
  z: ArrayLike<number>[];
  /** Fixes the scale, so that a series of plots can be compared. */
  range?: [number, number];
  /** The colours of a map follow the logarithm of its values, which are positive. */
  log?: boolean;
}

/** A plot as plain data, which any host can draw. */
export interface Plot {
  title: string;
  x: Axis;
  y: Axis;
  traces: Trace[];
  field?: Field;
  /** Labelled vertical lines. */
  marks?: { x: number; label: string }[];
}
