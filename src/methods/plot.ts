export interface Axis {
  title: string;
  log?: boolean;
  range?: [number, number];
}

export interface Trace {
  name: string;
  style: "line" | "dashed" | "area" | "points" | "bars";
  x: ArrayLike<number> | string[];
  y: ArrayLike<number>;
}

/** A plot as plain data, which any host can draw. */
export interface Plot {
  title: string;
  x: Axis;
  y: Axis;
  traces: Trace[];
  /** Labelled vertical lines. */
  marks?: { x: number; label: string }[];
}
