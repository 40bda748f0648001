// Section 7.2 of Applied Quantitative Finance, level by level and ascending.
export const PRINTED = {
  derman_kani: {
    prices:
      "100; 95.12 105.13; 89.93 100 110.04; 85.22 95.12 105.13 115.06; 80.01 89.92 100 110.06 119.91",
    up: ".56; .59 .59; .54 .56 .58; .59 .59 .59 .60",
    arrowDebreu: "1; .434 .559; .178 .480 .327; .080 .305 .405 .187; .033 .172 .343 .312 .111",
  },
  barle_cakici: {
    prices:
      "100; 96.83 104.84; 90.53 101.51 112.23; 87.60 97.73 107.03 117.02; 82.00 93.08 103.05 112.93 123.85",
    up: ".49; .64 .38; .36 .49 .61; .57 .54 .48 .46",
    arrowDebreu: "1; .506 .486; .181 .619 .185; .116 .378 .373 .111; .050 .237 .394 .240 .050",
  },
};

export function expectPrinted(found, printed, lastPlace) {
  const entries = printed.split(/;? /).map(Number);
  expect(found.length).toBe(entries.length);
  // Half of the last place, and a little for entries like 82.005 that the book cuts off.
  entries.forEach((entry, i) => expect(found[i]).toBeWithin(entry, 0.55 * lastPlace));
}
