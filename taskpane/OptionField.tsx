import { Field, InfoLabel, Input, Select, type LabelProps } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { defaultInWords, type Option } from "../src/cells/option";
import { labelOf } from "./format";
import { useLayout } from "./styles";

interface Props {
  name: string;
  option: Option<unknown>;
  value: string;
  onChange: (value: string) => void;
}

export function OptionField({ name, option, value, onChange }: Props): ReactNode {
  const layout = useLayout();
  const fallback = defaultInWords(option);
  const label = (_: unknown, props: LabelProps): ReactNode => (
    <InfoLabel {...props} info={`${option.help} Default: ${fallback}.`}>
      {labelOf(name)}
    </InfoLabel>
  );
  return (
    <Field label={{ children: label }}>
      {option.choices ? (
        <Select
          className={layout.control}
          value={value}
          onChange={(_, data) => onChange(data.value)}
        >
          <option value="">{option.fallback === undefined ? "automatic" : fallback}</option>
          {option.choices
            .filter((choice) => choice !== String(option.fallback))
            .map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
        </Select>
      ) : (
        <Input
          className={layout.control}
          value={value}
          placeholder={fallback.length > 16 ? "automatic" : fallback}
          autoComplete="off"
          onChange={(_, data) => onChange(data.value)}
        />
      )}
    </Field>
  );
}
