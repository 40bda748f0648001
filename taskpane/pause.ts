/** Milliseconds without typing before cells are read. */
const PAUSE = 300;

/** For an effect that follows typing. Returns its clean-up, which drops the action if it still waits. */
export function afterPause(action: () => void): () => void {
  const timer = setTimeout(action, PAUSE);
  return () => clearTimeout(timer);
}
