import { Caption1, Link, makeStyles, tokens } from "@fluentui/react-components";
import { useState, type ReactNode } from "react";
import { counted, isError, textOf, type Value } from "../src/cells/cell";
import { isoDate } from "../src/cells/date-text";
import { dateColumns, hasHeaderRow } from "../src/workbook/placement";
import { formatValue } from "./format";
import { useLayout } from "./styles";

const useStyles = makeStyles({
  frame: {
    maxHeight: "236px",
    overflow: "auto",
    border: `1px solid ${tokens.colorNeutralStroke2}`,
    borderRadius: tokens.borderRadiusMedium,
  },
  table: {
    width: "100%",
    borderCollapse: "collapse",
    fontSize: tokens.fontSizeBase200,
    fontVariantNumeric: "tabular-nums",
    overflowWrap: "normal",
    "& th, & td": { padding: "3px 8px", verticalAlign: "top" },
    "& th": {
      position: "sticky",
      top: 0,
      fontWeight: tokens.fontWeightSemibold,
      backgroundColor: tokens.colorNeutralBackground3,
    },
    "& tbody tr + tr": { borderTop: `1px solid ${tokens.colorNeutralStroke3}` },
  },
});

const PAGE = 200;
const MOST_COLUMNS = 110;
/** Whole numbers here are codes or years, and take no thousands separator. */
const NAME_COLUMNS: Value[] = ["unit", "peer", "from", "to", "year", "period", "firm"];

export function ResultTable({ name, values }: { name: string; values: Value[][] }): ReactNode {
  const styles = useStyles();
  const layout = useLayout();
  const [limit, setLimit] = useState(PAGE);
  const hasHeader = hasHeaderRow(values);
  const rows = hasHeader ? values.slice(1) : values;
  const visible = rows.slice(0, limit).map((row) => row.slice(0, MOST_COLUMNS));
  const dates = dateColumns(values);
  const align = visible[0].map((_, j) =>
    visible.every((row) => typeof row[j] === "string") ? "left" : "right",
  );
  // A wide table scrolls anyway, and text that wraps out of sight would only space its rows.
  const isWide = visible[0].length > 2;
  const failure = visible.flat().find(isError);
  const cell = (value: Value, j: number): ReactNode => {
    const isName = hasHeader && NAME_COLUMNS.includes(values[0][j]) && Number.isInteger(value);
    const written = isName ? textOf(value) : formatValue(value);
    const text = typeof value === "number" && dates.includes(j) ? isoDate(value) : written;
    return (
      <td
        key={j}
        style={{
          textAlign: align[j],
          whiteSpace: text.length > (isWide ? 60 : 14) ? "normal" : "nowrap",
          minWidth: isWide && text.length > 60 ? 280 : undefined,
        }}
        title={isError(value) ? value.message : String(value).slice(0, 400)}
      >
        {text.length > 400 ? `${text.slice(0, 30)}…` : text}
      </td>
    );
  };
  return (
    <div>
      <div className={styles.frame} tabIndex={0} role="group" aria-label={`Table of ${name}`}>
        <table className={styles.table}>
          {hasHeader && (
            <thead>
              <tr>
                {values[0].slice(0, MOST_COLUMNS).map((title, j) => (
                  <th key={j} scope="col" style={{ textAlign: align[j] }}>
                    {formatValue(title)}
                  </th>
                ))}
              </tr>
            </thead>
          )}
          <tbody>
            {visible.map((row, i) => (
              <tr key={i}>{row.map(cell)}</tr>
            ))}
          </tbody>
        </table>
      </div>
      <Caption1 block className={layout.quiet}>
        {failure && `${failure.error}: ${failure.message} `}
        {values[0].length > MOST_COLUMNS &&
          `The first ${MOST_COLUMNS} of ${counted(values[0].length, "column")}. `}
        {rows.length > limit && (
          <>
            The first {limit} of {counted(rows.length, "row")}.{" "}
            <Link
              as="button"
              inline
              style={{ fontSize: "inherit" }}
              onClick={() => setLimit(limit + 5 * PAGE)}
            >
              Show more
            </Link>
          </>
        )}
      </Caption1>
    </div>
  );
}
