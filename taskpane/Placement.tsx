import { Button, Field } from "@fluentui/react-components";
import { useEffect, useMemo, useState, type ReactNode } from "react";
import { counted, type Value } from "../src/cells/cell";
import { holdsModel } from "../src/cells/model-cells";
import { refuseOversizedFormula } from "../src/cells/result";
import { loadMethod } from "../src/methods/registry";
import { asFailure } from "../src/numerics/failure";
import { addressOf, parseAddress } from "../src/workbook/address";
import type { Argument } from "../src/workbook/arguments";
import { formulaFor, referencedCells } from "../src/workbook/formula";
import { freeCorner, place, planPlacement } from "../src/workbook/placement";
import { holdsSvmModel, SVM_NOTICE } from "../src/workbook/privacy";
import { recordModel } from "../src/workbook/records/report-record";
import { FormulaText } from "./FormulaText";
import { useHost } from "./host";
import { Notice } from "./Notice";
import { RangeInput } from "./RangeInput";
import { useLayout } from "./styles";
import { useWork } from "./use-work";

interface Props {
  name: string;
  args: (Argument | undefined)[];
  options: string;
  values: Value[][] | undefined;
}

/** What the user has asked for, and agreed to so far. */
interface Order {
  asFormula: boolean;
  despiteSize?: boolean;
  /** The address of the filled cells that may be replaced. */
  replacing?: string;
}

type Step =
  { done: string } | { question: string; answers: [label: string, order: Order][] } | undefined;

/** Puts a result into the workbook. Nothing is overwritten without asking. */
export function Placement({ name, args, options, values }: Props): ReactNode {
  const { workbook } = useHost();
  const layout = useLayout();
  const [destination, setDestination] = useState("");
  const { start, reset, busy, value: step, error } = useWork<Step>();
  // A result is offered a place beside its first input, which should be data and not a model.
  const inputs = useMemo(
    () =>
      args
        .filter((argument) => argument?.area !== undefined)
        .sort((a, b) => Number(holdsModel(a.value)) - Number(holdsModel(b.value)))
        .map(({ area }) => area),
    [args],
  );
  useEffect(() => {
    start(async () => void setDestination(addressOf(await freeCorner(workbook, inputs))));
  }, [workbook, inputs, start, options]);

  const carryOut = async (order: Order, result: Value[][]): Promise<Step> => {
    const cells = referencedCells(args);
    const limit = workbook.formulaCellLimit ?? Infinity;
    if (order.asFormula) refuseOversizedFormula(result);
    if (order.asFormula && cells > limit && !order.despiteSize) {
      return {
        question: `This formula refers to ${counted(cells, "cell")}. Excel on the web may refuse more than ${counted(limit, "cell")}.`,
        answers: [
          ["Write values instead", { asFormula: false }],
          ["Insert anyway", { ...order, despiteSize: true }],
        ],
      };
    }
    const { area, occupied } = await planPlacement(workbook, destination, result, inputs);
    const replacing = occupied && addressOf(occupied);
    if (replacing && replacing !== order.replacing) {
      return {
        question: `${replacing} is not empty. Replace what is there?`,
        answers: [["Replace", { ...order, replacing }]],
      };
    }
    await place(
      workbook,
      area,
      result,
      order.asFormula ? formulaFor(name, args, options, area.sheet) : undefined,
    );
    const done = `${order.asFormula ? "Inserted the formula in" : "Wrote the values to"} ${addressOf(area)}.`;
    if (order.asFormula || !holdsModel(result)) return { done };
    return recordModel(workbook, await loadMethod(name), { args, options }, area, result).then(
      () => ({ done }),
      (failure) => ({
        done: `${done} No record could be kept of it: ${asFailure(failure).message}`,
      }),
    );
  };
  const submit = (order: Order): void => values && start(() => carryOut(order, values));
  const move = (address: string): void => {
    reset();
    setDestination(address);
  };
  const pick = (): void =>
    start(
      async () =>
        void setDestination(addressOf({ ...(await workbook.selection()), rows: 1, columns: 1 })),
    );

  return (
    <>
      <Field label="Place at">
        <RangeInput label="the place" value={destination} onChange={move} onPick={pick} />
      </Field>
      <FormulaText
        formula={formulaFor(name, args, options, parseAddress(destination, "")?.sheet ?? "")}
      />
      <div className={layout.buttons}>
        <Button
          appearance="primary"
          disabledFocusable={busy || !values}
          onClick={() => submit({ asFormula: true })}
        >
          Insert formula
        </Button>
        <Button disabledFocusable={busy || !values} onClick={() => submit({ asFormula: false })}>
          Write values
        </Button>
      </div>
      {error && <Notice intent="error">{error}</Notice>}
      {step && "done" in step && <Notice intent="success">{step.done}</Notice>}
      {step && "done" in step && values && holdsSvmModel(values) && (
        <Notice intent="info">{SVM_NOTICE}</Notice>
      )}
      {step && "question" in step && (
        <Notice
          intent="warning"
          actions={
            <div className={layout.row} style={{ flexWrap: "wrap", justifyContent: "end" }}>
              {step.answers.map(([label, order]) => (
                <Button key={label} size="small" onClick={() => submit(order)}>
                  {label}
                </Button>
              ))}
              <Button size="small" autoFocus onClick={reset}>
                Cancel
              </Button>
            </div>
          }
        >
          {step.question}
        </Notice>
      )}
    </>
  );
}
