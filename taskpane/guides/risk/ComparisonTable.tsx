import { Link, makeStyles, tokens } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { textOf, type Value } from "../../../src/cells/cell";
import { isRejected, type Tested } from "./comparison";

const useStyles = makeStyles({
  table: {
    width: "100%",
    borderCollapse: "collapse",
    fontSize: tokens.fontSizeBase200,
    lineHeight: tokens.lineHeightBase200,
    fontVariantNumeric: "tabular-nums",
    overflowWrap: "normal",
    "& th, & td": { padding: "4px", textAlign: "right" },
    "& th:first-child": { textAlign: "left" },
    "& thead th": {
      fontWeight: tokens.fontWeightSemibold,
      backgroundColor: tokens.colorNeutralBackground3,
    },
    "& tbody tr": { borderBottom: `1px solid ${tokens.colorNeutralStroke3}` },
  },
});

const ZONE_COLOURS: Record<string, string> = {
  green: tokens.colorPaletteGreenForeground1,
  yellow: tokens.colorPaletteYellowForeground1,
  red: tokens.colorPaletteRedForeground1,
};

/** Rounded down, so that a rejected method never shows 0.050. */
function PValue({ value }: { value: Value }): ReactNode {
  const shown = Math.floor(1000 * Number(value)) / 1000;
  const style = isRejected(value) ? { color: ZONE_COLOURS.red, fontWeight: 700 } : undefined;
  return <td style={style}>{shown ? shown.toFixed(3) : "<0.001"}</td>;
}

export function ComparisonTable({
  tested,
  onChoose,
}: {
  tested: Tested[];
  onChoose: (chosen: Tested) => void;
}): ReactNode {
  return (
    <table className={useStyles().table} aria-label="Comparison">
      <thead>
        <tr>
          <th scope="col">Method</th>
          <th scope="col" title="The share of days with a loss beyond the value at risk">
            Rate
          </th>
          <th scope="col" title="The p-value of Kupiec's test">
            Kupiec
          </th>
          <th scope="col" title="The p-value of Christoffersen's test">
            Christ.
          </th>
          <th scope="col" title="The traffic light of the latest 250 days">
            Basel
          </th>
        </tr>
      </thead>
      <tbody>
        {tested.map((row) => {
          const { exceedance_rate, exceedances, kupiec_p, christoffersen_p, traffic_light } =
            row.tests;
          return (
            <tr key={row.label}>
              <th scope="row">
                <Link as="button" style={{ fontSize: "inherit" }} onClick={() => onChoose(row)}>
                  {row.label}
                </Link>
              </th>
              <td title={`${textOf(exceedances)} days`}>
                {(100 * Number(exceedance_rate)).toFixed(2)}%
              </td>
              <PValue value={kupiec_p} />
              <PValue value={christoffersen_p} />
              <td style={{ color: ZONE_COLOURS[textOf(traffic_light)] }}>
                {textOf(traffic_light)}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
