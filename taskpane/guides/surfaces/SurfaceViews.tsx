import { Caption1, Field, Select, Tab, TabList } from "@fluentui/react-components";
import { useState, type ReactNode } from "react";
import type { Method } from "../../../src/methods/method";
import type { Outcome } from "../../outcome";
import { PlotView } from "../../PlotView";
import { useLayout } from "../../styles";
import { DaySlider } from "./DaySlider";

/** The fit's factors, its loadings, and its surface day by day. */
export function SurfaceViews({ method, outcome }: { method: Method; outcome: Outcome }): ReactNode {
  const layout = useLayout();
  const [, , loadings, ...surfaces] = outcome.plots;
  const dates = loadings.traces[0].x as ArrayLike<number>;
  const [tab, setTab] = useState<unknown>("factors");
  const [surface, setSurface] = useState(1);
  const [day, setDay] = useState(dates.length - 1);
  const note = (text: string): ReactNode => <Caption1 className={layout.quiet}>{text}</Caption1>;
  return (
    <>
      <TabList size="small" selectedValue={tab} onTabSelect={(_, { value }) => setTab(value)}>
        <Tab value="factors">Factors</Tab>
        <Tab value="loadings">Loadings</Tab>
        <Tab value="days">Days</Tab>
      </TabList>
      {tab === "factors" && (
        <>
          <Field label="Surface">
            <Select
              className={layout.control}
              value={surface}
              onChange={(_, { value }) => setSurface(Number(value))}
            >
              {surfaces.map(({ title }, i) => (
                <option key={title} value={i}>
                  {title}
                </option>
              ))}
            </Select>
          </Field>
          <PlotView plot={surfaces[surface]} />
          {note("Drag to turn it. A factor is the change in log volatility for a loading of one.")}
        </>
      )}
      {tab === "loadings" && (
        <>
          <PlotView
            plot={loadings}
            onPick={(_, point) => {
              setDay(point);
              setTab("days");
            }}
          />
          {note("Click a point to see that day's fit.")}
        </>
      )}
      {tab === "days" && <DaySlider {...{ method, outcome, dates, day }} onChange={setDay} />}
    </>
  );
}
