import { Caption1 } from "@fluentui/react-components";
import type { ReactNode } from "react";
import { InputError } from "../../src/numerics/failure";
import type { Watch } from "../../src/runtime/task";
import { addressOf, firstCell } from "../../src/workbook/address";
import { removeRecords } from "../../src/workbook/records/stored";
import { addReportSheet } from "../../src/workbook/report-sheet";
import { refreshed, requestOf, type Report, type Source } from "../../src/workbook/results/reports";
import { verify, type Verdict } from "../../src/workbook/results/verify";
import { DELETED, optionFields, type Form } from "../form";
import { useHost } from "../host";
import { Notice } from "../Notice";
import { paint } from "../plots/paint";
import { useLayout } from "../styles";
import { useWork } from "../use-work";
import { WorkStatus } from "../WorkStatus";
import { Actions, Card, type Status } from "./Card";
import { Place } from "./Places";
import { VerdictNotice } from "./VerdictNotice";

const NOTES: Record<Source["state"], string> = {
  same: "",
  changed: " has changed",
  gone: " is gone",
  file: " is a file outside this workbook",
  "too large": " has grown too large",
};

export function statusOf({ place, sources }: Report): Status {
  const has = (...states: Source["state"][]): boolean =>
    sources.some(({ state }) => states.includes(state));
  if (!place) return ["Deleted", "informative"];
  if (has("gone")) return ["Source gone", "danger"];
  if (has("changed", "too large")) return ["Inputs changed", "warning"];
  return has("file") ? ["From a file", "informative"] : ["Inputs unchanged", "success"];
}

function recordedForm({ method, record: { content, links } }: Report): Form {
  const form = optionFields(method, content.options);
  for (const { name } of method.parameters) {
    const input = content.inputs.find((given) => given.name === name);
    if (!input || "file" in input) continue;
    const area = "link" in input && links[input.link]?.area;
    form[name] =
      "value" in input ? (input.written ?? String(input.value)) : area ? addressOf(area) : DELETED;
  }
  return form;
}

function titleOf({ record: { content, links }, method, place }: Report): string {
  if (!place) return `${method.name} report`;
  const alone = content.tables.some(({ link }) => links[link]?.text === links[content.place]?.text);
  return alone ? addressOf(firstCell(place)) : place.sheet;
}

interface Props {
  report: Report;
  onReopen: (form: Form) => void;
  /** The list is out of date. */
  onChange: () => void;
}

export function ReportCard({ report, onReopen, onChange }: Props): ReactNode {
  const { workbook, runtime } = useHost();
  const layout = useLayout();
  const { method, place, sources, record } = report;
  const { written, qf, seed, options, inputs } = record.content;
  const work = useWork<{ verdict?: Verdict; sheet?: string; at?: Date } | void>();
  const act = (task: (now: Report, watch: Watch) => Promise<typeof work.value>) => (): void =>
    work.start(async (watch) => task(await refreshed(workbook, report), watch));

  const goTo = act(async (now) => {
    if (!now.place) throw new InputError("This report has been deleted.");
    await workbook.show(firstCell(now.place));
  });
  const reopen = act((now) => Promise.resolve(onReopen(recordedForm(now))));
  const rerun = act(async (now, watch) => {
    const { request } = await requestOf(workbook, now);
    const sheet = await addReportSheet({ workbook, runtime, paint }, method, request, watch);
    onChange();
    return { sheet };
  });
  const check = act(async (now, watch) => {
    const verdict = await verify({ workbook, runtime }, now, watch);
    onChange();
    return { verdict, at: new Date() };
  });
  const remove = act((now) => removeRecords(workbook, [now.record]).then(onChange));
  const { verdict, sheet, at } = work.value ?? {};
  const when = new Date(written).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  const runnable = sources.every(({ state }) => state === "same" || state === "changed");
  // A verdict is of the inputs as they were then.
  const stands = ({ changed }: Verdict): boolean =>
    sources.every(({ name, state }) => state === "same" || changed.includes(name));
  const settings = [
    ...inputs.flatMap((input) =>
      "value" in input ? [[input.name, input.written ?? String(input.value)]] : [],
    ),
    ...(options ? [["options", options]] : []),
  ];

  return (
    <Card title={titleOf(report)} subtitle={method.title} status={statusOf(report)}>
      <div>
        {sources.map((source, i) => (
          <Caption1 key={i} block>
            <span className={layout.quiet}>{source.name}</span> <Place {...source} />
            <b>{NOTES[source.state]}</b>
          </Caption1>
        ))}
        {settings.map(([name, text], i) => (
          <Caption1 key={i} block>
            <span className={layout.quiet}>{name}</span>{" "}
            {text.length > 160 ? `${text.slice(0, 160)}…` : text}
          </Caption1>
        ))}
        <Caption1 block className={layout.quiet}>
          {[when, `QF ${qf}`, ...(seed === undefined ? [] : [`seed ${seed}`])].join(" · ")}
        </Caption1>
      </div>
      <Actions
        busy={work.busy}
        actions={{
          "Go to": place && goTo,
          Reopen: reopen,
          Rerun: runnable && rerun,
          Verify: place && runnable && check,
          Remove: !place && remove,
        }}
      />
      <WorkStatus work={work} />
      {sheet && <Notice intent="success">Wrote the sheet “{sheet}”. This one is as it was.</Notice>}
      {verdict && at && stands(verdict) && <VerdictNotice {...{ verdict, at }} version={qf} />}
    </Card>
  );
}
