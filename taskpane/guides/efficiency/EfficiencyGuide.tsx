import { Body1, Button, Caption1, Divider } from "@fluentui/react-components";
import { PlayRegular } from "@fluentui/react-icons";
import { useState, type ReactNode } from "react";
import { exampleTable } from "../../../src/methods/efficiency/example";
import type { Entry } from "../../catalogue";
import { joinOptions, offeredOptions, optionsText, type Form } from "../../form";
import { useHost } from "../../host";
import { OptionGrid } from "../../OptionGrid";
import { useLayout } from "../../styles";
import { useWork } from "../../use-work";
import { WorkStatus } from "../../WorkStatus";
import { TableStep, type Source } from "../TableStep";
import { ColumnRoles } from "./ColumnRoles";
import { Explorer } from "./Explorer";
import { gatherFindings, type Findings } from "./findings";
import { likelyRole, roleOptions, type Role } from "./roles";

const SETTINGS = ["model", "returns", "orientation"];

/** The marks belong to a set of columns, and last as long as the table has those. */
const headersOf = ({ survey }: Source): string =>
  JSON.stringify(survey.columns.map(({ position, name, kind }) => [position, name, kind]));

export default function EfficiencyGuide({
  entry: { method, signature },
}: {
  entry: Entry;
}): ReactNode {
  const { workbook, runtime } = useHost();
  const layout = useLayout();
  const [source, setSource] = useState<Source>();
  const [marked, setMarked] = useState<{ headers: string; roles: Role[] }>();
  const [form, setForm] = useState<Form>({});
  const run = useWork<Findings & { source: Source }>();

  const columns = source?.survey.columns ?? [];
  const roles =
    source && marked?.headers === headersOf(source) ? marked.roles : columns.map(likelyRole);
  const usualSide = {
    fallback: form.model === "sbm" ? "both sides" : "input",
    otherwise: undefined,
  };
  const ready = roles.includes("input") && roles.includes("output");
  const options = joinOptions(roleOptions(columns, roles), optionsText(method, form));
  const calculate = (table: Source): void =>
    run.start(async (watch) => {
      // The cells may have been mended since they were picked.
      const argument = { area: table.area, value: await workbook.read(table.area) };
      const request = { args: [argument, argument], options };
      const inputs = roles.filter((role) => role === "input").length;
      return { ...(await gatherFindings(runtime, method, request, inputs, watch)), source: table };
    });

  return (
    <>
      <Body1 as="p" className={layout.heading}>
        {signature.description}
      </Body1>
      <TableStep
        method={method}
        label="Table"
        hint="A row for each unit, with its name, inputs and outputs."
        example={exampleTable}
        onChange={setSource}
      />
      {source && (
        <>
          <ColumnRoles
            survey={source.survey}
            roles={roles}
            onChange={(chosen) => setMarked({ headers: headersOf(source), roles: chosen })}
          />
          <OptionGrid
            options={offeredOptions(method, form)
              .filter(([name]) => SETTINGS.includes(name))
              .map(([name, option]) => [
                name,
                name === "orientation" ? { ...option, ...usualSide } : option,
              ])}
            form={form}
            onChange={(name, value) => setForm({ ...form, [name]: value })}
          />
          <Button
            appearance="primary"
            icon={<PlayRegular />}
            disabledFocusable={run.busy || !ready}
            onClick={() => calculate(source)}
          >
            Run
          </Button>
          {!ready && <Caption1>Mark at least one input and one output.</Caption1>}
        </>
      )}
      <WorkStatus work={run} />
      {run.value && (
        <>
          <Divider />
          <Explorer
            method={method}
            findings={run.value}
            outdated={run.value.source !== source || run.value.outcome.request.options !== options}
          />
        </>
      )}
    </>
  );
}
