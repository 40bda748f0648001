import {
  Button,
  Caption1,
  Menu,
  MenuItem,
  MenuList,
  MenuPopover,
  MenuTrigger,
} from "@fluentui/react-components";
import { ChevronDownRegular } from "@fluentui/react-icons";
import type { ReactNode } from "react";
import { FORMATS } from "../../src/methods/models/formats";
import { addressOf, overlap } from "../../src/workbook/address";
import type { FoundModel } from "../../src/workbook/results/models";
import type { Report } from "../../src/workbook/results/reports";
import type { Entry, Open } from "../catalogue";
import { capitalised } from "../format";
import { useHost } from "../host";
import { Notice } from "../Notice";
import { useLayout } from "../styles";
import { useWork } from "../use-work";
import { Card, type Status } from "./Card";
import { statusOf } from "./ReportCard";

/** The methods that take this kind of model, going by their examples, with the argument for it. */
function usersOf(kind: string, entries: Entry[]): { entry: Entry; argument: string }[] {
  const fittedBy = FORMATS.find((format) => format.kind === kind)?.fittedBy;
  return entries.flatMap((entry) => {
    const { parameters, example, name } = entry.method;
    const argument = parameters.find(({ isModel }) => isModel)?.name;
    const given = argument && example.arguments()[argument];
    const takes =
      name === "MODEL" || (typeof given === "object" && "from" in given && given.from === fittedBy);
    return argument && takes ? [{ entry, argument }] : [];
  });
}

function modelStatus({ usable, live, area }: FoundModel, reports: Report[]): Status {
  if (!usable) return ["Unusable", "danger"];
  if (live) return ["Live formula", "brand"];
  const report = reports.find(({ record: { content, links } }) =>
    content.tables.some(({ link }) => links[link] && overlap(links[link].area, area)),
  );
  if (!report?.place) return ["Values", "informative"];
  // Unlike its report, a model loses nothing with its data.
  return report.sources.some(({ state }) => state === "gone")
    ? ["Source gone", "informative"]
    : statusOf(report);
}

function UseItems({ model, entries, onOpen }: Omit<Props, "reports">): ReactNode {
  return usersOf(model.kind, entries).map(({ entry, argument }) => (
    <MenuItem
      key={entry.method.name}
      onClick={() => onOpen(entry, { [argument]: addressOf(model.area) })}
    >
      {entry.method.title}
    </MenuItem>
  ));
}

interface Props {
  model: FoundModel;
  reports: Report[];
  entries: Entry[];
  onOpen: Open;
}

export function ModelCard({ model, reports, entries, onOpen }: Props): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const { start, error } = useWork<void>();
  const { kind, area, description, usable } = model;
  const words = description.replace(/^(model: |[\w-]+ model, )/, "");
  return (
    <Card title={`${kind} model`} subtitle={addressOf(area)} status={modelStatus(model, reports)}>
      <Caption1>{capitalised(words)}</Caption1>
      <div className={layout.buttons}>
        <Button size="small" onClick={() => start(() => workbook.show(area))}>
          Go to
        </Button>
        {usable && (
          <Menu inline>
            <MenuTrigger disableButtonEnhancement>
              <Button size="small" icon={<ChevronDownRegular fontSize={12} />} iconPosition="after">
                Use
              </Button>
            </MenuTrigger>
            <MenuPopover style={{ zIndex: 3 }}>
              <MenuList>
                <UseItems {...{ model, entries, onOpen }} />
              </MenuList>
            </MenuPopover>
          </Menu>
        )}
      </div>
      {error && <Notice intent="error">{error}</Notice>}
    </Card>
  );
}
