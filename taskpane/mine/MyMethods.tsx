import { Button, Caption1, Text, Textarea } from "@fluentui/react-components";
import {
  ArrowDownloadRegular,
  ArrowExportRegular,
  ArrowImportRegular,
  DeleteRegular,
} from "@fluentui/react-icons";
import { useRef, useState, type ReactNode } from "react";
import { counted } from "../../src/cells/cell";
import {
  deleteMyMethod,
  exportMyMethods,
  importMyMethods,
  listMyMethods,
} from "../../src/workbook/my-methods";
import type { Entry } from "../catalogue";
import { CopyText } from "../CopyText";
import { useHost } from "../host";
import { Notice } from "../Notice";
import { useLayout } from "../styles";
import { useLook } from "../use-look";
import { useWork } from "../use-work";
import { Section } from "../workbook/Section";
import { readExport, saveExport } from "./export-file";

/** Exports, imports and deletes saved dialogs. */
export function MyMethods({ entries, visible }: { entries: Entry[]; visible: boolean }): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { value: mine = [], error, again } = useLook(visible, () => listMyMethods(workbook));
  const work = useWork<string>();
  const [mode, setMode] = useState<"export" | "import">();
  const [pasted, setPasted] = useState("");
  const [doomed, setDoomed] = useState<string>();
  const picker = useRef<HTMLInputElement>(null);
  const toggle = (next: typeof mode): void => {
    work.reset();
    setMode(mode === next ? undefined : next);
  };
  const take = (read: () => Promise<string>): void =>
    work.start(async () => {
      const added = await importMyMethods(workbook, await read()).finally(again);
      setMode(undefined);
      setPasted("");
      return added > 0 ? `Imported ${counted(added, "method")}.` : "You have all of these already.";
    });
  const remove = (title: string): void =>
    work.start(async () => {
      await deleteMyMethod(workbook, title).finally(again);
      setDoomed(undefined);
      return `Deleted “${title}”.`;
    });

  return (
    <Section
      title="My methods"
      about="Settings that you save from a dialog travel with this workbook. Export takes them to another, without their ranges."
    >
      {mine.map(({ title, method }) => (
        <div key={title} className={layout.row}>
          <div style={{ flex: 1 }}>
            <Text block>{title}</Text>
            <Caption1 className={layout.quiet}>
              QF.{method}
              {entries.some((entry) => entry.method.name === method)
                ? ""
                : ", which this QF does not have"}
            </Caption1>
          </div>
          {doomed === title ? (
            <Button
              size="small"
              autoFocus
              onBlur={() => setDoomed(undefined)}
              onClick={() => remove(title)}
            >
              Delete it?
            </Button>
          ) : (
            <Button
              appearance="subtle"
              icon={<DeleteRegular />}
              aria-label={`Delete ${title}`}
              title="Delete"
              onClick={() => setDoomed(title)}
            />
          )}
        </div>
      ))}
      <div className={layout.buttons}>
        <Button
          icon={<ArrowExportRegular />}
          disabledFocusable={mine.length === 0}
          onClick={() => toggle("export")}
        >
          Export
        </Button>
        <Button icon={<ArrowImportRegular />} onClick={() => toggle("import")}>
          Import
        </Button>
      </div>
      {mode === "export" && mine.length > 0 && (
        <CopyText label="Exported methods" text={exportMyMethods(mine)}>
          <Button icon={<ArrowDownloadRegular />} onClick={() => saveExport(exportMyMethods(mine))}>
            Save a file
          </Button>
        </CopyText>
      )}
      {mode === "import" && (
        <>
          <Textarea
            aria-label="Methods to import"
            placeholder="Paste what Export gave, or choose its file"
            size="small"
            rows={4}
            value={pasted}
            onChange={(_, { value }) => setPasted(value)}
          />
          <div className={layout.buttons}>
            <Button
              appearance="primary"
              disabledFocusable={work.busy || !pasted.trim()}
              onClick={() => take(() => Promise.resolve(pasted))}
            >
              Add these
            </Button>
            <Button disabledFocusable={work.busy} onClick={() => picker.current?.click()}>
              Choose a file
            </Button>
          </div>
          <input
            ref={picker}
            type="file"
            hidden
            onChange={({ target }) => {
              const file = target.files?.[0];
              if (file) take(() => readExport(file).finally(() => (target.value = "")));
            }}
          />
        </>
      )}
      {(work.error ?? error) && <Notice intent="error">{work.error ?? error}</Notice>}
      {work.value && <Notice intent="success">{work.value}</Notice>}
    </Section>
  );
}
