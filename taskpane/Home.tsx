import { Caption1, Subtitle2, Tab, TabList } from "@fluentui/react-components";
import { lazy, Suspense, useState, type ReactNode } from "react";
import type { Entry, Open } from "./catalogue";
import { useLayout } from "./styles";
import { MethodTree } from "./tree/MethodTree";

const ResultsView = lazy(() => import("./workbook/ResultsView"));
const ShareView = lazy(() => import("./workbook/ShareView"));
const CheckView = lazy(() => import("./workbook/CheckView"));

const VIEWS = {
  methods: ["Methods", "Select your data, then choose a method."],
  results: ["Results", "The reports and models in this workbook."],
  share: ["Share", "Get the workbook ready for others."],
  check: ["Check", "When formulas do not behave."],
};

export type View = keyof typeof VIEWS;

interface Props {
  entries: Entry[];
  view: View;
  visible: boolean;
  /** A dialog has been open. */
  returned: boolean;
  onView: (view: View) => void;
  onOpen: Open;
}

export function Home({ entries, view, visible, returned, onView, onOpen }: Props): ReactNode {
  const layout = useLayout();
  // Views stay mounted, so that leaving one stops none of its work.
  const [visited, setVisited] = useState([view]);
  const panel = (name: View, content: (shown: boolean) => ReactNode): ReactNode =>
    visited.includes(name) && (
      <div
        role="tabpanel"
        aria-label={VIEWS[name][0]}
        className={layout.stack}
        hidden={name !== view}
      >
        <Suspense>{content(visible && name === view)}</Suspense>
      </div>
    );
  return (
    <div className={layout.page}>
      <header className={layout.sticky}>
        <div className={layout.row}>
          <img src="assets/icon.svg" alt="" width={32} height={32} />
          <div>
            <Subtitle2 as="h1" block className={layout.heading}>
              QF
            </Subtitle2>
            <Caption1 className={layout.quiet}>{VIEWS[view][1]}</Caption1>
          </div>
        </div>
        <TabList
          size="small"
          selectedValue={view}
          onTabSelect={(_, { value }) => {
            setVisited([...new Set([...visited, value as View])]);
            onView(value as View);
          }}
          style={{ marginTop: 4 }}
        >
          {Object.entries(VIEWS).map(([name, [label]]) => (
            <Tab key={name} value={name}>
              {label}
            </Tab>
          ))}
        </TabList>
      </header>
      {panel("methods", (shown) => (
        <MethodTree {...{ entries, onOpen }} visible={shown} focused={visible && returned} />
      ))}
      {panel("results", (shown) => (
        <ResultsView {...{ entries, onOpen }} visible={shown} />
      ))}
      {panel("share", (shown) => (
        <ShareView entries={entries} visible={shown} />
      ))}
      {panel("check", () => (
        <CheckView entries={entries} />
      ))}
    </div>
  );
}
