import { Button, Input } from "@fluentui/react-components";
import { TableCursorRegular } from "@fluentui/react-icons";
import type { ReactNode } from "react";
import { useLayout } from "./styles";

interface Props {
  label: string;
  value: string;
  placeholder?: string;
  onChange: (value: string) => void;
  onPick: () => void;
}

/** A text box with a button that takes the workbook's selection. */
export function RangeInput({ label, value, placeholder, onChange, onPick }: Props): ReactNode {
  const layout = useLayout();
  return (
    <Input
      className={layout.control}
      value={value}
      placeholder={placeholder}
      spellCheck={false}
      autoComplete="off"
      onChange={(_, data) => onChange(data.value)}
      style={{ paddingRight: 2 }}
      contentAfter={
        <Button
          appearance="subtle"
          size="small"
          icon={<TableCursorRegular />}
          aria-label={`Use the selection for ${label}`}
          title="Use the selection"
          onClick={onPick}
        />
      }
    />
  );
}
