import { Body1Strong, Caption1, Link, makeStyles, tokens } from "@fluentui/react-components";
import { useEffect, useRef, type ReactNode } from "react";
import { isError, textOf } from "../../../src/cells/cell";
import { formatValue } from "../../format";
import { reveal } from "../../scroll";
import type { Findings } from "./findings";
import { scoreText } from "./Ranking";

const useStyles = makeStyles({
  card: {
    padding: "8px 10px",
    borderRadius: tokens.borderRadiusLarge,
    backgroundColor: tokens.colorNeutralBackground3,
    scrollMarginTop: "96px",
  },
  table: {
    width: "100%",
    marginTop: "6px",
    borderCollapse: "collapse",
    fontSize: tokens.fontSizeBase200,
    fontVariantNumeric: "tabular-nums",
    "& th": { fontWeight: tokens.fontWeightSemibold },
    "& th, & td": { padding: "1px 0 1px 8px", textAlign: "right", whiteSpace: "nowrap" },
    "& tr > :first-child": { paddingLeft: 0, textAlign: "left", whiteSpace: "normal" },
  },
});

function changeText(now: number, target: number): string {
  if (now === target) return "none";
  const size =
    now === 0
      ? formatValue(Math.abs(target), 3)
      : `${Math.abs(100 * (target / now - 1)).toFixed(1)}%`;
  return `${target > now ? "+" : "−"}${size}`;
}

interface Props {
  findings: Findings;
  row: number;
  onChoose: (row: number) => void;
}

/** One unit: whom it should copy, and by how much each input and output should change. */
export function UnitCard({ findings, row, onChoose }: Props): ReactNode {
  const styles = useStyles();
  const card = useRef<HTMLElement>(null);
  useEffect(() => reveal(card.current), [row]);
  const { names, scores, data, targets } = findings;
  const [name, score] = scores[row];
  const peers = findings.peers.filter(([, peer, , unit]) => unit === row + 1 && !isError(peer));
  const isOwnPeer = peers.length === 1 && peers[0][4] === row + 1;
  const table = (header: string[], rows: ReactNode[][]): ReactNode => (
    <table className={styles.table}>
      <thead>
        <tr>
          {header.map((title) => (
            <th key={title} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, i) => (
          <tr key={i}>
            {cells.map((cell, j) => (
              <td key={j}>{cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
  const peerRows = peers.map(([, peer, weight, , number]) => [
    <Link
      key="peer"
      as="button"
      style={{ fontSize: "inherit" }}
      onClick={() => onChoose(Number(number) - 1)}
    >
      {textOf(peer)}
    </Link>,
    formatValue(weight, 3),
  ]);
  const targetRows = names.map((variable, k) => {
    const [now, target] = [data[row][k + 1], targets[row][k + 1]];
    return [
      variable,
      formatValue(now, 4),
      formatValue(target, 4),
      changeText(Number(now), Number(target)),
    ];
  });
  return (
    <section ref={card} className={styles.card} aria-label="Chosen unit">
      <Body1Strong block>
        {textOf(name)}: {isError(score) ? "no score" : `efficiency ${scoreText(score)}`}
      </Body1Strong>
      {isError(score) && <Caption1 block>{score.message}</Caption1>}
      {isOwnPeer && <Caption1 block>It is on the frontier, and has nobody to copy.</Caption1>}
      {Number(score) > 1 && (
        <Caption1 block>
          It is ahead of the others. At these targets it would still be efficient.
        </Caption1>
      )}
      {!isOwnPeer && peers.length > 0 && table(["peer", "weight"], peerRows)}
      {!isError(score) && table(["variable", "now", "target", "change"], targetRows)}
    </section>
  );
}
