import { Button, Caption1, Textarea, tokens } from "@fluentui/react-components";
import { CopyRegular } from "@fluentui/react-icons";
import { useRef, useState, type ReactNode } from "react";
import { useLayout } from "./styles";

/** A text to take elsewhere. It is on show, since some builds of Office give a pane no clipboard. */
export function CopyText({
  label,
  text,
  children,
}: {
  label: string;
  text: string;
  children?: ReactNode;
}): ReactNode {
  const layout = useLayout();
  const box = useRef<HTMLTextAreaElement>(null);
  const [copy, setCopy] = useState<{ text: string; note: string }>();
  const take = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setCopy({ text, note: "Copied." });
    } catch {
      box.current?.focus();
      box.current?.select();
      setCopy({ text, note: "It is selected. Press Ctrl+C, or ⌘C on a Mac." });
    }
  };
  return (
    <>
      <Textarea
        ref={box}
        aria-label={label}
        readOnly
        size="small"
        rows={6}
        value={text}
        textarea={{ style: { fontFamily: tokens.fontFamilyMonospace } }}
      />
      <div className={layout.buttons}>
        <Button icon={<CopyRegular />} onClick={() => void take()}>
          Copy
        </Button>
        {children}
      </div>
      {copy?.text === text && <Caption1 role="status">{copy.note}</Caption1>}
    </>
  );
}
