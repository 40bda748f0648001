import {
  Caption1,
  makeStyles,
  SearchBox,
  Subtitle2,
  Text,
  tokens,
  Tree,
  TreeItem,
  TreeItemLayout,
} from "@fluentui/react-components";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { GROUPS } from "../src/methods/method";
import { search, type Entry } from "./catalogue";
import { useLayout } from "./styles";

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
  focused: boolean;
  onOpen: (entry: Entry) => void;
}

export function MethodTree({ entries, focused, onOpen }: Props): ReactNode {
  const layout = useLayout();
  const styles = useStyles();
  const [query, setQuery] = useState("");
  const [openGroups, setOpenGroups] = useState<Iterable<string | number>>(GROUPS);
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (focused) box.current?.focus();
  }, [focused]);
  const found = search(entries, query);
  const groups = GROUPS.map((group) => ({
    group,
    members: found.filter(({ method }) => method.group === group),
  })).filter(({ members }) => members.length > 0);

  return (
    <div className={layout.page}>
      <header className={layout.row}>
        <img src="assets/icon.svg" alt="" width={32} height={32} />
        <div>
          <Subtitle2 as="h1" block className={layout.heading}>
            QF
          </Subtitle2>
          <Caption1 className={layout.quiet}>Select your data, then choose a method.</Caption1>
        </div>
      </header>
      <SearchBox
        ref={box}
        className={styles.search}
        aria-label="Search methods"
        placeholder="Search methods"
        value={query}
        onChange={(_, { value }) => {
          setQuery(value);
          setOpenGroups(GROUPS);
        }}
        onKeyDown={({ key }) =>
          key === "Enter" && query && groups.length > 0 && onOpen(groups[0].members[0])
        }
      />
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
                {members.map((entry) => (
                  <TreeItem
                    key={entry.method.name}
                    value={entry.method.name}
                    itemType="leaf"
                    title={entry.signature.description}
                    onClick={() => onOpen(entry)}
                    onKeyDown={({ key }) => key === "Enter" && onOpen(entry)}
                  >
                    <TreeItemLayout className={styles.leaf}>
                      {entry.method.title}{" "}
                      <Caption1 className={styles.name}>QF.{entry.method.name}</Caption1>
                    </TreeItemLayout>
                  </TreeItem>
                ))}
              </Tree>
            </TreeItem>
          ))}
        </Tree>
      )}
    </div>
  );
}
