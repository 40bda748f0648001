let last: Promise<unknown> = Promise.resolve();

/**
 * Runs the steps of all plots in their order, each in a task of its own, since formulas share the
 * thread and a drawing cannot be interrupted.
 */
export function inTurn<T>(step: () => T | Promise<T>): Promise<T> {
  const done = last.then(() => new Promise((resolve) => setTimeout(resolve))).then(step);
  last = done.catch(() => undefined);
  return done;
}
