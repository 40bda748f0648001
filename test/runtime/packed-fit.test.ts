import fc from "fast-check";
import { buffersOfFit, copyOfFit, packFit, unpackFit } from "../../src/runtime/packed-fit";
import { atOnce } from "../../src/runtime/slices";

const crossed = (fit): any => unpackFit(packFit(fit));

test("any plain data comes back as it was", () => {
  const data = fc.anything({
    ...{ withMap: true, withSet: true, withSparseArray: true },
    ...{ stringUnit: "binary", key: fc.constantFrom("a", "b", "__proto__", "1") },
    values: [
      ...[fc.double(), fc.string({ unit: "binary" }), fc.float64Array(), fc.int32Array()],
      fc.constantFrom(undefined, null, true, false, -0, "\ud800", new Uint8Array(3000).fill(7)),
    ],
  });
  fc.assert(
    fc.property(data, (fit) => expect(crossed(fit)).toEqual(fit)),
    { seed: 1, numRuns: 300 },
  );
  expect(Object.keys(crossed(Object.assign(Array(3), { 1: undefined })))).toEqual(["1"]);
});

test("an object that a fit holds twice is still one object", () => {
  const trials = [{ loss: Float64Array.of(2) }, { loss: Float64Array.of(1) }];
  const fit = crossed({ trials, best: trials[1], ranks: new Map([[trials[0], 2]]) });
  expect([fit.trials.indexOf(fit.best), fit.ranks.get(fit.trials[0])]).toEqual([1, 2]);
});

test("a fit moves as a copy, so that what a model keeps stays with it", () => {
  const kept = new Float64Array(10_000).fill(2);
  const packed = packFit({ kept, part: kept.subarray(0, 5000) });
  const buffers = buffersOfFit(packed);
  expect(buffers.slice(-2).map(({ byteLength }) => byteLength)).toEqual([80_000, 40_000]);
  const moved: any = unpackFit(structuredClone(packed, { transfer: buffers }));
  expect([kept[9999], moved.kept[9999], packed.arrays[0].length]).toEqual([2, 2, 0]);
});

test("a packed fit is copied whole, and the copy shares no memory with it", () => {
  const packed = packFit({ long: Int32Array.from({ length: 300_000 }, (_, i) => i), name: "a" });
  const copy = atOnce(copyOfFit(packed));
  const bytes = (fit) => Buffer.concat(buffersOfFit(fit).map((buffer) => Buffer.from(buffer)));
  expect(bytes(copy).equals(bytes(packed))).toBe(true);
  expect(new Set([...buffersOfFit(packed), ...buffersOfFit(copy)]).size).toBe(8);
});

test("a fit that is not plain data is a fault of ours, and is named as one", () => {
  expect(() => packFit({ density: Math.exp })).toThrow("this one holds a Function");
});
