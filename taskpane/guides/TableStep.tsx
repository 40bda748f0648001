import { Button, Field } from "@fluentui/react-components";
import { useEffect, useEffectEvent, useState, type ReactNode } from "react";
import { counted, wrongInput, type Range } from "../../src/cells/cell";
import type { TableSurvey } from "../../src/cells/survey";
import type { Method } from "../../src/methods/method";
import { addressOf } from "../../src/workbook/address";
import { resolveArgument } from "../../src/workbook/arguments";
import { SheetBuilder } from "../../src/workbook/sheet-builder";
import type { Area } from "../../src/workbook/workbook";
import { underField } from "../format";
import { useHost } from "../host";
import { afterPause } from "../pause";
import { RangeInput } from "../RangeInput";
import { selectedArea, useOpeningSelection } from "../selection";
import { useWork } from "../use-work";

/** The table that a guide works on. It serves as an `Argument` too. */
export interface Source {
  area: Area;
  value: Range;
  survey: TableSurvey;
}

interface Props {
  method: Method;
  label: string;
  hint: string;
  /** One table with simulated data, for "Try an example". */
  example: () => Range;
  onChange: (source: Source | undefined) => void;
}

/** The first step of a guide: one table, from the selection, an address or an example. */
export function TableStep({ method, label, hint, example, onChange }: Props): ReactNode {
  const { workbook, runtime } = useHost();
  // An object, so that picking the same address again reads the cells again.
  const [wanted, setWanted] = useState({ address: "" });
  const { start, reset, value: source, error, busy } = useWork<Source | undefined>();
  const report = useEffectEvent(onChange);
  useEffect(() => report(source), [source]);

  useOpeningSelection((address) => setWanted((typed) => (typed.address ? typed : { address })));

  useEffect(() => {
    reset();
    if (wanted.address.trim() === "") return undefined;
    return afterPause(() =>
      start(async (watch) => {
        const argument = await resolveArgument(
          workbook,
          method,
          { name: "table", kind: "data", optional: false },
          wanted.address,
        );
        if (!argument?.area)
          throw wrongInput("table", "select the cells, or type an address like A1:D500.");
        return {
          area: argument.area,
          value: argument.value,
          survey: await runtime.columns(argument.value, watch),
        };
      }),
    );
  }, [workbook, runtime, method, wanted, start, reset]);

  const take = (find: () => Promise<Area>): void =>
    start(async () => void setWanted({ address: addressOf(await find()) }));
  const addExample = async (): Promise<Area> => {
    const builder = await SheetBuilder.create(
      workbook,
      `${method.name} data`,
      method.title,
      method.example.note,
    );
    const area = await builder.table(label.toLowerCase(), example());
    await builder.finish();
    await workbook.show({ ...area, rows: 1, columns: 1 });
    return area;
  };
  const size =
    source &&
    `${counted(source.survey.rows, "row")}, ${counted(source.survey.columns.length, "column")}`;
  const message = error ? underField("table", error) : size;
  return (
    <>
      <Field
        label={label}
        required
        hint={message ? undefined : busy ? "Reading…" : hint}
        validationMessage={message}
        validationState={error ? "error" : "success"}
      >
        <RangeInput
          label={label.toLowerCase()}
          value={wanted.address}
          placeholder="Select cells, then press the button"
          onChange={(address) => setWanted({ address })}
          onPick={() => take(() => selectedArea(workbook))}
        />
      </Field>
      {wanted.address === "" && (
        <Button disabledFocusable={busy} onClick={() => take(addExample)}>
          Try an example
        </Button>
      )}
    </>
  );
}
