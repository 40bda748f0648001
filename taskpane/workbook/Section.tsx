import { Caption1, Text } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { useLayout } from "../styles";

interface Props {
  title: string;
  about?: string;
  /** Stands at the end of the title's line. */
  action?: ReactNode;
  children: ReactNode;
}

export function Section({ title, about, action, children }: Props): ReactNode {
  const layout = useLayout();
  return (
    <section className={layout.stack} aria-label={title}>
      <div>
        <div className={layout.row} style={{ justifyContent: "space-between" }}>
          <Text as="h2" size={400} weight="semibold" className={layout.heading}>
            {title}
          </Text>
          {action}
        </div>
        {about && (
          <Caption1 block className={layout.quiet} style={{ marginTop: 2 }}>
            {about}
          </Caption1>
        )}
      </div>
      {children}
    </section>
  );
}
