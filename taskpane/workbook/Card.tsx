import {
  Badge,
  Button,
  Caption1,
  makeStyles,
  Text,
  tokens,
  type BadgeProps,
} from "@fluentui/react-components";
import { type ReactNode } from "react";
import { useLayout } from "../styles";

const useStyles = makeStyles({
  card: {
    display: "flex",
    flexDirection: "column",
    gap: "8px",
    padding: "10px",
    border: `1px solid ${tokens.colorNeutralStroke2}`,
    borderRadius: tokens.borderRadiusLarge,
  },
  top: { display: "flex", gap: "8px", justifyContent: "space-between", alignItems: "start" },
  badge: { flexShrink: 0, whiteSpace: "nowrap" },
  actions: {
    display: "flex",
    flexWrap: "wrap",
    gap: "6px",
    "& > button": { flex: "1 1 auto", minWidth: 0, whiteSpace: "nowrap" },
  },
});

export type Status = [label: string, color: BadgeProps["color"]];

interface Props {
  title: string;
  subtitle?: string;
  status?: Status;
  children?: ReactNode;
}

export function Card({ title, subtitle, status, children }: Props): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  return (
    <article className={styles.card} aria-label={title}>
      <div>
        <div className={styles.top}>
          <Text as="h3" weight="semibold" className={layout.heading}>
            {title}
          </Text>
          {status && (
            <Badge appearance="tint" color={status[1]} className={styles.badge}>
              {status[0]}
            </Badge>
          )}
        </div>
        {subtitle && (
          <Caption1 block className={layout.quiet}>
            {subtitle}
          </Caption1>
        )}
      </div>
      {children}
    </article>
  );
}

/** A row of small buttons. One without a handler is left out. */
export function Actions({
  busy,
  actions,
}: {
  busy?: boolean;
  actions: Record<string, (() => void) | undefined | false>;
}): ReactNode {
  const styles = useStyles();
  return (
    <div className={styles.actions}>
      {Object.entries(actions).map(
        ([label, act]) =>
          act && (
            <Button key={label} size="small" disabledFocusable={busy} onClick={act}>
              {label}
            </Button>
          ),
      )}
    </div>
  );
}
