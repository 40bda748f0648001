import { Button, Caption1, Subtitle2, Tab, TabList } from "@fluentui/react-components";
import { ArrowLeftRegular } from "@fluentui/react-icons";
import { Suspense, useEffect, useRef, useState, type ReactNode } from "react";
import type { Entry } from "./catalogue";
import type { Form } from "./form";
import { GUIDES } from "./guides";
import { Help } from "./Help";
import { MethodDialog } from "./MethodDialog";
import { bringToTop } from "./scroll";
import { useLayout } from "./styles";

/** Settings to open the dialog with. The count tells one opening from the next. */
export interface Preset {
  form: Form;
  count: number;
}

interface Props {
  entry: Entry;
  visible: boolean;
  preset?: Preset;
  /** Where the arrow leads. */
  back: string;
  onBack: () => void;
}

export function MethodPage({ entry, visible, preset, back, onBack }: Props): ReactNode {
  const layout = useLayout();
  const Guide = GUIDES[entry.method.name];
  const [tab, setTab] = useState<unknown>(Guide ? "guide" : "run");
  // Behind a guide, the plain dialog reads no range until it is first shown.
  const [visited, setVisited] = useState(!Guide);
  const [taken, setTaken] = useState<Preset>();
  if (preset !== taken) {
    setTaken(preset);
    setTab("run");
    setVisited(true);
  }
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (visible) heading.current?.focus({ preventScroll: true });
  }, [visible]);
  return (
    <div className={layout.page}>
      <header className={layout.sticky}>
        <div className={layout.row}>
          <Button
            appearance="subtle"
            icon={<ArrowLeftRegular />}
            aria-label={back}
            title={back}
            onClick={onBack}
          />
          <div>
            <h1
              ref={heading}
              tabIndex={-1}
              className={layout.heading}
              style={{ outline: "none", lineHeight: 0 }}
            >
              <Subtitle2 block>{entry.method.title}</Subtitle2>
            </h1>
            <Caption1 className={layout.quiet}>QF.{entry.method.name}</Caption1>
          </div>
        </div>
        <TabList
          size="small"
          selectedValue={tab}
          onTabSelect={(_, { value }) => {
            setTab(value);
            setVisited(visited || value === "run");
          }}
          style={{ marginTop: 4 }}
        >
          {Guide && <Tab value="guide">Guide</Tab>}
          <Tab value="run">Calculate</Tab>
          <Tab value="help">Help</Tab>
        </TabList>
      </header>
      {Guide && (
        <div role="tabpanel" aria-label="Guide" className={layout.stack} hidden={tab !== "guide"}>
          <Suspense>
            <Guide entry={entry} />
          </Suspense>
        </div>
      )}
      <div role="tabpanel" aria-label="Calculate" className={layout.stack} hidden={tab !== "run"}>
        {(tab === "run" || visited) && (
          <MethodDialog key={preset?.count} entry={entry} preset={preset?.form} />
        )}
      </div>
      {tab === "help" && (
        <div role="tabpanel" aria-label="Help" ref={bringToTop}>
          <Help entry={entry} />
        </div>
      )}
    </div>
  );
}
