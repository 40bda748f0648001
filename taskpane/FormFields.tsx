import type { ReactNode } from "react";
import { ArgumentField } from "./ArgumentField";
import type { Entry } from "./catalogue";
import { offeredOptions, optionsText, type Form } from "./form";
import { OptionField } from "./OptionField";
import { OptionFold } from "./OptionGrid";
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
  const options = (reading: boolean): ReturnType<typeof offeredOptions> =>
    offeredOptions(method, form).filter(([, option]) => Boolean(option.reading) === reading);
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
      <OptionFold title="Options" options={options(false)} {...{ form, onChange }} />
      <OptionFold title="How the data is read" options={options(true)} {...{ form, onChange }} />
    </>
  );
}
