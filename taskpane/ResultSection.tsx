import { Subtitle2 } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { Notice } from "./Notice";
import { bringToTop } from "./scroll";
import { useLayout } from "./styles";

interface Props {
  title: string;
  outdated: boolean;
  children: ReactNode;
}

/** What a run has found. It is tall enough to scroll to the top of the pane, and does so. */
export function ResultSection({ title, outdated, children }: Props): ReactNode {
  const layout = useLayout();
  return (
    <section
      className={layout.stack}
      aria-label={title}
      ref={bringToTop}
      style={{ minHeight: "calc(100vh - 140px)" }}
    >
      <Subtitle2 as="h2" className={layout.heading}>
        {title}
      </Subtitle2>
      {outdated && (
        <Notice intent="info">
          The settings have changed since these results. Run again to update them.
        </Notice>
      )}
      {children}
    </section>
  );
}
