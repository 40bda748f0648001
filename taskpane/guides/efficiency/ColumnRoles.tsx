import { Caption1, makeStyles, Select } from "@fluentui/react-components";
import { Fragment, useId, type ReactNode } from "react";
import type { TableSurvey } from "../../../src/cells/survey";
import { columnTitle } from "../../format";
import { useLayout } from "../../styles";
import { holdsNumbers, withRole, type Role } from "./roles";

const useStyles = makeStyles({
  frame: { border: "none", margin: 0, padding: 0, minWidth: 0, "& legend": { padding: 0 } },
  list: {
    display: "grid",
    gridTemplateColumns: "minmax(0, 1fr) 104px",
    gap: "4px 8px",
    alignItems: "center",
    marginTop: "6px",
  },
});

interface Props {
  survey: TableSurvey;
  roles: Role[];
  onChange: (roles: Role[]) => void;
}

export function ColumnRoles({ survey, roles, onChange }: Props): ReactNode {
  const styles = useStyles();
  const layout = useLayout();
  const id = useId();
  return (
    <fieldset className={styles.frame}>
      <legend>Mark the columns</legend>
      <Caption1 block className={layout.quiet}>
        An input is better low, and an output is better high.
      </Caption1>
      <div className={styles.list}>
        {survey.columns.map((column, j) => (
          <Fragment key={column.position}>
            <label htmlFor={`${id}-${j}`}>
              {columnTitle(survey, column)}
              {column.missing > 0 && (
                <Caption1 className={layout.quiet}> ({column.missing} missing)</Caption1>
              )}
            </label>
            <Select
              id={`${id}-${j}`}
              size="small"
              className={layout.control}
              value={roles[j]}
              onChange={(_, { value }) => onChange(withRole(roles, j, value as Role))}
            >
              {holdsNumbers(column) && <option value="input">input</option>}
              {holdsNumbers(column) && <option value="output">output</option>}
              <option value="label">label</option>
              <option value="unused">not used</option>
            </Select>
          </Fragment>
        ))}
      </div>
    </fieldset>
  );
}
