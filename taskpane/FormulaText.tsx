import { Fragment, type ReactNode } from "react";
import { useLayout } from "./styles";

/** Its lines break between arguments, not within an address or a word. */
export function FormulaText({ formula }: { formula: string }): ReactNode {
  const layout = useLayout();
  return (
    <code className={layout.code}>
      {formula.match(/[^(,]*[(,]*/g)?.map((part, i) => (
        <Fragment key={i}>
          {part}
          <wbr />
        </Fragment>
      ))}
    </code>
  );
}
