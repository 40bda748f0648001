/** A failure that is explained to the user. Only these two of Excel's errors can show a message. */
export class Failure extends Error {
  constructor(
    readonly code: "#VALUE!" | "#N/A",
    message: string,
  ) {
    super(message);
  }
}

/** The input is wrong. The message names the argument, what was found, and what to do. */
export class InputError extends Failure {
  constructor(message: string) {
    super("#VALUE!", message);
  }
}

/** The input is well formed but has no answer, as when a fit does not converge. */
export class NoAnswer extends Failure {
  constructor(message: string) {
    super("#N/A", message);
  }
}

/** Excel drops the message of an ordinary error, so a fault of our own is put in words too. */
export function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  return new InputError(
    `QF failed unexpectedly: ${error instanceof Error ? error.message : String(error)}`,
  );
}
