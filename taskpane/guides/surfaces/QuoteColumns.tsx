import { Field, Select } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { QUOTE_ROLES, type QuoteRole } from "../../../src/cells/quote-columns";
import type { TableSurvey } from "../../../src/cells/survey";
import { Fold } from "../../Fold";
import type { Form } from "../../form";
import { columnTitle, labelOf, underField } from "../../format";
import { Notice } from "../../Notice";
import { useLayout } from "../../styles";

interface Props {
  survey: TableSurvey;
  /** The column of each role that is in use, once the quotes could be read. */
  found?: Record<string, number>;
  /** Why the quotes cannot be read. */
  error?: string;
  form: Form;
  onChange: (option: string, value: string) => void;
}

const USUAL: QuoteRole[] = ["date", "moneyness", "maturity", "iv"];
const LABELS: Partial<Record<QuoteRole, string>> = {
  maturity: "Maturity in years",
  days: "Days to expiry",
  iv: "Implied volatility",
  rate: "Interest rate",
  call: "Call price",
  put: "Put price",
  type: "Call or put",
};

export function QuoteColumns({ survey, found, error, form, onChange }: Props): ReactNode {
  const layout = useLayout();
  // The message is worded for a formula, and names the option that is missing.
  const [, problem = error, missing] = /^(.*) Call one "(\w+)", or add/.exec(error ?? "") ?? [];
  const inUse = (role: QuoteRole): boolean =>
    role === missing ||
    Boolean(form[`${role}_column`]) ||
    (found ? role in found : !missing && USUAL.includes(role));
  const fields = (roles: QuoteRole[]): ReactNode => (
    <div className={layout.grid}>
      {roles.map((role) => {
        const option = `${role}_column`;
        const column = survey.columns.find(({ position }) => position === found?.[role]);
        const usual =
          form[option] || !found ? "automatic" : column ? columnTitle(survey, column) : "not used";
        return (
          <Field key={role} label={LABELS[role] ?? labelOf(role)}>
            <Select
              className={layout.control}
              value={form[option] ?? ""}
              onChange={(_, { value }) => onChange(option, value)}
            >
              <option value="">{role === missing ? "choose…" : usual}</option>
              {survey.columns.map((candidate) => (
                <option key={candidate.position} value={candidate.key}>
                  {columnTitle(survey, candidate)}
                </option>
              ))}
              <option value="none">none</option>
            </Select>
          </Field>
        );
      })}
    </div>
  );
  return (
    <>
      {problem && <Notice intent="warning">{underField("quotes", problem)}</Notice>}
      {fields(QUOTE_ROLES.filter(inUse))}
      <Fold title="Other columns">{fields(QUOTE_ROLES.filter((role) => !inUse(role)))}</Fold>
    </>
  );
}
