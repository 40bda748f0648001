import { Button, Divider } from "@fluentui/react-components";
import { PlayRegular } from "@fluentui/react-icons";
import { useState, type ReactNode } from "react";
import { wrongInput } from "../../../src/cells/cell";
import { exampleFirms } from "../../../src/methods/credit/example-firms";
import type { Method } from "../../../src/methods/method";
import type { Request } from "../../../src/workbook/arguments";
import type { Entry } from "../../catalogue";
import { offeredOptions, optionsText, type Form } from "../../form";
import { useHost } from "../../host";
import { OptionFold } from "../../OptionGrid";
import { runRequest, type Outcome } from "../../outcome";
import { Results } from "../../Results";
import { useWork } from "../../use-work";
import { WorkStatus } from "../../WorkStatus";
import { TableStep, type Source } from "../TableStep";
import { RateStep } from "./RateStep";
import { RatingViews, withAxes, type Axes } from "./RatingViews";
import { RoleFields } from "./RoleFields";
import { columnArgument, guessRoles, rolesAsOptions, type Roles } from "./roles";

/** Of the options on how data is read, those that the roles do not settle. */
const READING = ["category_columns", "zeros", "decimal"];

const example = (): Source["value"] => exampleFirms(600);

function FitResults({
  method,
  outcome,
  outdated,
}: {
  method: Method;
  outcome: Outcome;
  outdated: boolean;
}): ReactNode {
  const [axes, setAxes] = useState<Axes>();
  // So that the report has the map that is on show.
  const request = { ...outcome.request, options: withAxes(outcome.request.options, axes) };
  return (
    <Results method={method} outcome={{ ...outcome, request }} outdated={outdated}>
      <RatingViews {...{ method, outcome, axes }} onAxes={setAxes} />
    </Results>
  );
}

export default function RatingGuide({ entry: { method } }: { entry: Entry }): ReactNode {
  const { workbook, runtime } = useHost();
  const [table, setTable] = useState<{ source: Source; roles: Roles }>();
  const [form, setForm] = useState<Form>({});
  const run = useWork<{ outcome: Outcome; table: typeof table; form: Form }>();

  const requestFor = async (source: Source, roles: Roles): Promise<Request> => {
    if (roles.flag === undefined || roles.defaultValue === undefined) {
      throw wrongInput("defaults", "choose the column of flags, and the one that marks a default.");
    }
    if (roles.ratios.length === 0) throw wrongInput("ratios", "tick at least one.");
    // The cells may have been mended since they were selected.
    const current = { ...source, value: await workbook.read(source.area) };
    return {
      args: [current, columnArgument(current, roles.flag)],
      options: optionsText(method, { ...form, ...rolesAsOptions(source.survey, roles) }),
    };
  };
  const fit = (source: Source, roles: Roles): void =>
    run.start(async (watch) => {
      const outcome = await runRequest(runtime, method, await requestFor(source, roles), watch);
      return { outcome, table, form };
    });
  const options = offeredOptions(method, form).filter(
    ([name, { reading, view }]) => !view && (!reading || READING.includes(name)),
  );
  const fitted = run.value?.outcome.plain;

  return (
    <>
      <TableStep
        method={method}
        label="Firms"
        hint="One row per firm, with its ratios and a flag for default."
        example={example}
        onChange={(source) => setTable(source && { source, roles: guessRoles(source.survey) })}
      />
      {table && (
        <>
          <RoleFields
            survey={table.source.survey}
            roles={table.roles}
            onChange={(roles) => {
              if (run.error) run.reset();
              setTable({ ...table, roles });
            }}
          />
          <OptionFold
            title="Options"
            {...{ options, form }}
            onChange={(name, value) => setForm({ ...form, [name]: value })}
          />
          <Button
            appearance="primary"
            icon={<PlayRegular />}
            disabledFocusable={run.busy}
            onClick={() => fit(table.source, table.roles)}
          >
            Fit
          </Button>
        </>
      )}
      <WorkStatus work={run} />
      {run.value && (
        <>
          <Divider />
          <FitResults
            method={method}
            outcome={run.value.outcome}
            outdated={run.value.table !== table || run.value.form !== form}
          />
        </>
      )}
      <Divider />
      <RateStep key={fitted?.[0][0] as string | undefined} fitted={fitted} />
    </>
  );
}
