import fc from "fast-check";
import { dateReadings, dateTextReadings, isoDate } from "../../src/cells/date-text";
import { numberReadings } from "../../src/cells/number-text";
import { finite, runs, textOf } from "./fuzz";

const junk = textOf(..."0123456789.,-/ :%()eT'$€−+", "Jan", "pm", "Q", "USD", "2020", "\u00a0");

test("any text is no number and no date, or has a finite reading", () => {
  const isSound = (readings) =>
    !readings ||
    (Object.values(readings).some(Number.isFinite) &&
      Object.values(readings).every((x: number) => Math.abs(x) !== Infinity));
  fc.assert(
    fc.property(junk, (text) => isSound(numberReadings(text)) && isSound(dateReadings(text))),
    runs(5000),
  );
});

test("any double survives being written as text", () => {
  fc.assert(
    fc.property(finite, (x) =>
      [String(x), x.toExponential().toUpperCase()].every(
        (text) => numberReadings(text).point === x,
      ),
    ),
    runs(500),
  );
});

const LOCALES = {
  "en-US": "point",
  "en-IN": "point",
  "de-CH": "point",
  de: "comma",
  fr: "comma",
  sv: "comma",
};
const STYLES: Intl.NumberFormatOptions[] = [
  {},
  { style: "percent" },
  { style: "currency", currency: "EUR" },
  { style: "currency", currency: "EUR", currencySign: "accounting" },
];

test.each(Object.entries(LOCALES))(
  "numbers read back as ICU writes them for %s",
  (locale, mark) => {
    const formats = STYLES.map(
      (style) => new Intl.NumberFormat(locale, { ...style, maximumFractionDigits: 4 }),
    );
    fc.assert(
      fc.property(fc.integer({ min: -1e13, max: 1e13 }), (units) =>
        formats.every(
          (format) => numberReadings(format.format(units / 1e4))?.[mark] === units / 1e4,
        ),
      ),
      runs(200),
    );
  },
);

test("a sign of any kind between digits never joins them into one number", () => {
  const digits = fc.nat(999).map(String);
  const sign = fc.constantFrom(..."$€£%-+−/():", "US$", " € ", " EUR ");
  fc.assert(
    fc.property(digits, fc.constantFrom("", ".", "e"), sign, digits, (a, mark, between, b) => {
      fc.pre(mark !== "e" || !"-+−".includes(between));
      return numberReadings(a + mark + between + b) === undefined;
    }),
    runs(500),
  );
});

/** From 1 March 1900 to 31 December 2499. */
const serial = fc.integer({ min: 61, max: 219_147 });
const DATE_FORMS = [
  ["en-US", "month_first", {}],
  ["en-GB", "day_first", {}],
  ["de", "day_first", {}],
  ["en-US", "day_first", { dateStyle: "full" }],
  ["en-GB", "month_first", { dateStyle: "medium" }],
] as const;

test("dates read back as we and ICU write them", () => {
  const formats = DATE_FORMS.map(
    ([locale, , style]) => new Intl.DateTimeFormat(locale, { ...style, timeZone: "UTC" }),
  );
  fc.assert(
    fc.property(serial, (day) => {
      const iso = isoDate(day);
      const written = DATE_FORMS.map(
        ([, order], i) => dateReadings(formats[i].format(new Date(iso)))?.[order],
      );
      const own = [iso, Number(iso.replaceAll("-", ""))].map(
        (cell) => dateReadings(cell).day_first,
      );
      expect(new Set([...written, ...own])).toEqual(new Set([day]));
    }),
    runs(300),
  );
});

test("a date with four digits for its year lies in that year, or is none", () => {
  fc.assert(
    fc.property(fc.nat(9999), (number) => {
      const year = String(number).padStart(4, "0");
      return [
        `${year}-03-04`,
        `4.3.${year}`,
        `4 Mar ${year}`,
        `Mar ${year}`,
        `${year}Q2`,
        `3/${year}`,
      ]
        .map((text) => dateTextReadings(text)?.day_first)
        .every((day) => day === undefined || isoDate(day).startsWith(year));
    }),
    runs(300),
  );
});

test("a time of day that no clock shows makes no date", () => {
  const upTo = (most) => fc.nat(most).map((number) => String(number).padStart(2, "0"));
  const half = fc.constantFrom("", " AM", " pm");
  fc.assert(
    fc.property(upTo(30), upTo(70), upTo(70), half, (hours, minutes, seconds, suffix) => {
      const time = `${hours}:${minutes}:${seconds}${suffix}`;
      // JavaScript takes seconds of 60 and more for none.
      const expected = +seconds < 60 ? Date.parse(`1 Jan 1970 ${time} UTC`) / 86_400_000 : NaN;
      const found = dateTextReadings(`1970-01-01 ${time}`)?.day_first;
      if (Number.isNaN(expected)) expect(found).toBeUndefined();
      else expect(found).toBeWithin(25_569 + expected, 1e-10);
    }),
    runs(500),
  );
});

test("any number that passes for a date can be shown as one", () => {
  fc.assert(
    fc.property(fc.oneof(finite, fc.nat(3e7)), (number) => {
      const day = dateReadings(number)?.day_first;
      return day === undefined || /^\+?\d{4,6}-\d\d-\d\d$/.test(isoDate(day));
    }),
    runs(1000),
  );
});
