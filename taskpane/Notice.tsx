import {
  MessageBar,
  MessageBarActions,
  MessageBarBody,
  type MessageBarIntent,
} from "@fluentui/react-components";
import type { ReactNode } from "react";
import { reveal } from "./scroll";

interface Props {
  intent: MessageBarIntent;
  children: ReactNode;
  actions?: ReactNode;
}

export function Notice({ intent, children, actions }: Props): ReactNode {
  const urgent = intent === "error" || actions !== undefined;
  return (
    <MessageBar
      intent={intent}
      layout="multiline"
      role={urgent ? "alert" : "status"}
      ref={urgent || intent === "success" ? reveal : undefined}
    >
      <MessageBarBody>{children}</MessageBarBody>
      {actions && <MessageBarActions>{actions}</MessageBarActions>}
    </MessageBar>
  );
}
