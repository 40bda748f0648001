// Inner loops that run as WebAssembly SIMD where the host allows it. See simd/README.md.

export type NumberArray = Float64Array | Float32Array | Int32Array;

interface ArrayKind<A> {
  readonly BYTES_PER_ELEMENT: number;
  new (length: number): A;
  new (buffer: ArrayBuffer, offset: number, length: number): A;
}

/** Functions of arrays and numbers, by name. */
type Loops = Record<string, (...args: never[]) => number | void>;
type Loop = (...args: (NumberArray | number)[]) => number | void;

interface Engine {
  memory: WebAssembly.Memory;
  exports: Record<string, Loop>;
}

const PAGE = 65_536;
const ALIGNMENT = 64;

/** The length up to which a loop may run over an array. */
export function padded(length: number): number {
  return 8 * Math.ceil(length / 8);
}

/**
 * Memory that the compiled loops can reach. Once it is full, or without WebAssembly, it hands out
 * ordinary arrays. A loop that is given one of those runs its plain twin, to the same result.
 */
export class Workspace<L extends Loops> {
  readonly loops: L;
  private readonly buffer: ArrayBuffer;
  private used = 0;

  constructor(plain: L, engine?: Engine) {
    this.buffer = engine?.memory.buffer ?? new ArrayBuffer(0);
    this.loops = { ...plain };
    if (!engine) return;
    for (const [name, twin] of Object.entries(plain)) {
      Object.assign(this.loops, {
        [name]: either(engine.exports[name], twin as Loop, this.buffer),
      });
    }
  }

  /** It is not cleared, so that pages which are never written cost nothing. */
  take<A extends NumberArray>(Kind: ArrayKind<A>, length: number): A {
    const start = this.used;
    const end = start + Math.ceil((length * Kind.BYTES_PER_ELEMENT) / ALIGNMENT) * ALIGNMENT;
    if (end + ALIGNMENT > this.buffer.byteLength) return new Kind(length);
    this.used = end;
    return new Kind(this.buffer, start, length);
  }

  copyOf(values: ArrayLike<number>): Float64Array {
    const copy = this.take(Float64Array, values.length);
    copy.set(values);
    return copy;
  }

  /** The arrays that `use` takes are good only until it returns. */
  briefly<T>(use: () => T): T {
    const { used } = this;
    try {
      return use();
    } finally {
      this.used = used;
    }
  }
}

function either(compiled: Loop, plain: Loop, buffer: ArrayBuffer): Loop {
  const passed: number[] = [];
  return (...args) => {
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (typeof arg === "number") passed[i] = arg;
      else if (arg.buffer === buffer) passed[i] = arg.byteOffset;
      else return plain(...args);
    }
    return compiled(...passed);
  };
}

/** Undefined if the host has no WebAssembly or no SIMD, forbids them, or has no room. */
function ifAllowed<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/**
 * Joins compiled loops to their plain twins. The result lends a workspace of at least so many
 * bytes, none of whose arrays may outlive the loan.
 */
export function defineLoops<L extends Loops>(
  base64: string,
  plain: L,
): <T>(bytes: number, use: (space: Workspace<L>) => T) => T {
  let compiled: { module?: WebAssembly.Module } | undefined;
  /** Fresh pages can cost as much as the loops, so the memory is used again until it is collected. */
  let spare: WeakRef<Engine> | undefined;

  const engineFor = (module: WebAssembly.Module, pages: number): Engine => {
    const engine = spare?.deref();
    spare = undefined;
    if (engine) {
      const missing = pages - engine.memory.buffer.byteLength / PAGE;
      if (missing > 0) engine.memory.grow(missing);
      return engine;
    }
    const memory = new WebAssembly.Memory({ initial: pages });
    const { exports } = new WebAssembly.Instance(module, { env: { memory } });
    return { memory, exports: exports as Engine["exports"] };
  };

  return (bytes, use) => {
    const { module } = (compiled ??= {
      module: ifAllowed(
        () => new WebAssembly.Module(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))),
      ),
    });
    // The last page is for the padding of the arrays.
    const engine = module && ifAllowed(() => engineFor(module, Math.ceil(bytes / PAGE) + 1));
    try {
      return use(new Workspace(plain, engine));
    } finally {
      if (engine) spare = new WeakRef(engine);
    }
  };
}
