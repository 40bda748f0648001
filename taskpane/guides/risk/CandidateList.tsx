import { Body1Strong, Button, Checkbox } from "@fluentui/react-components";
import { AddRegular } from "@fluentui/react-icons";
import { useState, type ReactNode } from "react";
import type { Method } from "../../../src/methods/method";
import { Fold } from "../../Fold";
import { offeredOptions, type Form } from "../../form";
import { OptionGrid } from "../../OptionGrid";
import { useLayout } from "../../styles";
import { candidateOf, modelPart, type Candidate } from "./candidates";

export type Offered = Candidate & { ticked: boolean };

const WIDE = { gridColumn: "1 / -1" };

interface Props {
  method: Method;
  offered: Offered[];
  onChange: (offered: Offered[]) => void;
}

export function CandidateList({ method, offered, onChange }: Props): ReactNode {
  const layout = useLayout();
  const [form, setForm] = useState<Form>({});
  const tick = (candidate: Candidate, ticked: boolean): void => {
    const at = offered.findIndex(({ options }) => options === candidate.options);
    onChange(offered.toSpliced(at < 0 ? offered.length : at, 1, { ...candidate, ticked }));
  };
  return (
    <>
      <div
        role="group"
        aria-label="Methods to compare"
        style={{ display: "grid", gridTemplateColumns: "1fr 1fr", gridAutoFlow: "dense" }}
      >
        <Body1Strong style={WIDE}>Methods to compare</Body1Strong>
        {offered.map((candidate) => (
          <Checkbox
            key={candidate.options}
            label={candidate.label}
            title={candidate.options}
            checked={candidate.ticked}
            style={{ margin: "-2px 0 -2px -8px", ...(candidate.label.length > 16 && WIDE) }}
            onChange={(_, { checked }) => tick(candidate, checked === true)}
          />
        ))}
      </div>
      <Fold title="Another method">
        <div className={layout.stack}>
          <OptionGrid
            options={offeredOptions(modelPart(method), form)}
            form={form}
            // One model's choices may not be another's.
            onChange={(name, value) => setForm({ ...(name !== "model" && form), [name]: value })}
          />
          <Button icon={<AddRegular />} onClick={() => tick(candidateOf(method, form), true)}>
            Add to the list
          </Button>
        </div>
      </Fold>
    </>
  );
}
