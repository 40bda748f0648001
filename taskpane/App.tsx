import {
  FluentProvider,
  makeStyles,
  webDarkTheme,
  webLightTheme,
} from "@fluentui/react-components";
import { useMemo, useState, useSyncExternalStore, type ReactNode } from "react";
import type { Entry, Open } from "./catalogue";
import { Home, type View } from "./Home";
import { HostContext, type Host } from "./host";
import { MethodPage, type Preset } from "./MethodPage";

const useStyles = makeStyles({
  page: {
    height: "100%",
    overflowY: "auto",
    overflowX: "hidden",
    overflowWrap: "anywhere",
    scrollPadding: "112px 0 12px",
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
  const [presets, setPresets] = useState<Record<string, Preset | undefined>>({});
  const [view, setView] = useState<View>("methods");
  const open: Open = (entry, form) => {
    const { name } = entry.method;
    if (form) setPresets({ ...presets, [name]: { form, count: (presets[name]?.count ?? 0) + 1 } });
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
          <Home
            {...{ entries, view }}
            visible={!current}
            returned={opened.length > 0}
            onView={setView}
            onOpen={open}
          />
        </main>
        {opened.map((entry) => (
          <main key={entry.method.name} className={styles.page} hidden={entry !== current}>
            <MethodPage
              entry={entry}
              visible={entry === current}
              preset={presets[entry.method.name]}
              back={view === "results" ? "All results" : "All methods"}
              onBack={() => setCurrent(undefined)}
            />
          </main>
        ))}
      </FluentProvider>
    </HostContext>
  );
}
