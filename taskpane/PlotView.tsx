import { Body1Strong } from "@fluentui/react-components";
import { useEffect, useRef, useState, type ReactNode } from "react";
import type { Plot } from "../src/methods/plot";
import { useHost } from "./host";
import { Notice } from "./Notice";

export function PlotView({ plot }: { plot: Plot }): ReactNode {
  const { dark = false } = useHost();
  const frame = useRef<HTMLDivElement>(null);
  const [failed, setFailed] = useState(false);
  useEffect(() => {
    const element = frame.current as HTMLElement;
    // Plotly is large, so it loads with the first plot.
    const drawn = import("./draw-plot").then(({ drawPlot }) => drawPlot(element, plot, dark));
    drawn.catch(() => setFailed(true));
    return () =>
      void drawn.then(
        (erase) => erase(),
        () => undefined,
      );
  }, [plot, dark]);
  const names = plot.traces.map(({ name }) => name).join(", ");
  return (
    <figure style={{ margin: 0 }}>
      <figcaption>
        <Body1Strong>{plot.title}</Body1Strong>
      </figcaption>
      {failed && (
        <Notice intent="warning">The plot could not be drawn. The tables are not affected.</Notice>
      )}
      <div
        ref={frame}
        hidden={failed}
        role="img"
        aria-label={`${plot.y.title} against ${plot.x.title}: ${names}`}
        style={{ height: 220 }}
      />
    </figure>
  );
}
