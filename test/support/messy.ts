import { transpose } from "../../src/cells/cell";

const isDate = (cell) => typeof cell === "string" && /^\d{4}-\d\d-\d\d$/.test(cell);
const cells = (change) => (range) => range.map((row) => row.map(change));
const numbers = (change) => cells((cell) => (typeof cell === "number" ? change(cell) : cell));
const dates = (change) => cells((cell) => (isDate(cell) ? change(cell, ...cell.split("-")) : cell));
const blankRows = (range, count, blank) =>
  Array.from({ length: count }, () => range[0].map(() => blank));
const written = (locale) =>
  numbers((x) => x.toLocaleString(locale, { minimumFractionDigits: 4, maximumFractionDigits: 20 }));

function withBlanks(blank) {
  const titled = (range) => [
    range[0].map((_, j) => (j ? blank : "My data")),
    ...blankRows(range, 1, blank),
    ...range,
  ];
  const framed = (range) => range.map((row) => [blank, row[0], blank, ...row.slice(1), blank]);
  const tailed = (range) => [...range, ...blankRows(range, 40, blank)];
  const holed = (range) => range.toSpliced(3, 0, ...blankRows(range, 1, blank));
  const as = `as ${JSON.stringify(blank)}`;
  return {
    [`title rows, blanks ${as}`]: titled,
    [`empty columns, blanks ${as}`]: framed,
    [`a tail of blanks ${as}`]: tailed,
    [`an empty row, blanks ${as}`]: holed,
    [`all of these, blanks ${as}`]: (range) => framed(titled(tailed(holed(range)))),
  };
}

/** Ways in which people's ranges differ from a clean table with a header, without changing its meaning. */
export const MESSY_FORMS: Record<string, (range: any[][]) => any[][]> = {
  ...withBlanks(null),
  ...withBlanks(""),
  ...withBlanks(0),
  "in rows": transpose,
  "numbers as text": numbers((x) => ` ${x} `),
  "thousands separators": written("en-US"),
  "decimal commas": written("de-DE"),
  "upper-case headers": ([header, ...rows]) => [
    header.map((name) => ` ${name.toUpperCase()}`),
    ...rows,
  ],
  "rows reversed": ([header, ...rows]) => [header, ...rows.toReversed()],
  "serial dates": dates((iso) => Date.parse(iso) / 86_400_000 + 25_569),
  "dates as 19970103": dates((_, y, m, d) => Number(y + m + d)),
  "day-first dates": dates((_, y, m, d) => `${d}/${m}/${y}`),
  "month-first dates": dates((_, y, m, d) => `${Number(m)}/${Number(d)}/${y}`),
};
