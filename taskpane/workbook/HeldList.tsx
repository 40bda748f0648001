import { Caption1 } from "@fluentui/react-components";
import { useState, type ReactNode } from "react";
import type { Held } from "../../src/workbook/frozen/held";
import { FormulaText } from "../FormulaText";
import { useHost } from "../host";
import { Notice } from "../Notice";
import { useWork } from "../use-work";
import { Actions, Card } from "./Card";
import { Some } from "./Some";

interface Props {
  busy: boolean;
  onThaw: (held: Held) => void;
  onForget: (held: Held) => void;
}

function HeldCard({ held, busy, onThaw, onForget }: Props & { held: Held }): ReactNode {
  const { workbook } = useHost();
  const { start, error } = useWork<void>();
  const [forgetting, setForgetting] = useState(false);
  const { address, area, formula, reason, consent } = held;
  return (
    <Card title={address}>
      <Caption1>
        {forgetting ? "The cells stay as they are, and this formula is lost for good." : reason}
      </Caption1>
      <FormulaText formula={formula} />
      <Actions
        busy={busy}
        actions={
          forgetting
            ? { "Forget the formula": () => onForget(held), Cancel: () => setForgetting(false) }
            : {
                "Go to": area && (() => start(() => workbook.show(area))),
                "Thaw anyway": consent !== undefined && (() => onThaw(held)),
                "Forget…": () => setForgetting(true),
              }
        }
      />
      {error && <Notice intent="error">{error}</Notice>}
    </Card>
  );
}

/** Formulas that a thaw has left frozen, each for the user to decide. */
export function HeldList({ held, ...props }: Props & { held: Held[] }): ReactNode {
  return (
    <Some items={held}>
      {(item) => <HeldCard key={item.record.area.row} held={item} {...props} />}
    </Some>
  );
}
