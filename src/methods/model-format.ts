import * as v from "valibot";
import { wrongInput, type Range } from "../cells/cell";
import { damagedModel, modelCells, readModelCells, type StoredModel } from "../cells/model-cells";
import type { Input, TableOutput, ValueOutput } from "./define";

/** The schema of a Float64Array, of finite numbers unless `gaps` allows NaN. */
export function doubles(gaps = false): v.GenericSchema<Float64Array> {
  return v.custom<Float64Array>(
    (given) =>
      given instanceof Float64Array &&
      given.every((x) => Number.isFinite(x) || (gaps && Number.isNaN(x))),
  );
}

export interface ModelDeclaration<M> {
  kind: string;
  /** Raised whenever the content changes. Every version that was released is read for ever. */
  version: number;
  /** The function that makes it, whose example serves those that use it. */
  fittedBy: string;
  /** Must check all that using the model relies on: lengths that agree, and counts within bounds. */
  schema: v.GenericSchema<unknown, M>;
  /** Turns the content of an earlier version into the present one's. */
  upgrade?(content: unknown, version: number): unknown;
  /** A few words for the first cell, like "3 factors, 155 days". No text of the user's. */
  size(model: M): string;
  /** What `MODEL` shows. A fit that has a `model` can offer the same by spreading these. */
  tables: Record<string, TableOutput<{ model: M }>>;
  values: Record<string, ValueOutput<{ model: M }>>;
}

export interface ModelFormat<M> extends ModelDeclaration<M> {
  /** The table of model cells, which is a fit's plain result. */
  cells: TableOutput<{ model: M }>;
  /** The argument by which other functions take the model. */
  input: Input<M, unknown>;
  open(argument: string, stored: StoredModel): M;
}

export function defineModelFormat<M>(declaration: ModelDeclaration<M>): ModelFormat<M> {
  const { kind, version, schema } = declaration;
  const open = (argument: string, stored: StoredModel): M => {
    if (stored.kind !== kind) {
      throw wrongInput(
        argument,
        `this model is of the kind ${stored.kind}, but one from QF.${declaration.fittedBy} is needed.`,
      );
    }
    if (stored.version > version) {
      throw wrongInput(
        argument,
        `this ${kind} model has format ${stored.version}, but this QF reads only up to ${version}. Update QF.`,
      );
    }
    try {
      return v.parse(
        schema,
        stored.version === version
          ? stored.content
          : declaration.upgrade?.(stored.content, stored.version),
        { abortEarly: true },
      );
    } catch {
      throw damagedModel(argument, kind);
    }
  };
  return {
    ...declaration,
    open,
    cells: {
      help: "The model as a column of text, which other functions take as their model.",
      rows: ({ model }) => modelCells({ kind, version, content: model }, declaration.size(model)),
    },
    input: {
      isModel: true,
      read: (argument: string, range: Range) => open(argument, readModelCells(argument, range)),
      describe: (model) => `${kind} model, ${declaration.size(model)}`,
    },
  };
}
