import { notAvailable } from "../../../cells/cell";
import type { OrderedSample } from "../../../cells/sample";
import type { Alarm } from "../../../models/series/monitoring/alarms";
import type { TableOutput, ValueOutput } from "../../define";
import type { Trace } from "../../plot";
import { keyAt } from "../level-series";
import { plotted } from "../return-series";

interface Watched {
  series: OrderedSample;
  alarms: Alarm[];
}

const NONE = notAvailable("There was no alarm.");

export const alarmTable: TableOutput<Watched> = {
  help: "Each unbroken run of signals, oldest first.",
  columns: ["from", "to", "values", "direction"],
  rows: ({ series, alarms }) =>
    alarms.length
      ? alarms.map(({ first, last, direction }) => [
          ...[keyAt(series, first), keyAt(series, last)],
          ...[last - first + 1, direction > 0 ? "up" : "down"],
        ])
      : [[NONE, NONE, 0, "none"]],
};

export const alarmValues: Record<string, ValueOutput<Watched>> = {
  status: {
    help: 'At the latest value: "no alarm", "alarm up" or "alarm down".',
    value({ series, alarms }) {
      const latest = alarms.at(-1);
      if (latest?.last !== series.values.length - 1) return "no alarm";
      return latest.direction > 0 ? "alarm up" : "alarm down";
    },
  },
  first_alarm: {
    help: "The date, label or number of the row with the first alarm.",
    value: ({ series, alarms }) => (alarms.length ? keyAt(series, alarms[0].first) : NONE),
  },
  alarm_count: { help: "The runs of signals.", value: ({ alarms }) => alarms.length },
};

/** The points of a path at which there is a signal, if any. `x` is the plotted part of the time. */
export function signalTraces(x: Float64Array, path: Float64Array, signals: Int8Array): Trace[] {
  const latest = signals.subarray(signals.length - x.length);
  const signalled = (_: number, t: number): boolean => latest[t] !== 0;
  const y = plotted(path).filter(signalled);
  return y.length
    ? [{ name: "alarm", style: "points", tone: "alert", x: x.filter(signalled), y }]
    : [];
}

export function levelTrace(name: string, x: Float64Array, level: number): Trace {
  return { name, style: "dashed", tone: "quiet", x: [x[0], x[x.length - 1]], y: [level, level] };
}
