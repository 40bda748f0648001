import { Body1Strong } from "@fluentui/react-components";
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from "react";
import type { Plot } from "../src/methods/plot";
import { useHost } from "./host";
import { Notice } from "./Notice";
import type { OnPick } from "./plots/draw";
import { inTurn } from "./plots/turns";

// Plotly is large, so it loads with the first plot.
const plotting = (): Promise<typeof import("./plots/draw")> => import("./plots/draw");

interface Props {
  plot: Plot;
  onPick?: OnPick;
}

/** In a narrow pane a legend of long names takes a line for each. */
function heightOf({ field, traces }: Plot): number {
  if (field) return 280;
  const perLine = traces.some(({ name }) => name.length > 14) ? 1 : 2;
  return 220 + 19 * Math.max(Math.min(Math.ceil(traces.length / perLine), 10) - 2, 0);
}

export function PlotView({ plot, onPick }: Props): ReactNode {
  const { dark = false } = useHost();
  const frame = useRef<HTMLDivElement>(null);
  // A result may have a dozen plots, and most are never scrolled to.
  const [near, setNear] = useState(false);
  const [failed, setFailed] = useState(false);
  const picked = useEffectEvent<OnPick>((trace, point) => onPick?.(trace, point));

  useEffect(() => {
    const element = frame.current as HTMLElement;
    const observer = new IntersectionObserver(
      (entries) => entries.some(({ isIntersecting }) => isIntersecting) && setNear(true),
      { root: element.closest("main"), rootMargin: "50% 0px" },
    );
    observer.observe(element);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    if (!near) return;
    const element = frame.current as HTMLElement;
    let wanted = true;
    inTurn(async () => {
      const { drawPlot } = await plotting();
      if (wanted) await drawPlot(element, plot, dark, (trace, point) => picked(trace, point));
    }).then(
      () => setFailed(false),
      () => setFailed(true),
    );
    return () => void (wanted = false);
  }, [near, plot, dark]);

  useEffect(() => {
    if (!near) return;
    const element = frame.current as HTMLElement;
    const later = (step: "fitPlot" | "erasePlot"): void =>
      void inTurn(async () => (await plotting())[step](element)).catch(() => undefined);
    // An observer also reports the first size, for which the plot is drawn anyway.
    let reports = 0;
    const observer = new ResizeObserver(() => reports++ > 0 && later("fitPlot"));
    observer.observe(element);
    return () => {
      observer.disconnect();
      later("erasePlot");
    };
  }, [near]);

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
        style={{ height: heightOf(plot) }}
      />
    </figure>
  );
}
