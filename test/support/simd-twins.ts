/**
 * A function of src, loaded anew for a host with or without WebAssembly. `plainCalls` counts the
 * calls of the plain loops of the module `loops`.
 */
function load(loops: string, module: string, name: string, withWebAssembly: boolean) {
  const host: any = globalThis;
  const loaded = { plainCalls: 0, call: undefined };
  jest.isolateModules(() => {
    const { plainLoops } = jest.requireActual(`../../src/${loops}`);
    const own = jest.requireActual(`../../src/${module}`)[name];
    for (const [key, loop] of Object.entries<any>(plainLoops))
      plainLoops[key] = (...args) => (loaded.plainCalls++, loop(...args));
    loaded.call = (...args) => {
      const { WebAssembly } = host;
      if (!withWebAssembly) delete host.WebAssembly;
      try {
        return own(...args);
      } finally {
        host.WebAssembly = WebAssembly;
      }
    };
  });
  return loaded;
}

/** Gives a check that `use` gets the same bits from the compiled loops as from their twins. */
export function simdTwins(loops: string, module: string, name: string) {
  const [simd, plain] = [true, false].map((has) => load(loops, module, name, has));
  return (use: (call: (...args) => any) => unknown) => {
    simd.plainCalls = plain.plainCalls = 0;
    expect(use(simd.call)).toEqual(use(plain.call));
    expect(simd.plainCalls).toBe(0);
    expect(plain.plainCalls).toBeGreaterThan(0);
  };
}
