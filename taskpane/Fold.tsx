import {
  Accordion,
  AccordionHeader,
  AccordionItem,
  AccordionPanel,
} from "@fluentui/react-components";
import type { ReactNode } from "react";

/** A section that starts closed, and stays open when its title changes. */
export function Fold({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Accordion collapsible>
      <AccordionItem value="fold">
        <AccordionHeader
          size="small"
          button={{ style: { paddingLeft: 0, minHeight: 24, fontSize: 14 } }}
        >
          {title}
        </AccordionHeader>
        <AccordionPanel style={{ margin: "8px 0 4px" }}>{children}</AccordionPanel>
      </AccordionItem>
    </Accordion>
  );
}
