import { Button } from "@fluentui/react-components";
import { useState, type ReactNode } from "react";

const AT_A_TIME = 20;

/** The first items of a list that may be long, and a button for more. */
export function Some<T>({
  items,
  children,
}: {
  items: T[];
  children: (item: T, i: number) => ReactNode;
}): ReactNode {
  const [count, setCount] = useState(AT_A_TIME);
  return (
    <>
      {items.slice(0, count).map(children)}
      {items.length > count && (
        <Button appearance="subtle" size="small" onClick={() => setCount(count + AT_A_TIME)}>
          Show more ({(items.length - count).toLocaleString("en-US")} left)
        </Button>
      )}
    </>
  );
}
