import type { ReactNode } from "react";
import type { Option } from "../src/cells/option";
import { Fold } from "./Fold";
import type { Form } from "./form";
import { OptionField } from "./OptionField";
import { useLayout } from "./styles";

interface Props {
  options: [name: string, option: Option<unknown>][];
  form: Form;
  onChange: (name: string, value: string) => void;
}

export function OptionGrid({ options, form, onChange }: Props): ReactNode {
  return (
    <div className={useLayout().grid}>
      {options.map(([name, option]) => (
        <OptionField
          key={name}
          {...{ name, option }}
          value={form[name] ?? ""}
          onChange={(value) => onChange(name, value)}
        />
      ))}
    </div>
  );
}

/** Options that start hidden, under a title that counts those that are set. */
export function OptionFold({ title, ...grid }: Props & { title: string }): ReactNode {
  const set = grid.options.filter(([name]) => grid.form[name]).length;
  return (
    grid.options.length > 0 && (
      <Fold title={set ? `${title} (${set} set)` : title}>
        <OptionGrid {...grid} />
      </Fold>
    )
  );
}
