import { Body1Strong } from "@fluentui/react-components";
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from "react";
import type { Plot } from "../src/methods/plot";
import { useHost } from "./host";
import { Notice } from "./Notice";
import type { OnPick } from "./plots/draw";

// Plotly is large, so it loads with the first plot.
const plotting = (): Promise<typeof import("./plots/draw")> => import("./plots/draw");

interface Props {
  plot: Plot;
  /** In pixels, where a long legend needs more room. */
  height?: number;
  onPick?: OnPick;
}

export function PlotView({ plot, height, onPick }: Props): ReactNode {
  const { dark = false } = useHost();
  const frame = useRef<HTMLDivElement>(null);
  // Drawing is asynchronous, and its steps on one element must keep their order.
  const queue = useRef<Promise<unknown>>(Promise.resolve());
  const [failed, setFailed] = useState(false);
  const picked = useEffectEvent<OnPick>((trace, point) => onPick?.(trace, point));

  useEffect(() => {
    const element = frame.current as HTMLElement;
    let wanted = true;
    queue.current = queue.current
      .then(
        async () =>
          wanted &&
          (await plotting()).drawPlot(element, plot, dark, (trace, point) => picked(trace, point)),
      )
      .then(
        () => setFailed(false),
        () => setFailed(true),
      );
    return () => void (wanted = false);
  }, [plot, dark]);

  useEffect(() => {
    const element = frame.current as HTMLElement;
    const later = (step: "fitPlot" | "erasePlot"): void => {
      queue.current = queue.current
        .then(async () => (await plotting())[step](element))
        .catch(() => undefined);
    };
    const observer = new ResizeObserver(() => later("fitPlot"));
    observer.observe(element);
    return () => {
      observer.disconnect();
      later("erasePlot");
    };
  }, []);

  const names = [
    ...(plot.field ? [plot.field.title] : []),
    ...plot.traces.map(({ name }) => name),
  ].join(", ");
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
        role="img"
        aria-label={`${plot.y.title} against ${plot.x.title}: ${names}`}
        style={{ height: height ?? (plot.field ? 280 : 220) }}
      />
    </figure>
  );
}
