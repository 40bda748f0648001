import { counted, listed, notAvailable, wrongInput } from "../../cells/cell";
import { choiceOption } from "../../cells/option";
import { ITEMS, RATIOS } from "../../models/credit/statement";
import { defineMethod } from "../define";
import { PREDICTING, SMOOTH } from "./literature";
import { readStatements, statementOptions, SYNONYMS, type Statements } from "./statements";

const options = {
  columns: choiceOption(["available", "all"], {
    help: "Only the ratios that some firm has, or always all 31, so that their places are fixed.",
    default: "available",
  }),
  ...statementOptions,
};

export const financialRatios = defineMethod({
  name: "FINANCIAL_RATIOS",
  title: "Financial ratios",
  group: "Rate companies",
  keywords: "accounting balance sheet income statement profitability leverage liquidity activity",
  details: [
    "The papers' ratios of profitability, leverage, liquidity, activity, size and growth, one row per statement. The result can go straight into QF.SVM_FIT or QF.SVM_RATE.",
    `Items are found by their headers, or by usual names for them: ${ITEMS.map((item) => (SYNONYMS[item][0].length < 7 ? `${item} (${SYNONYMS[item][0]})` : item)).join(", ")}.`,
    "Equity, total liabilities, working capital and quick assets (current assets less inventories) are derived where they are not given. So are the changes, from the same firm's statement of the year before.",
    "Expenses are positive amounts. A ratio is #N/A where an item is missing or its denominator is zero. A negative denominator is used as it is.",
  ],
  literature: [SMOOTH, PREDICTING],
  options,
  inputs: {
    statements: {
      read: readStatements,
      describe: ({ statements, items }: Statements) =>
        `${counted(statements.length, "statement")}, ${counted(items.length, "item")}`,
    },
  },
  arguments: ["statements"],
  maxCells: 3_200_000,

  compute({ statements: { statements, ...found } }, { columns }) {
    const all = Object.entries(RATIOS).map(([name, ratio]) => ({
      name,
      values: Float64Array.from(statements, (statement) =>
        statement ? ratio.value(statement) : NaN,
      ),
    }));
    const available = all.filter(({ values }) => values.some(Number.isFinite));
    if (available.length === 0) {
      throw wrongInput(
        "statements",
        `no ratio follows from ${listed(found.items)}. Add items such as total_assets and sales.`,
      );
    }
    return { ...found, rowCount: statements.length, ratios: columns === "all" ? all : available };
  },

  plain: "ratios",
  tables: {
    ratios: {
      help: "The firm and the year where the input has them, and then the ratios, in the order of the definitions.",
      header: ({ labels, years, ratios }) => [
        ...(labels ? ["firm"] : []),
        ...(years ? ["year"] : []),
        ...ratios.map(({ name }) => name),
      ],
      rows({ labels, years, ratios, rowCount }) {
        const none = notAvailable("An item is missing, or a denominator is zero.");
        return Array.from({ length: rowCount }, (_, row) => [
          ...(labels ? [labels[row]] : []),
          ...(years ? [years[row] || null] : []),
          ...ratios.map(({ values }) => (Number.isFinite(values[row]) ? values[row] : none)),
        ]);
      },
    },
    definitions: {
      help: "Every ratio, with its number in Table I of Härdle, Lee, Schäfer and Yeh.",
      columns: ["ratio", "definition", "in_paper"],
      rows: () =>
        Object.entries(RATIOS).map(([name, { formula }], j) => [
          name,
          formula,
          j < 28 ? `X${j + 1}` : null,
        ]),
    },
  },
  values: {
    statements: { help: "The rows of the input.", value: ({ rowCount }) => rowCount },
    items: { help: "The items that were found.", value: ({ items }) => items.join(" ") },
  },
  warnings: ({ ignored }) =>
    ignored.length ? [`Not known as items, and ignored: ${listed(ignored)}.`] : [],

  example: {
    note: "Made-up statements of two firms, in thousands.",
    arguments: () => ({
      statements: [
        [
          "firm",
          "year",
          "total_assets",
          "current_assets",
          "cash",
          "inventories",
          "total_liabilities",
          "current_liabilities",
          "sales",
          "ebit",
          "interest_expense",
          "net_income",
        ],
        ["Mill", 2022, 8200, 3900, 410, 1450, 5300, 2600, 11400, 690, 150, 380],
        ["Mill", 2023, 8650, 4200, 520, 1510, 5450, 2750, 12100, 760, 160, 420],
        ["Yard", 2022, 3100, 2050, 90, 980, 2700, 1900, 5200, 110, 95, 12],
        ["Yard", 2023, 2950, 1930, 35, 1120, 2790, 2080, 4600, -140, 105, -240],
      ],
    }),
  },
});
