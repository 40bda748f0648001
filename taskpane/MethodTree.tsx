import {
  Caption1,
  makeStyles,
  SearchBox,
  Text,
  tokens,
  Tree,
  TreeItem,
  TreeItemLayout,
} from "@fluentui/react-components";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { GROUPS } from "../src/methods/method";
import { listMyMethods } from "../src/workbook/my-methods";
import { search, type Entry, type Open } from "./catalogue";
import { useHost } from "./host";
import { savedForm } from "./mine/saved-form";
import { useLook } from "./use-look";

const useStyles = makeStyles({
  tree: { margin: "0 -8px" },
  search: { maxWidth: "none" },
  leaf: {
    paddingTop: "4px",
    paddingBottom: "4px",
    paddingLeft: "28px",
    borderRadius: tokens.borderRadiusMedium,
  },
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

interface Leaf extends Entry {
  title: string;
  open: () => void;
}

const BRANCHES = ["My methods", ...GROUPS];

export function MethodTree({ entries, visible, focused, onOpen }: Props): ReactNode {
  const styles = useStyles();
  const [query, setQuery] = useState("");
  const [openGroups, setOpenGroups] = useState<Iterable<string | number>>(BRANCHES);
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (focused) box.current?.focus();
  }, [focused]);
  const { workbook } = useHost();
  const stored = useLook(visible, () => listMyMethods(workbook));
  const mine = (stored.value ?? []).flatMap((saved): Leaf[] =>
    entries
      .filter(({ method }) => method.name === saved.method)
      .map((entry) => ({
        ...entry,
        title: saved.title,
        open: () => onOpen(entry, savedForm(saved)),
      })),
  );
  const found = search(
    entries.map((entry): Leaf => ({
      ...entry,
      title: entry.method.title,
      open: () => onOpen(entry),
    })),
    query,
  );
  const groups = BRANCHES.map((group, i) => ({
    group,
    members: i === 0 ? search(mine, query) : found.filter(({ method }) => method.group === group),
  })).filter(({ members }) => members.length > 0);

  return (
    <>
      <SearchBox
        ref={box}
        className={styles.search}
        aria-label="Search methods"
        placeholder="Search methods"
        value={query}
        onChange={(_, { value }) => {
          setQuery(value);
          setOpenGroups(BRANCHES);
        }}
        onKeyDown={({ key }) =>
          key === "Enter" && query && groups.length > 0 && groups[0].members[0].open()
        }
      />
      {stored.error && (
        <Caption1 role="status">My methods could not be read. {stored.error}</Caption1>
      )}
      {groups.length === 0 ? (
        <Text role="status">No method matches “{query}”. Try fewer words.</Text>
      ) : (
        <Tree
          aria-label="Methods"
          className={styles.tree}
          openItems={openGroups}
          onOpenChange={(_, { openItems }) => setOpenGroups(openItems)}
        >
          {groups.map(({ group, members }) => (
            <TreeItem key={group} value={group} itemType="branch">
              <TreeItemLayout>
                <Text weight="semibold">{group}</Text>
              </TreeItemLayout>
              <Tree>
                {members.map(({ method, signature, title, open }) => (
                  <TreeItem
                    key={`${method.name} ${title}`}
                    value={`${group} ${method.name} ${title}`}
                    itemType="leaf"
                    title={signature.description}
                    onClick={open}
                    onKeyDown={({ key }) => key === "Enter" && open()}
                  >
                    <TreeItemLayout className={styles.leaf}>
                      {title} <Caption1 className={styles.name}>QF.{method.name}</Caption1>
                    </TreeItemLayout>
                  </TreeItem>
                ))}
              </Tree>
            </TreeItem>
          ))}
        </Tree>
      )}
    </>
  );
}
