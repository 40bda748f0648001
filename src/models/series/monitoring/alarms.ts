/** An unbroken run of signals in one direction. */
export interface Alarm {
  first: number;
  last: number;
  direction: number;
}

export function alarmsOf(signals: Int8Array): Alarm[] {
  const alarms: Alarm[] = [];
  signals.forEach((direction, t) => {
    if (direction === 0) return;
    if (direction === signals[t - 1]) alarms[alarms.length - 1].last = t;
    else alarms.push({ first: t, last: t, direction });
  });
  return alarms;
}
