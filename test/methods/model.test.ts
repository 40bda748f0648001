import { modelCells } from "../../src/cells/model-cells";
import { loadMethod } from "../../src/methods/registry";
import { exampleCall } from "../../src/runtime/example";
import { inlineRuntime, run, runtime } from "../support/run";

test.each([
  ["DSFM_FIT", "loadings", "explained_variance", "grades"],
  ["SVM_FIT", "grades", "accuracy_ratio", "loadings"],
])("MODEL shows what %s showed, from the cells alone", async (name, table, value, foreign) => {
  const method = await loadMethod(name);
  const fit = async (output) =>
    run(
      name,
      ...(await exampleCall(
        runtime,
        method,
        [method.example.options, `output=${output}`].join(";"),
      )),
    );
  const cells = await fit(method.plain);
  const reopened = (output) => inlineRuntime().cells("MODEL", [cells, `output=${output}`]);
  expect(await reopened(table)).toEqual(await fit(table));
  expect(await reopened(value)).toEqual(await fit(value));
  expect((await reopened("summary")).slice(1, 3)).toEqual([
    ["kind", name.replace("_FIT", "")],
    ["format", 1],
  ]);
  await expect(reopened(foreign)).rejects.toThrow(`has no "${foreign}"`);
});

test("a kind of model from a later QF is refused by name", async () => {
  await expect(
    run("MODEL", modelCells({ kind: "FUTURE", version: 1, content: {} }, "small")),
  ).rejects.toThrow("does not know models of the kind FUTURE");
});
