/** The command itself is wrong, as against the data that it names. */
export class UsageError extends Error {}
