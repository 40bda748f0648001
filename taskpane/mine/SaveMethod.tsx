import { Button, Field, Input } from "@fluentui/react-components";
import { BookmarkAddRegular } from "@fluentui/react-icons";
import { useState, type ReactNode } from "react";
import type { Method } from "../../src/methods/method";
import { hasMyMethod, MOST_TITLE_CHARACTERS, saveMyMethod } from "../../src/workbook/my-methods";
import type { Form } from "../form";
import { useHost } from "../host";
import { Notice } from "../Notice";
import { useLayout } from "../styles";
import { useWork } from "../use-work";
import { toSaved } from "./saved-form";

/** Keeps a dialog's settings in the workbook, under a name. */
export function SaveMethod({ method, form }: { method: Method; form: Form }): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const [title, setTitle] = useState<string>();
  const work = useWork<{ name: string; taken: boolean }>();
  const rename = (name: string | undefined): void => {
    work.reset();
    setTitle(name);
  };
  const save = (name: string, replace: boolean): void =>
    work.start(async () => {
      if (!replace && (await hasMyMethod(workbook, name))) return { name, taken: true };
      await saveMyMethod(workbook, await toSaved(workbook, method, form, name));
      setTitle(undefined);
      return { name, taken: false };
    });

  if (title === undefined) {
    return (
      <>
        <Button
          appearance="subtle"
          size="small"
          icon={<BookmarkAddRegular />}
          style={{ alignSelf: "center" }}
          onClick={() => rename("")}
        >
          Save to My methods
        </Button>
        {work.value && (
          <Notice intent="success">
            Saved “{work.value.name}” under My methods, in this workbook.
          </Notice>
        )}
      </>
    );
  }
  const taken = Boolean(work.value?.taken);
  return (
    <form
      className={layout.stack}
      onSubmit={(event) => {
        event.preventDefault();
        if (!work.busy) save(title.trim(), taken);
      }}
    >
      <Field
        label="Name for these settings"
        validationState={work.error ? "error" : taken ? "warning" : "none"}
        validationMessage={work.error ?? (taken ? "One of your methods has this name." : undefined)}
      >
        <Input
          autoFocus
          maxLength={MOST_TITLE_CHARACTERS}
          value={title}
          onChange={(_, { value }) => rename(value)}
        />
      </Field>
      <div className={layout.buttons}>
        <Button type="submit" appearance="primary" disabledFocusable={work.busy || !title.trim()}>
          {taken ? "Replace it" : "Save"}
        </Button>
        <Button onClick={() => rename(undefined)}>Cancel</Button>
      </div>
    </form>
  );
}
