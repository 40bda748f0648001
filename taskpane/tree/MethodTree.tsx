import {
  Caption1,
  makeStyles,
  mergeClasses,
  SearchBox,
  Text,
  tokens,
  Tree,
  TreeItem,
  TreeItemLayout,
} from "@fluentui/react-components";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { counted } from "../../src/cells/cell";
import { byGroup } from "../../src/methods/reference";
import { listMyMethods } from "../../src/workbook/my-methods";
import type { Entry, Open } from "../catalogue";
import type { Form } from "../form";
import { useHost } from "../host";
import { savedForm } from "../mine/saved-form";
import { useLayout } from "../styles";
import { useLook } from "../use-look";
import { mainFirst, mainMethods } from "./main-methods";
import { search, type Titled } from "./search";

const useStyles = makeStyles({
  tree: { margin: "0 -8px" },
  search: { maxWidth: "none" },
  leaf: {
    paddingTop: "4px",
    paddingBottom: "4px",
    paddingLeft: "28px",
    borderRadius: tokens.borderRadiusMedium,
  },
  match: { paddingLeft: "6px" },
  name: {
    display: "block",
    color: tokens.colorNeutralForeground3,
    fontFamily: tokens.fontFamilyMonospace,
  },
});

interface Props {
  entries: Entry[];
  visible: boolean;
  focused: boolean;
  onOpen: Open;
}

interface Leaf extends Titled {
  key: string;
  open: () => void;
}

const [MINE, MAIN] = ["My methods", "Main methods"];

/** The methods by task, or while something is typed, those that match it. */
export function MethodTree({ entries, visible, focused, onOpen }: Props): ReactNode {
  const [layout, styles] = [useLayout(), useStyles()];
  const [query, setQuery] = useState("");
  const [unfolded, setUnfolded] = useState<Iterable<string | number>>([MINE, MAIN]);
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (focused) box.current?.focus();
  }, [focused]);
  const { workbook } = useHost();
  const stored = useLook(visible, () => listMyMethods(workbook));

  const leafOf = (entry: Entry, title: string, form?: Form): Leaf => ({
    ...entry,
    title,
    key: form ? `${MINE}: ${title}` : entry.method.name,
    open: () => onOpen(entry, form),
  });
  const all = entries.map((entry) => leafOf(entry, entry.method.title));
  const mine = (stored.value ?? []).flatMap((saved) =>
    entries
      .filter(({ method }) => method.name === saved.method)
      .map((entry) => leafOf(entry, saved.title, savedForm(saved))),
  );
  const branches: [string, Leaf[]][] = [[MINE, mine], [MAIN, mainMethods(all)], ...byGroup(all)];
  const found = query.trim() ? search([...mine, ...mainFirst(all)], query) : undefined;

  const items = (leaves: Leaf[], branch?: string): ReactNode =>
    leaves.map(({ method, signature, title, key, open }) => (
      <TreeItem
        key={key}
        value={`${branch} ${key}`}
        itemType="leaf"
        title={signature.description}
        onClick={open}
        onKeyDown={(event) => event.key === "Enter" && open()}
      >
        <TreeItemLayout className={mergeClasses(styles.leaf, !branch && styles.match)}>
          {title} <Caption1 className={styles.name}>QF.{method.name}</Caption1>
          {!branch && (
            <Caption1 block className={layout.quiet}>
              {signature.description}
            </Caption1>
          )}
        </TreeItemLayout>
      </TreeItem>
    ));

  return (
    <>
      <SearchBox
        ref={box}
        className={styles.search}
        aria-label="Search methods"
        placeholder={`Search ${counted(entries.length, "method")}`}
        value={query}
        onChange={(_, { value }) => setQuery(value)}
        onKeyDown={({ key }) => key === "Enter" && found?.[0]?.open()}
      />
      {stored.error && (
        <Caption1 role="status">My methods could not be read. {stored.error}</Caption1>
      )}
      {found?.length === 0 && (
        <Text role="status">No method matches “{query}”. Try fewer words.</Text>
      )}
      {found && found.length > 0 && (
        <Tree aria-label="Matching methods" className={styles.tree}>
          {items(found)}
        </Tree>
      )}
      {!found && (
        <Tree
          aria-label="Methods"
          className={styles.tree}
          openItems={unfolded}
          onOpenChange={(_, { openItems }) => setUnfolded(openItems)}
        >
          {branches
            .filter(([, leaves]) => leaves.length > 0)
            .map(([branch, leaves]) => (
              <TreeItem key={branch} value={branch} itemType="branch">
                <TreeItemLayout>
                  <Text weight="semibold">{branch}</Text>
                </TreeItemLayout>
                <Tree>{items(leaves, branch)}</Tree>
              </TreeItem>
            ))}
        </Tree>
      )}
    </>
  );
}
