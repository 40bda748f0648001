import type { ReactNode } from "react";
import type { Entry } from "./catalogue";
import { ArgumentField } from "./ArgumentField";
import { Fold } from "./Fold";
import { offeredOptions, optionsText, type Form } from "./form";
import { OptionField } from "./OptionField";
import { useLayout } from "./styles";

interface Props {
  entry: Entry;
  form: Form;
  revision: number;
  onChange: (name: string, value: string) => void;
}

/** A method's arguments and options, as its declaration gives them. */
export function FormFields({
  entry: { method, signature },
  form,
  revision,
  onChange,
}: Props): ReactNode {
  const layout = useLayout();
  const bound = (name: string): { value: string; onChange: (value: string) => void } => ({
    value: form[name] ?? "",
    onChange: (value) => onChange(name, value),
  });
  const fold = (title: string, reading: boolean): ReactNode => {
    const options = offeredOptions(method, form).filter(
      ([, option]) => Boolean(option.reading) === reading,
    );
    const changed = options.filter(([name]) => form[name]).length;
    return (
      options.length > 0 && (
        <Fold title={title} note={changed ? `${changed} set` : undefined}>
          <div className={layout.grid}>
            {options.map(([name, option]) => (
              <OptionField key={name} name={name} option={option} {...bound(name)} />
            ))}
          </div>
        </Fold>
      )
    );
  };
  return (
    <>
      <div className={layout.stack}>
        {method.parameters.map((parameter, i) =>
          parameter.kind === "setting" && method.options[parameter.name].choices ? (
            <OptionField
              key={parameter.name}
              name={parameter.name}
              option={method.options[parameter.name]}
              {...bound(parameter.name)}
            />
          ) : (
            <ArgumentField
              key={parameter.name}
              {...{ method, parameter, revision }}
              description={signature.parameters[i].description}
              options={optionsText(method, form)}
              {...bound(parameter.name)}
            />
          ),
        )}
      </div>
      {fold("Options", false)}
      {fold("How the data is read", true)}
    </>
  );
}
