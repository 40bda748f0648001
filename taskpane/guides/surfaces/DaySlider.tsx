import { Field, Slider } from "@fluentui/react-components";
import { useEffect, type ReactNode } from "react";
import { isoDate } from "../../../src/cells/date-text";
import type { Method } from "../../../src/methods/method";
import type { Plot } from "../../../src/methods/plot";
import { joinOptions } from "../../form";
import { useHost } from "../../host";
import { Notice } from "../../Notice";
import { plotsOf, type Outcome } from "../../outcome";
import { PlotView } from "../../PlotView";
import { useLatest } from "./use-latest";

interface Props {
  method: Method;
  outcome: Outcome;
  dates: ArrayLike<number>;
  day: number;
  onChange: (day: number) => void;
}

/** A day's fitted surface and smiles against its quotes. */
export function DaySlider({ method, outcome, dates, day, onChange }: Props): ReactNode {
  const { runtime } = useHost();
  const { start, value, error, busy } = useLatest<{ day: number; plots: Plot[] }>();
  const shown = value ?? { day: dates.length - 1, plots: outcome.plots };
  const behind = shown.day !== day && !busy && !error;

  // Cancelling would end a worker at every step of the slider, so each request waits for the last.
  useEffect(() => {
    if (!behind) return;
    const { args, options } = outcome.request;
    const dated = { args, options: joinOptions(options, `plot_date=${dates[day]}`) };
    start(async (watch) => ({
      day,
      plots: await plotsOf(runtime, method, dated, watch),
    }));
  }, [behind, runtime, method, outcome, dates, day, start]);

  const [surface, smiles] = shown.plots;
  const date = isoDate(dates[day]);
  return (
    <>
      <Field label={`Day ${day + 1} of ${dates.length}: ${date}`}>
        <Slider
          min={0}
          max={dates.length - 1}
          value={day}
          aria-valuetext={date}
          onChange={(_, data) => onChange(data.value)}
        />
      </Field>
      {error && <Notice intent="error">{error}</Notice>}
      <PlotView plot={surface} />
      <PlotView plot={smiles} />
    </>
  );
}
