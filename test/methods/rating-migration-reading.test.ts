import { transpose } from "../../src/cells/cell";
import { MESSY_FORMS } from "../support/messy";
import { named, run } from "../support/run";

const counts = (ratings, options = "") =>
  run("RATING_MIGRATION", ratings, `output=counts; draws=99; ${options}`);
const numbersIn = ([, ...rows]: any[][]) => rows.map(([, ...row]) => row);

const YEARS = [2020, 2021, 2022];
const FIRMS = [
  ["Ash", "BBB+", "BBB+", "BBB-"],
  ["Birch", "BBB-", "BB", "D"],
  ["Cedar", "BB", "D", null],
  ["Elm", null, "BBB-", "BBB+"],
  ["Fir", "BBB+", "NR", "BB"],
  ["Oak", "BB", "BB", "BB"],
  ["Pine", "BBB+", "BBB+", "BBB+"],
];
const MATRIX = [
  ["from", "BBB+", "BBB-", "BB", "D"],
  ["BBB+", 3, 1, 0, 0],
  ["BBB-", 1, 0, 1, 0],
  ["BB", 0, 0, 2, 2],
];
const long = (time) =>
  FIRMS.flatMap(([firm, ...ratings]) =>
    ratings.flatMap((rating, t) => (rating ? [[firm, time(YEARS[t]), rating]] : [])),
  );
const moves = FIRMS.flatMap(([, ...ratings]) =>
  [0, 1].map((t) => [YEARS[t], ratings[t], ratings[t + 1]]),
).filter(([, from]) => from);
const ACTIONS = [
  ["Ash", "2020-03-02", "BBB+"],
  ["Ash", "2022-06-14", "BBB-"],
  ["Birch", "2020-07-20", "BBB-"],
  ["Birch", "2021-02-15", "BBB+"],
  ["Birch", "2021-11-30", "BB"],
  ["Birch", "2022-05-18", "SD"],
  ["Birch", "2022-08-19", "BB"],
  ["Cedar", "2020-12-31", "BB"],
  ["Cedar", "2021-01-01", "D"],
  ["Elm", "2021-04-22", "BBB-"],
  ["Elm", "2022-12-31", "BBB+"],
  ["Fir", "2020-01-15", "BBB+"],
  ["Fir", "2021-09-27", "WR"],
  ["Fir", "2022-10-13", "BB"],
  ["Oak", "2020-05-25", "BB"],
  ["Oak", "2023-02-17", "D"],
  ["Pine", "2020-08-24", "BBB+"],
];

const LAYOUTS = {
  "a matrix": MATRIX,
  "a matrix with totals and withdrawn ratings": [
    ["", "BBB+", "BBB-", "BB", "D", "NR", "Total"],
    ["BBB+", 3, 1, "-", null, 1, 5],
    ["BBB-", 1, 0, 1, 0, 0, 2],
    ["BB", 0, 0, 2, 2, 0, 4],
    ["Total", 4, 1, 3, 2, 1, 11],
  ],
  "a list of moves": [["year", "from", "to"], ...moves],
  "a list with counts": [
    ["From rating", "To rating", "count"],
    ...MATRIX.slice(1).flatMap(([from, ...row]) => row.map((n, k) => [from, MATRIX[0][k + 1], n])),
  ],
  "dated snapshots": [["issuer", "date", "rating"], ...long((year) => `${year}-12-31`)],
  "snapshots by text": [
    ["rating", "period", "id"],
    ...long((year) => `FY${year - 2000}`).map((row) => row.toReversed()),
  ],
  actions: [["obligor", "date", "rating"], ...ACTIONS],
  "a row for each firm": [["firm", ...YEARS.map((year) => `${year}-12-31`)], ...FIRMS],
};

describe.each(Object.entries(LAYOUTS))("%s", (layout, range) => {
  test("gives the counts", async () => expect(await counts(range)).toEqual(MATRIX));

  test("gives them in every messy form", async () => {
    for (const [form, change] of Object.entries(MESSY_FORMS)) {
      // Only the option tells a turned matrix from another one.
      const options = form === "in rows" && layout.startsWith("a matrix") ? "layout=rows" : "";
      expect([form, await counts(change(range), options).catch((error) => error.message)]).toEqual([
        form,
        MATRIX,
      ]);
    }
  });
});

test.each([
  ["bare numbers", numbersIn(MATRIX)],
  ["names only across", MATRIX.map((row) => row.slice(1))],
  ["other words across", MATRIX.with(0, ["", "to 1", "to 2", "to 3", "lost"])],
  ["names only down", MATRIX.slice(1)],
  ["a matrix under a note", [["Source", "own records", null, null, null], ...MATRIX]],
  ["moves without a header", moves.map((row) => row.slice(1))],
  [
    "moves between numbered grades",
    moves.map((row) =>
      row
        .slice(1)
        .map((rating) =>
          MATRIX[0].indexOf(rating as string) > 0 ? MATRIX[0].indexOf(rating as string) : null,
        ),
    ),
  ],
  ["snapshots without a header", long((year) => year)],
  ["actions without a header", ACTIONS],
  ["firms without a header", FIRMS],
  ["firms without names", FIRMS.map((row) => row.slice(1))],
  [
    "firms with a sector, newest first",
    [
      ["name", "sector", ...YEARS.toReversed()],
      ...FIRMS.map(([firm, ...ratings]) => [firm, "wood", ...ratings.reverse()]),
    ],
  ],
  ["firms under other words", [["name", "first", "second", "third"], ...FIRMS]],
])("%s", async (_, range) => expect(numbersIn(await counts(range))).toEqual(numbersIn(MATRIX)));

test("a period that is named once serves the rows below, also in a turned table", async () => {
  const twice = [
    ["phase", ...MATRIX[0]],
    ...["boom", "bust"].flatMap((name) =>
      MATRIX.slice(1).map((row, j) => [j ? null : name, ...row]),
    ),
  ];
  for (const range of [twice, transpose(twice)]) {
    const found = await named("RATING_MIGRATION", range, "output=summary");
    expect([found.observed_periods, found.observations, found.statistic, found.p_value]).toEqual([
      2, 20, 0, 1,
    ]);
  }
});

test("snapshots do not bridge a missing year, and count who was withdrawn", async () => {
  const found = await named(
    "RATING_MIGRATION",
    [["id", "year", "rating"], ...long((year) => year), ["Oak", 2024, "D"]],
    "output=summary",
  );
  expect([found.read_as, found.observations, found.withdrawn]).toEqual([
    "snapshots of ratings",
    10,
    1,
  ]);
});

test("months, start and end choose the periods", async () => {
  const { actions, "dated snapshots": snapshots } = LAYOUTS;
  expect(numbersIn(await counts(actions, "end=2023-12-31")).at(-1)).toEqual([0, 0, 4, 3]);
  expect(numbersIn(await counts(actions, "start=2022-01-01"))).toEqual([
    [1, 1, 0, 0],
    [1, 0, 0, 0],
    [0, 0, 1, 1],
  ]);
  const twoYears = [
    [1, 1, 1, 0],
    [0, 0, 0, 1],
    [0, 0, 1, 1],
  ];
  expect(numbersIn(await counts(snapshots, "months=24"))).toEqual(twoYears);
  expect(
    (await named("RATING_MIGRATION", actions, "months=3; output=summary")).observed_periods,
  ).toBe(11);
});

test.each([
  [["Baa1", "Aa3", "Caa", "Ba2", "Default", "A1"], "", "Aa3 A1 Baa1 Ba2 Caa Default"],
  [["R10", "R2", "R1", "Default"], "", "R1 R2 R10 Default"],
  [["E", "D", "A", "Default"], "", "A D E Default"],
  [["weak", "lost", "good"], "scale=good weak lost; default_rating=lost", "good weak lost"],
])("the ratings %j are put in order", async (ratings, options, order) => {
  const [header] = await counts(
    [["from", "to"], ...ratings.map((to) => [ratings[0], to])],
    options,
  );
  expect(header.slice(1).join(" ")).toBe(order);
});

test.each([
  [transpose(MATRIX), "", /starts from "D", which is not among.*layout=rows/],
  [transpose([...MATRIX, ["D", 0, 0, 0, 0]]), "", /Start and end seem swapped/],
  [[...MATRIX, MATRIX[1]], "", /row 5 starts from "BBB\+" a second time/],
  [MATRIX.with(1, ["BBB+", 3, -1, 0, 0]), "", /row 2 of "BBB-" is -1/],
  [MATRIX.with(1, ["BBB+", 3, "x", 0, 0]), "", /row 2 of "BBB-" is "x"/],
  [MATRIX.with(1, ["BBB+", 0.5, 0.2, 0, 0]), "", /row 2 adds up to 0.7/],
  [
    [
      [9, 2, 1, 0],
      [1, 7, 3, 2],
    ],
    "",
    /no square of counts/,
  ],
  [MATRIX, "months=3", /months: it has no meaning here/],
  [MATRIX, "output=tests", /two or more periods/],
  [[...LAYOUTS.actions, ["Oak", "2020-05-25", "B"]], "", /"Oak" has two ratings at 2020-05-25/],
  [[...LAYOUTS.actions, ["Oak", "2021-05-25", "BBX"]], "", /order of the ratings.*"BBX"/],
  [
    [...LAYOUTS.actions, ["Oak", "2021-05-25", { error: "#REF!" }]],
    "",
    /row 19 of "rating" is #REF!/,
  ],
  [LAYOUTS.actions, "scale=BBB+ BB", /it lacks "BBB-"/],
  [LAYOUTS["dated snapshots"], "months=6", /about 365 days apart/],
  [LAYOUTS.actions.with(0, ["who", "date", "rating"]), "", /add "id_column="/],
  [
    [
      ["rating", "obligors", "defaults"],
      ["A", 5, 6],
    ],
    "",
    /more than its obligors/,
  ],
])("bad input %# is refused", (range, options, message) =>
  expect(run("RATING_MIGRATION", range, null, options)).rejects.toThrow(message),
);
