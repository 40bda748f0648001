import { useState } from "react";
import type { Method } from "../src/methods/method";
import type { Watch } from "../src/runtime/task";
import type { Request } from "../src/workbook/arguments";
import { addExampleSheet } from "../src/workbook/example-sheet";
import { readRequest, type Form } from "./form";
import { useHost } from "./host";
import { useOpeningSelection } from "./selection";
import { useWork, type Work } from "./use-work";

interface Dialog<T> {
  fields: { form: Form; revision: number; onChange: (name: string, value: string) => void };
  run: Work<T & { form: Form }>;
  /** The form has changed since the last run. */
  outdated: boolean;
  calculate: () => void;
  /** Adds the example's sheet, fills in its ranges and these further fields, and runs. */
  tryExample: (fields?: Form) => void;
}

/** A form with a field for each of a method's arguments, and the work that is done with it. */
export function useDialog<T>(
  method: Method,
  task: (request: Request, watch: Watch) => Promise<T>,
  { preset = {}, exampleOf = method }: { preset?: Form; exampleOf?: Method } = {},
): Dialog<T> {
  const { workbook, runtime } = useHost();
  const [form, setForm] = useState(preset);
  const [runs, setRuns] = useState(0);
  const run = useWork<T & { form: Form }>();
  useOpeningSelection((address) => {
    const [first] = method.parameters;
    if (first.kind === "data") setForm((typed) => ({ [first.name]: address, ...typed }));
  });
  const start = (prepare: () => Promise<Form>): void => {
    setRuns(runs + 1);
    run.start(async (watch) => {
      const filled = await prepare();
      return { ...(await task(await readRequest(workbook, method, filled), watch)), form: filled };
    });
  };
  return {
    fields: {
      form,
      revision: runs,
      onChange: (name, value) => setForm((typed) => ({ ...typed, [name]: value })),
    },
    run,
    outdated: run.value?.form !== form,
    calculate: () => start(() => Promise.resolve(form)),
    tryExample: (fields) =>
      start(async () => {
        const filled = { ...fields, ...(await addExampleSheet(workbook, runtime, exampleOf)) };
        setForm(filled);
        return filled;
      }),
  };
}
