import {
  FluentProvider,
  makeStyles,
  webDarkTheme,
  webLightTheme,
} from "@fluentui/react-components";
import { useMemo, useState, useSyncExternalStore, type ReactNode } from "react";
import type { Entry } from "./catalogue";
import { HostContext, type Host } from "./host";
import { MethodPage } from "./MethodPage";
import { MethodTree } from "./MethodTree";

const useStyles = makeStyles({
  page: {
    height: "100%",
    overflowY: "auto",
    overflowX: "hidden",
    overflowWrap: "anywhere",
    scrollPadding: "88px 0 12px",
  },
});

const darkScheme = matchMedia("(prefers-color-scheme: dark)");

function watchScheme(onChange: () => void): () => void {
  darkScheme.addEventListener("change", onChange);
  return () => darkScheme.removeEventListener("change", onChange);
}

export function App({ host, entries }: { host: Host; entries: Entry[] }): ReactNode {
  const styles = useStyles();
  const systemIsDark = useSyncExternalStore(watchScheme, () => darkScheme.matches);
  const dark = host.dark ?? systemIsDark;
  const themed = useMemo(() => ({ ...host, dark }), [host, dark]);
  const [current, setCurrent] = useState<Entry>();
  // Dialogs stay mounted, so that going back to the tree loses no input and stops no fit.
  const [opened, setOpened] = useState<Entry[]>([]);
  const open = (entry: Entry): void => {
    if (!opened.includes(entry)) setOpened([...opened, entry]);
    setCurrent(entry);
  };
  return (
    <HostContext value={themed}>
      <FluentProvider
        theme={dark ? webDarkTheme : webLightTheme}
        style={{ height: "100%", colorScheme: dark ? "dark" : "light" }}
        applyStylesToPortals={false}
      >
        <main className={styles.page} hidden={current !== undefined}>
          <MethodTree entries={entries} onOpen={open} focused={!current && opened.length > 0} />
        </main>
        {opened.map((entry) => (
          <main key={entry.method.name} className={styles.page} hidden={entry !== current}>
            <MethodPage
              entry={entry}
              visible={entry === current}
              onBack={() => setCurrent(undefined)}
            />
          </main>
        ))}
      </FluentProvider>
    </HostContext>
  );
}
