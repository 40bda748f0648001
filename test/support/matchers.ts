function near(received, expected, allowed, rule) {
  const pass = typeof received === "number" && Math.abs(received - expected) <= allowed;
  return {
    pass,
    message: () =>
      `${JSON.stringify(received)} is ${pass ? "" : "not "}within ${rule} of ${expected}`,
  };
}

expect.extend({
  toBeWithin: (received, expected, tolerance) => near(received, expected, tolerance, tolerance),
  toBeRelative: (received, expected, tolerance) =>
    near(received, expected, tolerance * Math.abs(expected), `a relative ${tolerance}`),
});
