import { makeStyles, tokens } from "@fluentui/react-components";

export const useLayout = makeStyles({
  page: { display: "flex", flexDirection: "column", gap: "12px", padding: "12px 12px 24px" },
  stack: {
    display: "flex",
    flexDirection: "column",
    gap: "12px",
    minWidth: 0,
    "&[hidden]": { display: "none" },
  },
  row: { display: "flex", alignItems: "center", gap: "8px" },
  buttons: { display: "flex", gap: "8px", "& > *": { flex: "1 1 auto", whiteSpace: "nowrap" } },
  grid: {
    display: "grid",
    gridTemplateColumns: "repeat(auto-fit, minmax(128px, 1fr))",
    gap: "10px 8px",
    alignItems: "start",
  },
  control: { minWidth: 0, width: "100%", "& select": { minWidth: 0, textOverflow: "ellipsis" } },
  heading: { margin: 0 },
  sticky: {
    position: "sticky",
    top: 0,
    zIndex: 2,
    margin: "-12px -12px 0",
    padding: "8px 12px 0",
    backgroundColor: tokens.colorNeutralBackground1,
    borderBottom: `1px solid ${tokens.colorNeutralStroke2}`,
  },
  quiet: { color: tokens.colorNeutralForeground3 },
  code: {
    fontFamily: tokens.fontFamilyMonospace,
    fontSize: tokens.fontSizeBase200,
    backgroundColor: tokens.colorNeutralBackground3,
    borderRadius: tokens.borderRadiusMedium,
    padding: "6px 8px",
  },
});
