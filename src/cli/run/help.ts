import { signatureOf } from "../../methods/call";
import { GROUPS, type Method } from "../../methods/method";
import { referenceOf, type Signature } from "../../methods/reference";
import { loadAllMethods } from "../../methods/registry";
import { siteText } from "../built-site";
import type { Flag } from "../flags";
import { flagList, page, termList, wrapped } from "../help-text";

export function runHelp(flags: Record<string, Flag>): string {
  return page(
    "Usage: qf run FUNCTION ARGUMENT… [name=value…] [FLAG…]",
    wrapped(
      'Runs any worksheet function. Arguments come in the order of the formula, and options follow as name=value. "qf run --list" names the functions, and "qf run FUNCTION --help" explains one.',
    ),
    termList("An argument is", [
      ["0.99  call  62/365", 'A value. "" leaves an argument out.'],
      ['"{0.9;1;1.1}"', "Cells, with commas within a row and semicolons between rows."],
      ["prices.csv", "A file: delimited text, or a workbook. - is standard input."],
      ["prices.csv:DAX,SMI", "Its columns, by header or number."],
      [
        "'book.xlsx:Data!A1:E900'",
        "A range. A sheet, a defined name, or Data!DAX,SMI will do too.",
      ],
    ]),
    flagList(flags),
    termList("Exit codes", [
      ["0", "Done."],
      ["1", "The input is wrong."],
      ["2", "The command is wrong."],
      ["3", "The input has no answer, as when a fit does not converge."],
      ["4", "Anything else, such as a file that cannot be written."],
    ]),
    `Examples:
  qf run BS_PRICE call 100 105 0.5 0.03 0.2
  qf run VAR_COPULA prices.csv "{DAX,1e6;SMI,-4e5}" 0.99 horizon=10
  qf run DSFM_FIT quotes.csv --out surface.xlsx
  qf run DSFM_VOL surface.xlsx "{0.9;1;1.1}" 0.25`,
  );
}

export async function functionList(): Promise<string> {
  const methods = await loadAllMethods();
  const lists = GROUPS.flatMap((group) => {
    const own = methods.filter((method) => method.group === group);
    return own.length
      ? termList(
          group,
          own.map(({ name, title }) => [name, title]),
        )
      : [];
  });
  return page(...lists);
}

export function functionHelp(method: Method): string {
  const { functions } = JSON.parse(siteText("functions.json")) as { functions: Signature[] };
  const signature = functions.find(({ id }) => id === method.name) as Signature;
  const { paragraphs, sections, literature } = referenceOf(method, signature);
  const words = signatureOf(method).replaceAll(",", "").replace("[options]", "[name=value…]");
  return page(
    `Usage: qf run ${method.name} ${words}`,
    ...paragraphs.map((text) => wrapped(text)),
    ...sections.map(({ title, terms }) =>
      termList(
        title === "Outputs" ? "Outputs (output=NAME)" : title,
        terms.map(({ name, text }) => [name, text]),
      ),
    ),
    ...literature.map((source) => wrapped(`Source: ${source}`)),
  );
}
