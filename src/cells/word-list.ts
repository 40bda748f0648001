import { isError, textOf, wrongInput } from "./cell";
import type { Option } from "./option";

/** Several names: text with spaces between them, or a cell for each. */
export function wordsOption(help: string, otherwise: string): Option<string[] | undefined> {
  return {
    kind: "text",
    help,
    otherwise,
    takes: "names with spaces between them, and _ for a space in a name",
    fallback: undefined,
    parse(name, cells) {
      const failed = cells.find(isError);
      if (failed) throw wrongInput(name, `the cell holds ${failed.error}. Mend that cell first.`);
      const words = cells.length > 1 ? cells.map(textOf) : textOf(cells[0]).split(/,?\s+/);
      return words.map((word) => word.replaceAll("_", " "));
    },
  };
}
