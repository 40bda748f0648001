import { counted, wrongInput, type Range } from "../../../cells/cell";
import { levelOption, seedOption } from "../../../cells/market-options";
import { choiceOption, numberOption } from "../../../cells/option";
import type { Book } from "../../../models/credit/portfolio/book";
import { riskContributions } from "../../../models/credit/portfolio/contributions";
import { lossClasses } from "../../../models/credit/portfolio/loss-classes";
import { Scenarios } from "../../../models/credit/portfolio/scenarios";
import { tailRisk } from "../../../models/risk/measures";
import { partOf } from "../../../numerics/job";
import { Random } from "../../../numerics/random";
import { sorted, standardDeviation, sum } from "../../../numerics/statistics";
import { defineMethod } from "../../define";
import { rounded } from "../../example-data";
import { describeGrid } from "../../risk/sensitivities";
import { checkDraws, drawsOption } from "../../risk/var-options";
import {
  RISK_HEADLINE,
  riskValues,
  simulatedRiskTable,
  simulationErrorValues,
} from "../../risk/var-outputs";
import { probabilitySlip } from "../probability";
import { addParts, bookPlots, bookTables, type BookRisk, type Part } from "./book-outputs";
import { dfOption } from "./copula-options";
import { SENSITIVITY } from "./literature";
import { loanOptions } from "./loan-columns";
import { readLoans, type Loans } from "./loan-input";
import { linkLoans, readCorrelation } from "./sector-correlation";

/** In defaults drawn, or the like; some minutes. */
const MOST_WORK = 1e10;

function checkWork(
  { loans, sectors, factors }: Book,
  bands: number,
  draws: number,
  level: number,
): void {
  const defaults = sum(loans.map(({ pd, count }) => pd * count));
  const economy = "root" in factors ? sectors + sectors ** 2 / 30 : sectors;
  const each = defaults + economy + (bands + loans.length * (1 - level)) / 4;
  if (each * draws <= MOST_WORK) return;
  throw wrongInput(
    "draws",
    `${counted(draws, "scenario")} are too many for this book. Add "draws=${Math.floor(MOST_WORK / each)}" or fewer.`,
  );
}

const ROUGH = 0.05;

function exampleLoans(): Range {
  const random = new Random(6);
  const pick = <T>(items: T[]): T => items[Math.floor(items.length * random.uniform())];
  const rows = Array.from({ length: 80 }, (_, i) => [
    `Loan ${i + 1}`,
    pick(["Energy", "Property", "Retail"]),
    rounded(0.012 * Math.exp(0.9 * random.normal()), 4),
    Math.round(500 * Math.exp(0.7 * random.normal())),
    pick([0.25, 0.4, 0.6]),
  ]);
  return [["loan", "sector", "pd", "exposure", "recovery"], ...rows];
}

export const creditVar = defineMethod({
  name: "CREDIT_VAR",
  title: "Credit value at risk",
  group: "Measure credit risk",
  keywords:
    "loan book portfolio loss distribution economic capital vasicek creditmetrics factor copula concentration allocation expected shortfall",
  details: [
    "The loss from defaults over the time that the default probabilities are for. A loan defaults when its borrower's assets, driven by its sector's factor and by luck of its own, fall too low. It then loses its exposure less the recovery, which is fixed.",
    "The loans need a column pd. Others that are read are exposure, recovery or lgd, sector, a name, correlation for a loan's own asset correlation, and count for a pool of like loans. Without a header, the numbers are pd, exposure and recovery.",
    'correlation is the asset correlation of two borrowers, such as 0.2: one number, a list by sector, or a matrix by sector whose diagonal holds that within each. With a number or a list all sectors move together, unless you add "factor_correlation=". A matrix with ones on its diagonal links the factors, and the loans then need their own correlation.',
    'The value at risk is the whole loss; "output=economic_capital" takes off the expected loss. Try "copula=t" too: for a book of good loans the copula can matter more than the correlation.',
  ],
  literature: [
    SENSITIVITY,
    "Tasche (2008), Capital Allocation to Business Units and Sub-Portfolios: the Euler Principle.",
  ],
  options: {
    level: levelOption,
    copula: choiceOption(["gaussian", "t"], {
      help: "What links the borrowers' assets.",
      default: "gaussian",
    }),
    df: dfOption,
    factor_correlation: numberOption({
      help: "The correlation of any two sectors' factors, where correlation is not a matrix.",
      otherwise: "1, or from the matrix",
      min: 0,
      max: 1,
      slip: probabilitySlip,
    }),
    draws: drawsOption,
    seed: seedOption,
    ...loanOptions,
  },
  inputs: {
    loans: {
      read: readLoans,
      describe: ({ rows, reading }: Loans) =>
        `${counted(sum(rows.map(({ count }) => count)), "loan")}; ${reading}`,
    },
    correlation: { read: readCorrelation, describe: describeGrid },
  },
  arguments: ["loans", "correlation", "level"],
  maxCells: 2_200_000,

  compute({ loans, correlation }, settings, job) {
    const { draws, level } = settings;
    checkDraws(draws, level);
    const linked = linkLoans(loans.rows, correlation, settings.factor_correlation);
    const book = { ...linked.book, df: settings.copula === "t" ? settings.df : Infinity };
    const scenarios = new Scenarios(book, settings.seed);
    checkWork(book, scenarios.bandCount, draws, level[0]);
    const totals = scenarios.lossesOf(draws, partOf(job, 0, 0.8));
    const ascending = sorted(totals);
    const risks = level.map((one) => tailRisk(ascending, one));
    const split = riskContributions(
      book,
      scenarios,
      { totals, ascending },
      risks[0],
      partOf(job, 0.8, 1),
    );

    const rows: BookRisk["rows"] = new Array<undefined>(loans.rowCount).fill(undefined);
    const bySector = linked.sectors.map((): Part[] => []);
    loans.rows.forEach(({ row, name, sector, exposure }, i) => {
      const { pd, loss, count } = book.loans[i];
      const part = {
        name: name || String(row + 1),
        sector,
        loans: count,
        exposure: count * exposure,
        expectedLoss: count * pd * loss,
        shortfall: split.shortfall[i],
        valueAtRisk: split.valueAtRisk[i],
        error: split.shortfallError[i],
      };
      bySector[book.loans[i].sector].push((rows[row] = part));
    });
    const sectors = bySector.map((parts, s) => addParts(linked.sectors[s] || "all", parts));
    const [first] = scenarios.losses;
    const unit = scenarios.losses.every((loss) => loss === first) ? first : undefined;
    return {
      ...{ risks, rows, sectors, total: addParts("all", sectors) },
      classes: lossClasses(ascending, 1.25 * risks[0].shortfall, unit),
      deviation: standardDeviation(ascending),
      warnings: [...loans.warnings, ...linked.warnings],
    };
  },

  plain: "var",
  headline: { ...RISK_HEADLINE, expected_loss: "Expected loss" },
  values: {
    ...riskValues,
    expected_loss: {
      help: "The mean loss, without simulation.",
      value: ({ total }) => total.expectedLoss,
    },
    economic_capital: {
      help: "The value at risk less the expected loss.",
      value: ({ risks, total }) => risks.map((risk) => risk.valueAtRisk - total.expectedLoss),
    },
    std_dev: {
      help: "The standard deviation of the simulated loss.",
      value: (fit) => fit.deviation,
    },
    ...simulationErrorValues,
    exposure: { help: "Of the whole book.", value: ({ total }) => total.exposure },
    loans: { help: "The loans in the book.", value: ({ total }) => total.loans },
  },
  tables: { risk: simulatedRiskTable, ...bookTables },
  warnings: ({ warnings, risks, total }) => [
    ...warnings,
    ...(risks.some(
      (r) => r.valueAtRiskError > ROUGH * r.valueAtRisk || r.shortfallError > ROUGH * r.shortfall,
    )
      ? [`The Monte Carlo error is over ${100 * ROUGH}%. Raise draws.`]
      : []),
    ...(total.expectedLoss > 0 && risks.some((risk) => risk.valueAtRisk === 0)
      ? ["Any loss is rarer than the level allows, so the value at risk is 0. Look at es."]
      : []),
  ],
  plots: bookPlots,

  report: { tables: ["risk", "sectors", "contributions"] },
  example: {
    note: "A simulated book of 80 loans in thousands, and asset correlations within and between its sectors.",
    arguments: () => ({
      loans: exampleLoans(),
      correlation: [
        ["sector", "Energy", "Property", "Retail"],
        ["Energy", 0.25, 0.1, 0.08],
        ["Property", 0.1, 0.3, 0.12],
        ["Retail", 0.08, 0.12, 0.15],
      ],
      level: 0.99,
    }),
    options: "draws=20000",
  },
});
