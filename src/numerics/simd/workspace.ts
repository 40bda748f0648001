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

interface Loan<L extends Loops> {
  pages: number;
  space: Workspace<L>;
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
  /** The arrays in the order of their taking. Those from `taken` on are free, and may serve again. */
  private readonly arrays: NumberArray[] = [];
  private taken = 0;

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
    const last = this.arrays[this.taken];
    const fits = last instanceof Kind && last.length === length && last.byteOffset === start;
    return (this.arrays[this.taken++] = fits ? last : new Kind(this.buffer, start, length));
  }

  copyOf(values: ArrayLike<number>): Float64Array {
    const copy = this.take(Float64Array, values.length);
    copy.set(values);
    return copy;
  }

  /** The arrays that `use` takes are good only until it returns. */
  briefly<T>(use: () => T): T {
    const { used, taken } = this;
    try {
      return use();
    } finally {
      this.used = used;
      this.taken = taken;
    }
  }
}

function either(compiled: Loop, plain: Loop, buffer: ArrayBuffer): Loop {
  const passed: number[] = [];
  // Asking an array for its address is slow, and most calls pass the same ones as the last.
  const known: NumberArray[] = [];
  return (...args) => {
    for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (typeof arg === "number") passed[i] = arg;
      else if (arg !== known[i]) {
        if (arg.buffer !== buffer) return plain(...args);
        known[i] = arg;
        passed[i] = arg.byteOffset;
      }
    }
    return compiled(...passed);
  };
}

function compile(base64: string): WebAssembly.Module {
  return new WebAssembly.Module(Uint8Array.from(atob(base64), (digit) => digit.charCodeAt(0)));
}

function startEngine(module: WebAssembly.Module, pages: number): Engine {
  const memory = new WebAssembly.Memory({ initial: pages });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return { memory, exports: exports as Engine["exports"] };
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
  let spare: WeakRef<Loan<L>> | undefined;
  let isLent = false;

  const loanOf = (module: WebAssembly.Module, pages: number): Loan<L> => {
    const last = isLent ? undefined : spare?.deref();
    if (last && last.pages >= pages) return last;
    // Growing the memory would detach its buffer, after which V8 slows every loop over a typed array.
    const loan = { pages, space: new Workspace(plain, startEngine(module, pages)) };
    if (!isLent) spare = new WeakRef(loan);
    return loan;
  };

  return (bytes, use) => {
    const { module } = (compiled ??= { module: ifAllowed(() => compile(base64)) });
    // The last page is for the padding of the arrays.
    const loan = module && ifAllowed(() => loanOf(module, Math.ceil(bytes / PAGE) + 1));
    const space = loan?.space ?? new Workspace(plain);
    const wasLent = isLent;
    isLent = true;
    try {
      return space.briefly(() => use(space));
    } finally {
      isLent = wasLent;
    }
  };
}
