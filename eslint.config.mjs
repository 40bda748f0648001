import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import globals from "globals";
import ts from "typescript-eslint";

const source = ["src/**/*.ts", "functions/**/*.ts", "taskpane/**/*.{ts,tsx}"];

export default ts.config(
  { ignores: ["dist", ".cache"] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: { globals: globals.node },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: source,
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname },
    },
    rules: {
      eqeqeq: "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "no-restricted-globals": ["error", "Office", "OfficeExtension", "Excel", "CustomFunctions"],
    },
  },
  {
    files: ["functions/**", "src/workbook/excel*.ts", "taskpane/index.ts"],
    rules: { "no-restricted-globals": "off" },
  },
  // Excel shows a message only for its own kind of error, which is no Error.
  { files: ["functions/call.ts"], rules: { "@typescript-eslint/only-throw-error": "off" } },
  // Excel reads these signatures, and knows only any for a range of mixed cells.
  { files: ["functions/**", "test/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
  {
    files: ["taskpane/**"],
    plugins: { "react-hooks": hooks },
    rules: { "react-hooks/rules-of-hooks": "error", "react-hooks/exhaustive-deps": "error" },
  },
);
