import {
  Body1Strong,
  Caption1,
  makeStyles,
  mergeClasses,
  SearchBox,
  tokens,
} from "@fluentui/react-components";
import { useMemo, useState, type ReactNode } from "react";
import { counted, isError, textOf, type Value } from "../../../src/cells/cell";
import { useLayout } from "../../styles";
import type { Findings } from "./findings";

const useStyles = makeStyles({
  list: {
    maxHeight: "196px",
    overflowY: "auto",
    margin: "4px 0",
    border: `1px solid ${tokens.colorNeutralStroke2}`,
    borderRadius: tokens.borderRadiusMedium,
  },
  unit: {
    display: "grid",
    gridTemplateColumns: "minmax(24px, auto) minmax(0, 1fr) 64px 40px",
    gap: "8px",
    alignItems: "center",
    width: "100%",
    padding: "4px 8px",
    border: "none",
    background: "none",
    color: "inherit",
    fontFamily: "inherit",
    fontSize: tokens.fontSizeBase200,
    fontVariantNumeric: "tabular-nums",
    textAlign: "right",
    cursor: "pointer",
    ":hover": { backgroundColor: tokens.colorNeutralBackground1Hover },
  },
  chosen: { backgroundColor: tokens.colorBrandBackground2, fontWeight: tokens.fontWeightSemibold },
  name: { textAlign: "left", overflow: "hidden", textOverflow: "ellipsis", whiteSpace: "nowrap" },
  bar: { height: "8px", borderRadius: "2px", backgroundColor: tokens.colorBrandBackground },
});

const MOST_SHOWN = 300;
const SEARCH_FROM = 30;

/** To three decimals, but an inefficient unit is never rounded up to 1. */
export function scoreText(score: Value): string {
  if (typeof score !== "number") return textOf(score);
  return (score < 1 ? Math.min(score, 0.999) : score).toFixed(3);
}

interface Props {
  findings: Findings;
  chosen: number | undefined;
  onChoose: (row: number) => void;
}

export function Ranking({ findings: { ranking, scores }, chosen, onChoose }: Props): ReactNode {
  const styles = useStyles();
  const layout = useLayout();
  const [sought, setSought] = useState("");
  const units = useMemo(
    () => [
      ...ranking.map(([rank, , , number]) => ({ rank: textOf(rank), row: Number(number) - 1 })),
      ...scores.flatMap(([, score], row) => (isError(score) ? [{ rank: "–", row }] : [])),
    ],
    [ranking, scores],
  );
  const found = units.filter(({ row }) =>
    textOf(scores[row][0]).toLowerCase().includes(sought.trim().toLowerCase()),
  );
  const best = Math.max(1, Number(ranking[0]?.[2] ?? 1));
  return (
    <div>
      <div className={layout.row} style={{ justifyContent: "space-between" }}>
        <Body1Strong>Ranking</Body1Strong>
        {units.length > SEARCH_FROM && (
          <SearchBox
            size="small"
            aria-label="Find a unit"
            placeholder="Find a unit"
            style={{ width: 160 }}
            value={sought}
            onChange={(_, { value }) => setSought(value)}
          />
        )}
      </div>
      <div className={styles.list} role="group" aria-label="Ranking">
        {found.slice(0, MOST_SHOWN).map(({ rank, row }) => {
          const [name, score] = scores[row];
          const share = typeof score === "number" ? Math.max(0, score) / best : 0;
          return (
            <button
              key={row}
              type="button"
              className={mergeClasses(styles.unit, row === chosen && styles.chosen)}
              aria-pressed={row === chosen}
              onClick={() => onChoose(row)}
            >
              <span className={layout.quiet}>{rank}</span>
              <span className={styles.name}>{textOf(name)}</span>
              <span className={styles.bar} style={{ width: `${100 * share}%` }} />
              <span>{scoreText(score)}</span>
            </button>
          );
        })}
      </div>
      <Caption1 block className={layout.quiet}>
        {found.length === 0 && "No unit has that name. "}
        {found.length > MOST_SHOWN &&
          `The first ${MOST_SHOWN} of ${counted(found.length, "unit")}. `}
        Click a unit, here or in the plot, for its peers and targets.
      </Caption1>
    </div>
  );
}
