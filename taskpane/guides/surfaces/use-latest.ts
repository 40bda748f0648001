import { useState } from "react";
import { useWork, type Work } from "../../use-work";

/** `useWork` that keeps its last value, so that a plot does not vanish between two of them. */
export function useLatest<T>(): Work<T> {
  const work = useWork<T>();
  const [kept, setKept] = useState<T>();
  if (work.value !== undefined && work.value !== kept) setKept(work.value);
  return { ...work, value: work.value ?? kept };
}
