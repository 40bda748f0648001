import { Caption1, Checkbox, Field, makeStyles, Select, tokens } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { counted } from "../../../src/cells/cell";
import type { ColumnSurvey, TableSurvey } from "../../../src/cells/survey";
import { isBookkeeping } from "../../../src/methods/credit/ratio-columns";
import { columnTitle } from "../../format";
import { useLayout } from "../../styles";
import { columnAt, flagCandidates, flagsOf, withFlag, type Roles } from "./roles";

const useStyles = makeStyles({
  list: {
    maxHeight: "232px",
    overflowY: "auto",
    border: `1px solid ${tokens.colorNeutralStroke2}`,
    borderRadius: tokens.borderRadiusMedium,
  },
  item: {
    display: "flex",
    alignItems: "center",
    justifyContent: "space-between",
    paddingRight: "8px",
    overflowWrap: "anywhere",
  },
  all: { borderBottom: `1px solid ${tokens.colorNeutralStroke2}` },
  note: { color: tokens.colorNeutralForeground3, flexShrink: 0 },
});

interface Props {
  survey: TableSurvey;
  roles: Roles;
  onChange: (roles: Roles) => void;
}

function noteOn({ kind, levels, missing }: ColumnSurvey): string {
  const text = levels ? counted(levels.length, "category", "categories") : "text";
  const constant = levels?.length === 1 && missing === 0;
  return [constant ? "constant" : kind === "text" && text, missing > 0 && counted(missing, "gap")]
    .filter(Boolean)
    .join(", ");
}

function classCounts(flag: ColumnSurvey, defaultValue: string): string {
  const counts = flagsOf(flag);
  const flagged = [...counts.values()].reduce((total, count) => total + count);
  const defaults = counts.get(defaultValue) ?? 0;
  const share = `${((100 * defaults) / flagged).toFixed(1)}%`;
  const unflagged = flag.missing ? `, ${flag.missing.toLocaleString("en-US")} without a flag` : "";
  return `${counted(defaults, "default")} (${share}), ${counted(flagged - defaults, "sound firm")}${unflagged}`;
}

function RatioList({ survey, roles, onChange }: Props): ReactNode {
  const styles = useStyles();
  const offered = survey.columns.filter(
    ({ position, isLabel, kind }) =>
      position !== roles.flag && position !== roles.year && !isLabel && kind !== "date",
  );
  const pick = (ratios: number[]): void => onChange({ ...roles, ratios });
  const { ratios } = roles;
  return (
    <div role="group" aria-label="Ratios" className={styles.list}>
      <div className={`${styles.item} ${styles.all}`}>
        <Checkbox
          label="All ratios"
          checked={ratios.length === offered.length || (ratios.length > 0 && "mixed")}
          onChange={(_, { checked }) =>
            pick(checked ? offered.map(({ position }) => position) : [])
          }
        />
        <Caption1 className={styles.note}>{`${ratios.length} of ${offered.length}`}</Caption1>
      </div>
      {offered.map((column) => (
        <div key={column.position} className={styles.item}>
          <Checkbox
            label={columnTitle(survey, column)}
            checked={ratios.includes(column.position)}
            onChange={(_, { checked }) =>
              pick(
                checked
                  ? [...ratios, column.position]
                  : ratios.filter((p) => p !== column.position),
              )
            }
          />
          <Caption1 className={styles.note}>{noteOn(column)}</Caption1>
        </div>
      ))}
    </div>
  );
}

export function RoleFields({ survey, roles, onChange }: Props): ReactNode {
  const layout = useLayout();
  const flag = columnAt(survey, roles.flag);
  const candidates = flagCandidates(survey);
  const years = survey.columns.filter((c) => !c.isLabel && c.kind !== "text" && isBookkeeping(c));
  const choices = (columns: ColumnSurvey[]): ReactNode =>
    columns.map((column) => (
      <option key={column.position} value={column.position}>
        {columnTitle(survey, column)}
      </option>
    ));
  const chooseYear = (year: number | undefined): void =>
    onChange({ ...roles, year, ratios: roles.ratios.filter((position) => position !== year) });
  return (
    <>
      <div className={layout.grid}>
        <Field label="Default flag" required>
          <Select
            className={layout.control}
            value={roles.flag ?? ""}
            onChange={(_, { value }) =>
              onChange(withFlag(survey, roles, Number(value) || undefined))
            }
          >
            {!flag && <option value="">choose</option>}
            {choices(candidates)}
          </Select>
        </Field>
        <Field label="A default is" required>
          <Select
            className={layout.control}
            value={roles.defaultValue ?? ""}
            disabled={!flag}
            onChange={(_, { value }) => onChange({ ...roles, defaultValue: value })}
          >
            {roles.defaultValue === undefined && <option value="">choose</option>}
            {[...flagsOf(flag).keys()].map((value) => (
              <option key={value}>{value}</option>
            ))}
          </Select>
        </Field>
      </div>
      <Caption1 role="status">
        {flag && roles.defaultValue !== undefined
          ? classCounts(flag, roles.defaultValue)
          : candidates.length > 0
            ? "Choose the column of flags, and the one that marks a default."
            : "No column holds flags such as 1 and 0. Select the table together with them."}
      </Caption1>
      <RatioList {...{ survey, roles, onChange }} />
      {years.length > 0 && (
        <Field label="Validate by year" hint="Forecasts each year from those before it.">
          <Select
            className={layout.control}
            value={roles.year ?? ""}
            onChange={(_, { value }) => chooseYear(Number(value) || undefined)}
          >
            <option value="">no</option>
            {choices(years)}
          </Select>
        </Field>
      )}
    </>
  );
}
