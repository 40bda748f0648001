import { transpose } from "../../src/cells/cell";
import { namedOptions } from "../../src/methods/call";
import { loadMethod, METHOD_NAMES } from "../../src/methods/registry";
import { Failure } from "../../src/numerics/failure";
import { exampleValues } from "../../src/runtime/example";
import { exampleHeaders } from "../compatibility/facts";
import { differences, readRecord } from "../compatibility/record";
import { MESSY_FORMS } from "../support/messy";
import { quirksOf } from "../support/quirks";
import { inlineRuntime, run, runtime } from "../support/run";

// What the worksheet contract promises of every method, checked on its example.

/** Options that do nothing to clean data, each with a change to the first range under which they do. */
const PROBES = {
  decimal: (range) =>
    range.map((row) => row.map((cell) => (typeof cell === "number" ? cell.toFixed(4) : cell))),
  dates: MESSY_FORMS["day-first dates"],
  zeros: (range) => range.with(5, range[5].with(-1, 0)),
};

const expectEqual = (messy, clean) => expect(messy).toEqual(clean);

const { headers: recordedHeaders } = readRecord();

describe.each(METHOD_NAMES)("%s", (name) => {
  const quirks = quirksOf(name);
  let method, example, tables;
  beforeAll(async () => {
    method = await loadMethod(name);
    example = await exampleValues(runtime, method);
    tables = method.parameters
      .filter(({ kind, isModel }) => kind === "data" && !isModel)
      .map((parameter) => parameter.name);
  });

  const argsOf = (changes = {}, ...options) => {
    const given = { ...example, ...changes };
    // An option that is given by name replaces the example's own.
    const overridden = (key) =>
      options.some((option) => option.split("; ").some((entry) => entry.startsWith(`${key}=`)));
    const own = (method.example.options ?? "")
      .split("; ")
      .filter((entry) => !overridden(entry.split("=")[0]));
    return [
      ...method.parameters.map((p) =>
        p.optional && overridden(p.name) ? null : (given[p.name] ?? null),
      ),
      [...own, ...options].join("; "),
    ];
  };
  const attempt = (args) =>
    run(name, ...args).catch((error) => {
      expect(error).toBeInstanceOf(Failure);
      return error;
    });
  const expectRefusal = async (changes, cause = /^[\w ]+: \S.{15,}/) => {
    const outcome = await attempt(argsOf(changes));
    expect(outcome).toBeInstanceOf(Failure);
    expect(outcome.message).toMatch(cause);
    expect(outcome.message).not.toMatch(/NaN|undefined|Infinity|\[object/);
  };

  test("it is declared under its name, with help for every option and output", () => {
    expect(method.name).toBe(name);
    for (const [key, { help }] of [
      ...Object.entries(method.options),
      ...Object.entries(method.outputs),
    ] as any) {
      expect(key).toMatch(/^[a-z][a-z\d_]*$/);
      expect(help).toMatch(/^\S.*\.$/);
    }
    for (const option of Object.values(namedOptions(method)))
      expect(option.fallback ?? option.otherwise).toBeDefined();
    expect(method.details.length).toBeGreaterThan(0);
  });

  test("its example works, and two runs agree", async () => {
    const result = await run(name, ...argsOf());
    expect(result.flat().some((cell) => typeof cell === "number" || typeof cell === "string")).toBe(
      true,
    );
    expect(await inlineRuntime().cells(name, argsOf())).toEqual(result);
  });

  test("every output is a finite rectangle under its declared header, or says why there is none", async () => {
    for (const [output, { kind, columns }] of Object.entries(method.outputs) as any) {
      const options = output === method.plain ? [] : [`output=${output}`];
      const rows = await attempt(argsOf({}, ...options));
      if (rows instanceof Failure) {
        expect(rows.message).toMatch(/^output: /);
        continue;
      }
      expect(new Set(rows.map((row) => row.length)).size).toBe(1);
      for (const cell of rows.flat())
        expect(
          Number.isFinite(cell) ||
            ["string", "boolean"].includes(typeof cell) ||
            Boolean(cell.message),
        ).toBe(true);
      if (kind !== "table" || !columns) continue;
      columns.forEach((title) => expect(title).toMatch(/^[a-z][a-z\d_]*$/));
      expect(rows[0].slice(0, columns.length)).toEqual(columns);
      expect(await run(name, ...argsOf({}, ...options, "headers=false"))).toEqual(rows.slice(1));
    }
  });

  // Here, since the tables have just been computed. test/compatibility asks for a new function's record.
  if (recordedHeaders[name])
    test("the headers that its declaration does not state are as recorded", async () => {
      const found = await exampleHeaders(runtime, method);
      expect(differences(recordedHeaders[name], found)).toEqual({ broken: [], unrecorded: [] });
    });

  test("every name in the summary is an output, and its plots hold numbers", async () => {
    for (const plot of await runtime.plots(name, argsOf())) {
      for (const { x, y } of plot.traces)
        expect([x.length, Array.from(y).some(Number.isFinite)]).toEqual([y.length, true]);
    }
    if (!method.compute) return;
    for (const [key, entry] of (await run(name, ...argsOf({}, "output=summary"))).slice(1)) {
      expect((await attempt(argsOf({}, `output=${key}`)))[0]?.[0] ?? { error: "#N/A" }).toEqual(
        entry.error ? { error: "#N/A" } : entry,
      );
    }
  });

  test("every option has an effect", async () => {
    const outputs = Object.keys(method.outputs).filter(
      (key) =>
        key === method.plain ||
        key === "warnings" ||
        (method.outputs[key].kind === "table" && key !== "summary"),
    );
    const outcomeOf = async (changes, options, output) => {
      const outcome = await attempt(
        argsOf(changes, ...options, ...(output === method.plain ? [] : [`output=${output}`])),
      );
      const plots =
        output === method.plain && !outcome.message
          ? await runtime.plots(name, argsOf(changes, ...options))
          : [];
      return outcome.message ?? JSON.stringify([outcome, plots]);
    };
    const idle = [];
    for (const [key, option] of Object.entries(namedOptions(method))) {
      if (key === "output" || key === "headers" || option.choices?.length === 1) continue;
      const probe = quirks.probes?.[key] ?? {};
      const probed = (probe.data ?? PROBES[key])?.(example[tables[0]]);
      // An example without dates has none to read in another order.
      if (probed && JSON.stringify(probed) === JSON.stringify(example[tables[0]])) continue;
      const changes = probed ? { [tables[0]]: probed } : {};
      const needs =
        probe.with ??
        Object.entries(option.only ?? {}).map(([other, [needed]]) => `${other}=${needed}`);
      const candidates =
        probe.values ??
        option.choices ??
        (option.kind === "text" ? ["2001-02-03", "2"] : [0.02, 0.97, 2, 30, 2000]);
      const differs = async (candidate) => {
        for (const output of outputs) {
          const outcome = await outcomeOf(changes, [...needs, `${key}=${candidate}`], output);
          const outOfRange = outcome.includes(", but it must be a");
          if (!outOfRange && outcome !== (await outcomeOf(changes, needs, output))) return true;
        }
        return false;
      };
      const baseline = await outcomeOf(changes, needs, method.plain);
      // Where the example cannot meet the option's condition, the method's own tests cover it.
      let effective = needs.length > 0 && !baseline.startsWith("[");
      for (const candidate of candidates) effective ||= await differs(candidate);
      if (!effective) idle.push(key);
    }
    expect(idle).toEqual([]);
  });

  test.each(
    Object.keys(MESSY_FORMS).filter(
      (form) => !quirks.unfit?.some(([pattern]) => pattern.test(form)),
    ),
  )("%s give the same result", async (form) => {
    const clean = await run(name, ...argsOf());
    // A row that is added or moved must be so in all the ranges that pair up.
    const together = quirks.paired && /empty row|all of these|reversed/.test(form);
    const alone = tables.filter((table) => !together || !quirks.paired.flat().includes(table));
    for (const group of [...(together ? quirks.paired : []), ...alone.map((table) => [table])]) {
      const messy = await run(
        name,
        ...argsOf(
          Object.fromEntries(group.map((table) => [table, MESSY_FORMS[form](example[table])])),
        ),
      );
      (quirks.compare ?? expectEqual)(messy, clean, form);
    }
  });

  test("missing, empty, one-row, textual and oversized input is refused in words", async () => {
    for (const { name: argument, optional, kind } of method.parameters) {
      if (optional) continue;
      for (const empty of [undefined, [], [[null]], [["some text"]], [[{ error: "#REF!" }]]])
        await expectRefusal({ [argument]: empty });
      if (kind !== "setting")
        await expectRefusal({ [argument]: Array(method.maxCells + 1).fill([1]) }, /the limit is/);
      if (kind === "data") await expectRefusal({ [argument]: example[argument].slice(0, 1) });
    }
    if (tables.length && !quirks.takesOneRow)
      await expectRefusal({ [tables[0]]: example[tables[0]].slice(0, 2) });
    await expect(run(name, ...argsOf(), 1)).rejects.toThrow("but was given");
  });

  test("a count without an upper limit costs nothing, or is refused in words", async () => {
    for (const [key, { takes, only = {} }] of Object.entries(namedOptions(method))) {
      if (key === "seed" || !/whole/.test(takes) || / to |at most/.test(takes)) continue;
      const needs = Object.entries(only).map(([other, [needed]]) => `${other}=${needed}`);
      const outcome = await attempt(argsOf({}, ...needs, `${key}=1E12`));
      expect(outcome.message ?? "").not.toMatch(/unexpectedly|NaN|undefined/);
    }
  });

  test("constant or mismatched input is refused in words, or has its known answer", async () => {
    if (tables.length) {
      const constant = example[tables[0]].map((row) =>
        row.map((cell) => (typeof cell === "number" ? 5 : cell)),
      );
      const outcome = await attempt(argsOf({ [tables[0]]: constant }));
      if (outcome instanceof Failure) await expectRefusal({ [tables[0]]: constant });
      else expect(quirks.ofConstant?.(outcome)).toBe(true);
    }
    if (tables.length > 1)
      await expectRefusal({
        [tables[1]]: transpose([example[tables[1]].slice(2).map((row) => row.at(-1))]),
      });
    const each = method.parameters.filter(({ kind }) => kind === "each").slice(-2);
    if (each.length > 1)
      await expectRefusal(
        { [each[0].name]: [[1], [1]], [each[1].name]: [[1], [1], [1]] },
        /Select ranges of one size/,
      );
  });
});
