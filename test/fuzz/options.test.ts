import fc from "fast-check";
import { readOptionEntries, writeOptions } from "../../src/cells/option-text";
import { bindCall, namedOptions } from "../../src/methods/call";
import { loadAllMethods } from "../../src/methods/registry";
import { finite, runs, textOf, unlessRefused } from "./fuzz";

const junk = textOf(..."=;\"'“„” \t\r\n,.1a%-", "seed", "level", "output", "1e999", "__proto__");
const cell = fc.oneof(junk, finite, fc.constantFrom(0, 1, null, true, { error: "#REF!" }));

test("written options read back", () => {
  const entries = fc.array(fc.tuple(fc.constantFrom("a", "b_2"), junk.filter(Boolean)));
  fc.assert(
    fc.property(entries, (given) =>
      expect(readOptionEntries([[writeOptions(given) || null]])).toEqual(
        given.map(([name, value]) => ({ name, cells: [value] })),
      ),
    ),
    runs(500),
  );
});

test("every method turns any options into settings without NaN, or refuses them in words", async () => {
  for (const method of await loadAllMethods()) {
    const name = fc.constantFrom("constructor", ...Object.keys(namedOptions(method)));
    const value = fc.oneof(cell, fc.constantFrom("2", "0.5", "3 4", "2001-02-03", "true"));
    const options = fc.oneof(
      junk,
      fc.tuple(name, value).map(([key, given]: any) => `${key}=${given?.error ?? given}`),
      fc.array(fc.tuple(name, value), { maxLength: 2 }),
      fc.array(fc.array(fc.oneof(name, cell), { maxLength: 3 }), { maxLength: 3 }),
    );
    const args = method.parameters.map(({ optional, kind, name: argument }) => {
      if (optional) return null;
      return kind === "setting" ? (method.example.arguments()[argument] ?? 2) : 1;
    });
    fc.assert(
      fc.property(options, (given) => {
        const { settings = {} } = unlessRefused(() => bindCall(method, [...args, given])) ?? {};
        return !Object.values(settings).flat().some(Number.isNaN);
      }),
      runs(30),
    );
  }
});
