import { choiceOption } from "../../cells/option";
import { pairRows } from "../../cells/paired";
import { scoreUnits } from "../../models/efficiency/assess";
import { defineMethod } from "../define";
import { EXAMPLE_NOTE, examplePlans, exampleTable, sidesOf } from "./example";
import { radialModel, radialOptions } from "./model-options";
import { newUnitsInput, sideLike } from "./new-units";
import { scoredTables, scoredValues, scoreWarnings, weightsTable, type Scored } from "./scored";
import { settleLabel, sideInputs, sideOptions } from "./sides";
import { checkUnitCount, MOST_CELLS, readStudy, sampleOf, studyOf } from "./study";

export const deaScore = defineMethod({
  name: "DEA_SCORE",
  title: "Score new units against a frontier",
  group: "Compare efficiency",
  keywords: "dea fdh efficiency plan budget what if out of sample reference frontier",
  details: [
    "Gives the radial score of new or planned units against the frontier of the reference units, which they do not move. A score above 1 lies beyond that frontier. Where no mix of the reference units can be compared with a unit, its row shows #N/A with the reason.",
    "Columns are matched by header if both ranges have headers, and else by their order. As in DEA, peers and weights need not be unique.",
  ],
  literature: [
    "Härdle and Jeong (2005), Nonparametric Productivity Analysis, in Statistical Tools for Finance and Insurance.",
  ],
  options: {
    ...radialOptions,
    hull: choiceOption(["convex", "free"], {
      help: "The frontier of DEA (convex) or of FDH (free).",
      default: "convex",
    }),
    ...sideOptions,
  },
  inputs: {
    inputs: newUnitsInput("input"),
    outputs: newUnitsInput("output"),
    reference_inputs: sideInputs.inputs,
    reference_outputs: sideInputs.outputs,
  },
  arguments: ["inputs", "outputs", "reference_inputs", "reference_outputs"],
  maxCells: MOST_CELLS,

  compute(data, settings, job): Scored {
    const model = radialModel(settings, settings.hull);
    const reference = readStudy(data.reference_inputs, data.reference_outputs, model, settings, 1);
    const inputs = sideLike(data.inputs, data.reference_inputs);
    const outputs = sideLike(data.outputs, data.reference_outputs);
    pairRows(inputs.table, outputs.table);
    const read = studyOf(inputs, outputs, settleLabel(inputs, outputs), model, settings);
    const study = { ...read, names: reference.names };
    checkUnitCount(study, "inputs", 1);
    const scores = scoreUnits(sampleOf(reference), model, job, sampleOf(study).points);
    return { study, reference, model, scores };
  },

  plain: "efficiency",
  values: {
    ...scoredValues,
    reference_units: {
      help: "The reference units that were used.",
      value: ({ reference }) => reference?.rows.length,
    },
  },
  tables: { ...scoredTables, weights: weightsTable },
  warnings: scoreWarnings,
  report: { tables: ["targets", "slacks", "peers"] },
  example: {
    note: `${EXAMPLE_NOTE} Three plans for a new branch are scored against them.`,
    arguments() {
      const { inputs, outputs } = sidesOf(exampleTable());
      return { ...sidesOf(examplePlans()), reference_inputs: inputs, reference_outputs: outputs };
    },
  },
});
