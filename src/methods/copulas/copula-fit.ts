import { listed } from "../../cells/cell";
import { aic, isElliptical } from "../../models/copulas/copula";
import { rowsOf, sampleTaus } from "../../models/copulas/empirical";
import { drawScores } from "../../models/copulas/goodness";
import { dfIsOnBound } from "../../models/copulas/standard-errors";
import { normalCdf } from "../../numerics/normal";
import { Random } from "../../numerics/random";
import { defineMethod } from "../define";
import { rounded, weekday } from "../example-data";
import type { Plot } from "../plot";
import { ABOUT_COPULAS, FAMILIES_HELP } from "./about";
import { lawTitle, MOST_PLOTTED, scatterPlot, surfacePlot } from "./copula-plots";
import { ifLikely } from "./family-option";
import { readJointSample, type JointSample } from "./fit-data";
import { fitTables } from "./fit-tables";
import { fitOptions, fitSample, scoresOf, type CopulaFit } from "./fitting";
import { lawValues, strengthOf } from "./law-options";

function warnings({ law, sample, fellBack }: CopulaFit): string[] {
  const found: string[] = [];
  if (fellBack)
    found.push(`The ${law.family} likelihood has no maximum here, so theta is from least squares.`);
  if (!isElliptical(law) && law.onBoundary) {
    found.push(
      `The ${law.family} fit is on the boundary of its family, which does not suit this dependence. Try a rotation or "family=best".`,
    );
  }
  if (law.family === "t" && dfIsOnBound(law.df)) {
    const effect = law.df > 2 ? "upper bound, so it is Gaussian in effect" : "lower bound";
    found.push(`The t copula's degrees of freedom are on their ${effect}.`);
  }
  const tied = sample.names.filter(
    (_, j) => new Set(sample.columns[j]).size < 0.75 * sample.columns[j].length,
  );
  if (tied.length)
    found.push(`Many values are tied, but these copulas are for continuous ones: ${listed(tied)}.`);
  return found;
}

function movingPlots({ windows, sample: { dates }, law, dimension }: CopulaFit): Plot[] {
  if (!windows?.some(({ measures }) => measures)) return [];
  const x = windows.map(({ last }) => (dates ? dates[last] : last + 1));
  const name = isElliptical(law) ? "correlation" : "theta";
  const whole = strengthOf({ law, dimension });
  return [
    {
      title: "The parameter over a moving window",
      x: dates ? { title: "end of the window", dates: true } : { title: "last observation" },
      y: { title: name },
      traces: [
        {
          name: "in the window",
          style: "line",
          x,
          y: windows.map((at) => at.measures?.[0] ?? NaN),
        },
        { name: "in all the data", style: "dashed", x: [x[0], x[x.length - 1]], y: [whole, whole] },
      ],
    },
  ];
}

export const copulaFit = defineMethod({
  ...ABOUT_COPULAS,
  name: "COPULA_FIT",
  title: "Fit a copula",
  keywords: `${ABOUT_COPULAS.keywords} estimate aic goodness of fit test rolling time varying`,
  details: [
    "Fits the dependence between the columns apart from their own laws, by default by maximum likelihood on their ranks. Without a family, it tries them all in every rotation and takes the lowest AIC.",
    FAMILIES_HELP,
    "Numbers 2, 7 and 8 put mass on a curve and have no likelihood. They are fitted by least squares or Kendall's tau, and are not in the ranking.",
    'Standard errors allow for the estimated margins. Like the test in "output=goodness_of_fit", they take the rows as independent, so filter returns whose volatility clusters first, as with the residuals of GARCH_FIT.',
  ],
  literature: [
    ...ABOUT_COPULAS.literature,
    "Giacomini and Härdle (2005), Value-at-Risk Calculations with Time Varying Copulae.",
    "Genest, Ghoudi and Rivest (1995), A Semiparametric Estimation Procedure of Dependence Parameters in Multivariate Families of Distributions.",
    "Genest and Rémillard (2008), Validity of the Parametric Bootstrap for Goodness-of-Fit Testing in Semiparametric Models.",
  ],
  options: fitOptions,
  inputs: {
    data: { read: readJointSample, describe: ({ description }: JointSample) => description },
  },
  arguments: ["data", "family"],
  maxCells: 500_000,
  compute: ({ data }, settings, job) => fitSample(data, settings, job),

  plain: "parameters",
  numberedParameters: /^rho_\d+_\d+$/,
  headline: {
    family: "Family",
    tau: "Kendall's tau",
    lower_tail: "Lower tail",
    upper_tail: "Upper tail",
  },
  tables: fitTables,
  values: {
    ...lawValues,
    rho: {
      help: "The correlation of a gaussian or t copula of two variables.",
      value: ({ law, dimension }) =>
        isElliptical(law) && dimension === 2 ? law.correlation[1] : undefined,
    },
    sample_tau: {
      help: "Kendall's tau-b in the data; of several pairs, the mean.",
      value: ({ sample }) => sampleTaus(rowsOf(sample.columns)).overall.tau,
    },
    log_likelihood: {
      help: "Of the copula at the estimate, given the margins.",
      value: ({ law }) => ifLikely(law.logLikelihood),
    },
    aic: { help: "Akaike's criterion for the copula.", value: ({ law }) => ifLikely(aic(law)) },
    method: { help: "The method that was used.", value: ({ plan }) => plan.method },
    observations: { help: "The rows used.", value: ({ sample }) => sample.keys.length },
    skipped: { help: "The rows left out for a gap.", value: ({ sample }) => sample.skipped },
  },
  warnings,
  plots(fit, { seed }) {
    const { law, dimension, sample, plan } = fit;
    const { names, columns } = sample;
    const uniform = (rows: Float64Array[]): Float64Array[] => rows.map((row) => row.map(normalCdf));
    const observed = scoresOf({ names, columns: columns.slice(0, 2) }, plan.margins);
    const count = Math.min(observed.length, MOST_PLOTTED);
    const drawn = drawScores(law, dimension, count, new Random(seed));
    return [
      ...movingPlots(fit),
      scatterPlot("The data with uniform margins", uniform(observed), names),
      scatterPlot(`Draws of the fitted ${lawTitle(law)}`, uniform(drawn), names),
      surfacePlot(law, "pdf", names),
    ];
  },

  report: { tables: ["dependence", "correlation", "ranking", "moving"] },
  example: {
    note: "Simulated daily returns of two assets that fall together more than they rise together.",
    arguments: () => ({
      data: [
        ["date", "Equity", "Energy"],
        ...drawScores({ family: "clayton", rotation: 0, theta: 2 }, 2, 200, new Random(3)).map(
          ([equity, energy], day) => [
            weekday(day),
            rounded(0.009 * equity, 5),
            rounded(0.014 * energy, 5),
          ],
        ),
      ],
      family: "clayton",
    }),
  },
});
