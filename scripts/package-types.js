const comment = (text) => `/** ${text.replaceAll("*/", "* /")} */`;

function signature({ id, description, parameters }) {
  const list = parameters.map(({ name, optional }) =>
    optional ? `${name}?: Argument | null` : `${name}: Argument`,
  );
  return `  ${comment(description)}\n  ${id}: [${list.join(", ")}];`;
}

/** The text of the package's index.d.ts, from the entries of functions.json. */
function packageTypes(functions) {
  return `/** A cell that failed inside a result. */
export interface CellError {
  error: string;
  message?: string;
}

export type Value = number | string | boolean | CellError;

/** Null is a blank. */
export type Cell = Value | Date | null;

/** A value, rows of cells, or a flat list for a column. */
export type Argument = Value | Date | readonly Cell[] | readonly (readonly Cell[])[];

/** The arguments of each function. */
export interface Functions {
${functions.map(signature).join("\n")}
}

export type FunctionName = keyof Functions;

/**
 * Runs a worksheet function, and returns rows of cells. Null leaves an argument out. A failed call
 * rejects with the cell's message, and with its error, "#VALUE!" or "#N/A", as \`code\`.
 */
export function evaluate<Name extends FunctionName>(
  name: Name,
  ...args: Functions[Name]
): Promise<Value[][]>;
`;
}

module.exports = { packageTypes };
