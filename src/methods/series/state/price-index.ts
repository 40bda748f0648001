import { counted, listed, notAvailable, textOf, type Range } from "../../../cells/cell";
import { isoDate } from "../../../cells/date-text";
import { choiceOption, columnOption, numberOption, viewOption } from "../../../cells/option";
import type { Entry } from "../../../cells/result";
import type { Estimate as Belief } from "../../../models/series/state-space/belief";
import type { Dynamics } from "../../../models/series/state-space/hedonic";
import { INDEX_MODELS } from "../../../models/series/state-space/price-index";
import { jarqueBera } from "../../../models/series/state-space/residuals";
import { presentOf } from "../../../models/series/state-space/units";
import { normalCdf } from "../../../numerics/normal";
import { Random } from "../../../numerics/random";
import { mean, sum } from "../../../numerics/statistics";
import { defineMethod, type Estimate } from "../../define";
import type { Plot } from "../../plot";
import { intervalOption, intervalWidth } from "../autoregression";
import { bandTraces, quantilePlot } from "./path-plots";
import { fitPriceIndex, type IndexFit } from "./price-index-fit";
import { periodLabel, periodPlace } from "./sale-periods";
import { readSales, salesOptions, type Houses } from "./sales";

const UNUSED = notAvailable(
  "This row lacks its date or a characteristic, or no sold house shares its category.",
);

const points = (logChange: number): number => 100 * Math.exp(logChange);

const labelOf = ({ first, houses }: IndexFit, t: number): Entry =>
  periodLabel(first + t, houses.calendar.unit);

function bounds({ mean, variance }: Belief, level: number): number[] {
  return [0, -1, 1].map((side) => mean + side * intervalWidth(level) * Math.sqrt(variance));
}

function parameter(name: keyof Dynamics, help: string): Estimate<IndexFit> {
  return {
    help,
    estimate: ({ dynamics, errors }) => (name in errors ? dynamics[name] : undefined),
    error: ({ errors }) => errors[name] || undefined,
  };
}

function largestRoot({ phi1, phi2 }: Dynamics): number {
  const discriminant = phi1 ** 2 + 4 * phi2;
  return discriminant < 0 ? Math.sqrt(-phi2) : (Math.abs(phi1) + Math.sqrt(discriminant)) / 2;
}

/** Whether the variance of the index's shocks is under twice its standard error. */
function isRough({ dynamics, errors }: Pick<IndexFit, "dynamics" | "errors">): boolean {
  const moves = dynamics.indexVariance > 0 || "slopeVariance" in errors;
  return moves && !(dynamics.indexVariance > 2 * (errors.indexVariance ?? NaN));
}

function plotsOf(fit: IndexFit, level: number, horizon: number): Plot[] {
  const { counts, first, index, dummyIndex } = fit;
  const { unit } = fit.houses.calendar;
  const count = counts.length;
  const all = index.slice(0, count + horizon);
  const x = Float64Array.from(all, (_, t) => periodPlace(first + t, unit));
  const means = Float64Array.from(all, (estimate) => estimate.mean);
  const errors = Float64Array.from(all, ({ variance }) => Math.sqrt(variance));
  const [past, y] = [x.slice(0, count), means.map(points)];
  const axis = unit === "period" ? { title: "period" } : { title: "year", dates: true };
  // Serial dates, since an axis of numbers would write a year as 2,010.
  const dated = (places: Float64Array): Float64Array =>
    unit === "period" ? places : places.map((year) => (year - 1900) * 365.2425 + 2);
  // The dummies share the error of their base period, so they are drawn about the index.
  const shift = mean(presentOf(past.map((_, t) => means[t] - dummyIndex[t])));
  const dummies = past.map((_, t) => points(dummyIndex[t] + shift));
  return [
    {
      title: `Price index, ${textOf(labelOf(fit, fit.base) ?? null)} = 100`,
      x: axis,
      y: { title: "index" },
      traces: [
        ...(Number.isNaN(shift)
          ? []
          : [{ name: "dummies", style: "points" as const, x: dated(past), y: dummies }]),
        ...bandTraces(dated(x), means, errors, level, points),
        { name: "index", style: "line", tone: "first", x: dated(past), y: y.slice(0, count) },
        {
          name: "forecast",
          style: "dashed",
          tone: "second",
          x: dated(x.slice(count - 1)),
          y: y.slice(count - 1),
        },
      ],
    },
    {
      title: "Mean price, without regard to quality",
      x: axis,
      y: { title: "price" },
      traces: [{ name: "mean price", style: "line", x: dated(past), y: fit.meanPrices }],
    },
    ...quantilePlot(fit.residuals),
  ];
}

function exampleSales(): Range {
  const random = new Random(2);
  const rows: Range = [["date", "price", "lot", "floor", "age"]];
  for (let quarter = 0, [index, before] = [0, 0]; quarter < 48; quarter++) {
    [index, before] = [1.2 * index - 0.2 * before + 0.04 * random.normal(), index];
    for (let sale = 4 + 12 * random.uniform(); sale > 0; sale--) {
      const size = random.normal();
      const lot = Math.round(600 * Math.exp(0.2 * size + 0.3 * random.normal()));
      const [floor, age] = [
        Math.round(140 * Math.exp(0.3 * size)),
        Math.ceil(70 * random.uniform()),
      ];
      const quality = 0.27 * Math.log(lot) + 0.47 * Math.log(floor) - 0.006 * age;
      const price = 1000 * Math.round(Math.exp(2 + index + quality + 0.12 * random.normal()));
      rows.push([isoDate(40_910 + 91.3 * quarter + 86 * random.uniform()), price, lot, floor, age]);
    }
  }
  return rows;
}

export const priceIndex = defineMethod({
  name: "PRICE_INDEX",
  title: "Hedonic price index",
  group: "Model a time series",
  keywords:
    "house real estate property transactions quality adjusted valuation appraisal art kalman state space",
  details: [
    "An index of prices for goods that all differ, such as houses. The log price of a sale is a component common to its period, plus the worth of its characteristics, plus noise. The component follows its own past, so a period with few sales or none borrows from its neighbours.",
    'Give one row per sale, with a date, a price and any characteristics. A column of text is a category. A row without a price is not a sale, but "output=values" values it.',
    "The index is smoothed, so new sales revise its last periods. Its bands take the fitted parameters as known, and so are somewhat narrow: in simulations of 1,500 sales, a 90% band covers 83%. The paper's model, ar2, has no drift: for forecasts of a market that rises steadily, compare local_trend.",
  ],
  literature: [
    "Schulz and Werwatz (2002), A Simple State Space Model of House Prices, in Applied Quantitative Finance.",
  ],
  options: {
    model: choiceOption(INDEX_MODELS, {
      help: "How the common component moves: by two lags or one, as a random walk, or as one with a wandering slope.",
      default: "ar2",
    }),
    base: {
      ...columnOption('The period whose index is 100, like "2020 Q1", or a date in it.'),
      ...{ reading: false, takes: "a period or a date", otherwise: "the first" },
    },
    horizon: numberOption({
      help: "How many periods to forecast.",
      default: 4,
      whole: true,
      min: 1,
      max: 120,
    }),
    level: viewOption({ ...intervalOption, fallback: 0.9 }),
    ...salesOptions,
  },
  inputs: { sales: { read: readSales, describe: ({ description }: Houses) => description } },
  arguments: ["sales"],
  maxCells: 3_000_000,

  compute: ({ sales }, settings, job) => fitPriceIndex(sales, settings, job),

  plain: "index",
  headline: { last_index: "Last index", sales: "Sales" },
  estimates: {
    phi_1: parameter("phi1", "The weight of the component's last value."),
    phi_2: parameter("phi2", "The weight of the one before."),
    index_variance: parameter("indexVariance", "Of the component's shocks."),
    slope_variance: parameter("slopeVariance", "Of the slope's shocks, with model=local_trend."),
    noise_variance: parameter("noiseVariance", "Of a log price about the worth of the house."),
  },
  tables: {
    index: {
      help: "The index with its band, beside that of a regression with a dummy for each period, and the plain mean price.",
      columns: ["period", "index", "lower", "upper", "sales", "dummy_index", "mean_price"],
      rows: (fit, _, { level }) =>
        fit.counts.map((count, t) => [
          labelOf(fit, t),
          ...bounds(fit.index[t], level).map(points),
          ...[count, points(fit.dummyIndex[t]), fit.meanPrices[t]],
        ]),
    },
    coefficients: {
      help: "The effect of each characteristic on the log price, beside that in the regression with dummies.",
      columns: [
        "characteristic",
        "estimate",
        "std_error",
        "t_statistic",
        "p_value",
        "dummy_estimate",
        "dummy_std_error",
      ],
      rows: ({ coefficients, dummyCoefficients, houses }) =>
        coefficients.map(({ mean, variance }, j) => {
          const t = mean / Math.sqrt(variance);
          const dummy = j ? dummyCoefficients[j - 1] : { mean: NaN, variance: NaN };
          const name = j ? houses.names[j - 1] : "constant";
          return [
            name,
            mean,
            Math.sqrt(variance),
            t,
            2 * normalCdf(-Math.abs(t)),
            dummy.mean,
            Math.sqrt(dummy.variance),
          ];
        }),
    },
    forecast: {
      help: "The index after the last sale, with its band.",
      columns: ["period", "index", "lower", "upper"],
      rows: (fit, _, { level, horizon }) =>
        fit.index
          .slice(fit.counts.length, fit.counts.length + horizon)
          .map((estimate, k) => [
            labelOf(fit, fit.counts.length + k),
            ...bounds(estimate, level).map(points),
          ]),
    },
    values: {
      help: "For each row, the median price of such a house in its period, the range in which a sale would fall, and the standardised error in forecasting its price from earlier periods.",
      columns: ["date", "value", "lower", "upper", "residual"],
      rows({ houses, values, residuals, dynamics }, _, { level }) {
        const table = houses.keys.map((key): Entry[] => [key, ...Array<Entry>(4).fill(UNUSED)]);
        houses.rows.forEach((row, n) => {
          const sale = {
            mean: values[n].mean,
            variance: values[n].variance + dynamics.noiseVariance,
          };
          table[row] = [houses.keys[row], ...bounds(sale, level).map(Math.exp), residuals[n]];
        });
        return table;
      },
    },
  },
  values: {
    last_index: {
      help: "The index in the period of the last sale.",
      value: ({ index, counts }) => points(index[counts.length - 1].mean),
    },
    base: { help: "The period whose index is 100.", value: (fit) => labelOf(fit, fit.base) },
    period: { help: "The length of a period.", value: ({ houses }) => houses.calendar.unit },
    largest_root: {
      help: "Of the component's lags. Under 1 it returns to its start, and above 1 it runs away.",
      value: ({ dynamics, errors }) => ("phi1" in errors ? largestRoot(dynamics) : undefined),
    },
    log_likelihood: {
      help: "Of the log prices, with the coefficients integrated out. It compares models with the same characteristics, except local_trend.",
      value: ({ logLikelihood }) => logLikelihood,
    },
    jarque_bera_p_value: {
      help: "Of the test that the residuals are normal. With a small one, the ranges of single prices are less sure.",
      value: ({ residuals }) => jarqueBera(presentOf(residuals)).p,
    },
    sales: { help: "The sales used.", value: ({ counts }) => sum(counts) },
    periods: { help: "From the first sale to the last.", value: ({ counts }) => counts.length },
    empty_periods: {
      help: "Those without a sale.",
      value: ({ counts }) => counts.filter((count) => !count).length,
    },
    skipped: { help: "The rows left out for a gap.", value: ({ houses }) => houses.skipped },
  },
  warnings({ houses, dynamics, errors, residuals, counts }) {
    const outliers = residuals.filter((residual) => Math.abs(residual) > 6).length;
    const prices = presentOf(houses.logPrices);
    return [
      houses.unused.length > 0 && `Taken for labels, and not used: ${listed(houses.unused)}.`,
      dynamics.indexVariance === 0 &&
        !("slopeVariance" in errors) &&
        "The sales show no common movement, so the index is flat and has no band.",
      isRough({ dynamics, errors }) &&
        "The sales say little about how much the index moves, so its bands are too narrow.",
      dynamics.indexVariance > 0 &&
        largestRoot(dynamics) > 1.02 &&
        "The component's lags are explosive, so trust no forecast. Try model=local_trend.",
      counts.filter(Boolean).length < counts.length / 2 &&
        'Most periods have no sale. Check the dates, or use a longer "period".',
      outliers > 0 &&
        `${counted(outliers, "price")} lie${outliers > 1 ? "" : "s"} over 6 standard deviations from the forecast; "output=values" shows which.`,
      prices.every((price) => price > 1.6 && price < 3) &&
        'All prices lie from 5 to 20. If they are logarithms, add "data=log_prices".',
    ].filter((warning) => warning !== false);
  },
  plots: (fit, { level, horizon }) => plotsOf(fit, level, horizon),

  report: { tables: ["parameters", "coefficients", "forecast"] },
  example: {
    note: "Simulated sales of houses over twelve years, with the areas of lot and floor, and the age.",
    arguments: () => ({ sales: exampleSales() }),
    options: "log_columns=lot floor",
  },
});
