import type { Quirks } from "../../support/quirks";

export const quirks: Record<string, Quirks> = {
  RETURNS: {
    compare: (messy, clean) =>
      expect(messy.flat()).toEqual(expect.arrayContaining(clean.flat().filter(Number.isFinite))),
    ofConstant: (result) =>
      result.slice(1).every(([, ...returns]) => returns.every((r) => r === 0)),
  },
};
