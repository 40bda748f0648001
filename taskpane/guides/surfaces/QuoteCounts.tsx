import { Body1, Body1Strong, Spinner } from "@fluentui/react-components";
import type { ReactNode } from "react";
import type { Preview } from "../../../src/methods/method";
import { PlotView } from "../../PlotView";
import { useLayout } from "../../styles";

/** What the filters keep and drop, and where those quotes lie. */
export function QuoteCounts({ preview, busy }: { preview?: Preview; busy: boolean }): ReactNode {
  const layout = useLayout();
  if (!preview) return <Spinner size="tiny" label="Reading the quotes" />;
  return (
    <div className={layout.stack} aria-busy={busy} style={{ opacity: busy ? 0.5 : 1 }}>
      <table aria-label="Quotes used and left out">
        <tbody>
          {preview.counts.map(([label, count]) => (
            <tr key={label}>
              <th scope="row" style={{ textAlign: "left" }}>
                <Body1>{label}</Body1>
              </th>
              <td style={{ textAlign: "right" }}>
                <Body1Strong>{count.toLocaleString("en-US")}</Body1Strong>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {preview.plots.map((plot, i) => (
        <PlotView key={i} plot={plot} />
      ))}
    </div>
  );
}
