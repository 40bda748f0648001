const ORDER = 14;
const MAX_DEPTH = 10;
const angle = (k: number): number => (Math.PI * (k + 0.5)) / ORDER;
const NODES = Float64Array.from({ length: ORDER }, (_, k) => Math.cos(angle(k)));
const TRANSFORM = Float64Array.from(
  { length: ORDER * ORDER },
  (_, at) => (2 / ORDER) * Math.cos(Math.floor(at / ORDER) * angle(at % ORDER)),
);

interface Piece {
  centre: number;
  radius: number;
  /** Chebyshev coefficients, or null where one polynomial is not enough. */
  coefficients: Float64Array | null;
  /** The function is not finite at any node, so there is nothing to interpolate. */
  barren: boolean;
  left: Piece | null;
  right: Piece | null;
}

/**
 * A fast stand-in for a costly smooth function whose features are about one unit wide.
 * Chebyshev pieces are built where they are first needed and halved until they meet the tolerance,
 * which is relative for values above one. Where that fails, f itself is called.
 * A value never depends on the order of the calls.
 */
export function interpolant(f: (x: number) => number, tolerance: number): (x: number) => number {
  const roots: (Piece | undefined)[] = [];
  return (x) => {
    if (!(Math.abs(x) < 1000)) return f(x);
    const cell = Math.floor(x);
    const slot = cell < 0 ? -2 * cell - 1 : 2 * cell;
    let piece = (roots[slot] ??= fitPiece(f, cell + 0.5, 0.5, tolerance));
    for (let depth = 0; piece.coefficients === null; depth++) {
      if (depth === MAX_DEPTH || piece.barren) return f(x);
      const radius: number = piece.radius / 2;
      piece =
        x < piece.centre
          ? (piece.left ??= fitPiece(f, piece.centre - radius, radius, tolerance))
          : (piece.right ??= fitPiece(f, piece.centre + radius, radius, tolerance));
    }
    return clenshaw(piece.coefficients, (x - piece.centre) / piece.radius);
  };
}

function fitPiece(
  f: (x: number) => number,
  centre: number,
  radius: number,
  tolerance: number,
): Piece {
  const values = NODES.map((node) => f(centre + radius * node));
  const coefficients = new Float64Array(ORDER);
  let smallest = Infinity;
  for (let j = 0; j < ORDER; j++) {
    for (let k = 0; k < ORDER; k++) coefficients[j] += TRANSFORM[j * ORDER + k] * values[k];
    smallest = Math.min(smallest, Math.abs(values[j]));
  }
  const error = Math.abs(coefficients[ORDER - 1]) + Math.abs(coefficients[ORDER - 2]);
  const accurate = Number.isFinite(error) && error <= tolerance * Math.max(1, smallest);
  return {
    centre,
    radius,
    coefficients: accurate ? coefficients : null,
    barren: !values.some(Number.isFinite),
    left: null,
    right: null,
  };
}

function clenshaw(coefficients: Float64Array, t: number): number {
  let current = 0;
  let next = 0;
  for (let j = ORDER - 1; j > 0; j--) {
    const value = 2 * t * current + (coefficients[j] - next);
    next = current;
    current = value;
  }
  return t * current - next + coefficients[0] / 2;
}

/** `interpolant` on the asinh scale, for a function that flattens out like a power or a logarithm. */
export function wideInterpolant(
  f: (x: number) => number,
  tolerance: number,
): (x: number) => number {
  const table = interpolant((y) => f(Math.sinh(y)), tolerance);
  return (x) => {
    // Math.asinh is several times slower, and only absolute accuracy is needed.
    const size = Math.abs(x);
    const y = size < 1e150 ? Math.log(size + Math.sqrt(size * size + 1)) : Math.asinh(size);
    return table(x < 0 ? -y : y);
  };
}
