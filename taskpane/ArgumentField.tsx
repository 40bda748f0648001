import { Field } from "@fluentui/react-components";
import { useEffect, useState, type ReactNode } from "react";
import { shown, toRange } from "../src/cells/cell";
import { defaultInWords } from "../src/cells/option";
import type { Method, Parameter } from "../src/methods/method";
import { addressOf } from "../src/workbook/address";
import { resolveArgument } from "../src/workbook/arguments";
import { labelOf, underField } from "./format";
import { useHost } from "./host";
import { afterPause } from "./pause";
import { RangeInput } from "./RangeInput";
import { selectedArea } from "./selection";
import { useWork } from "./use-work";

interface Props {
  method: Method;
  parameter: Parameter;
  description: string;
  value: string;
  options: string;
  /** Changes when the cells should be read again. */
  revision: number;
  onChange: (value: string) => void;
}

export function ArgumentField({
  method,
  parameter,
  description,
  value,
  options,
  revision,
  onChange,
}: Props): ReactNode {
  const { workbook, runtime } = useHost();
  const { name, kind, optional } = parameter;
  const { start, reset, ...reading } = useWork<string | undefined>({ keepOutcome: true });
  const [picks, setPicks] = useState(0);

  useEffect(() => {
    if (value.trim() === "") return reset();
    return afterPause(() =>
      start(async (watch) => {
        const argument = await resolveArgument(workbook, method, parameter, value);
        if (!argument || (!argument.area && kind !== "data")) return undefined;
        const range = toRange(argument.value);
        const cells = range.flat();
        if (kind === "setting" || (kind === "each" && cells.length === 1))
          return cells.slice(0, 6).map(shown).join(", ");
        return runtime.describe(method.name, name, range, options, watch);
      }),
    );
  }, [
    workbook,
    runtime,
    method,
    parameter,
    name,
    kind,
    value,
    options,
    revision,
    picks,
    start,
    reset,
  ]);

  const pick = (): void =>
    start(async () => {
      onChange(addressOf(await selectedArea(workbook)));
      setPicks(picks + 1);
      return undefined;
    });
  const message = reading.error ?? reading.value;
  return (
    <Field
      label={labelOf(name)}
      required={!optional}
      hint={message ? undefined : description}
      validationMessage={message && underField(name, message)}
      validationState={reading.error ? "error" : "success"}
    >
      <RangeInput
        label={name}
        value={value}
        placeholder={
          optional
            ? defaultInWords(method.options[name])
            : kind === "data"
              ? "Select cells, then press the button"
              : "Value or cells"
        }
        onChange={onChange}
        onPick={pick}
      />
    </Field>
  );
}
