import { columnOf } from "../../src/models/copulas/empirical";
import { estimateCopula, scoreRows } from "../../src/models/copulas/estimate";
import { drawScores, goodnessOfFit } from "../../src/models/copulas/goodness";
import { parametersOf, standardErrors } from "../../src/models/copulas/standard-errors";
import { unwatched } from "../../src/numerics/job";
import { Random } from "../../src/numerics/random";
import { mean, standardDeviation } from "../../src/numerics/statistics";

const lawOf = (family, theta): any =>
  family === "gaussian"
    ? { family, df: Infinity, correlation: Float64Array.of(1, theta, theta, 1) }
    : { family, theta, rotation: 0 };

function simulate(law, count, random) {
  const rows = drawScores(law, 2, count, random);
  return [0, 1].map((j) => columnOf(rows, j));
}

test.each([
  ["clayton", 2, "ml", "ranks"],
  ["gumbel", 2, "tau", "ranks"],
  ["gumbel", 2, "ml", "normal"],
  ["nelsen2", 3, "least_squares", "ranks"],
  ["gaussian", 0.6, "ml", "ranks"],
  ["gaussian", -0.6, "tau", "ranks"],
])(
  "%s at %p by %s on %s margins: the standard error is the spread of the estimates",
  (family, theta, method, margins) => {
    const plan: any = { family, rotation: 0, method, margins };
    const random = new Random(1);
    const errors = [];
    const estimates = new Float64Array(200).map((_, run) => {
      const columns = simulate(lawOf(family, theta), 300, random);
      const fit = estimateCopula(plan, scoreRows(columns, plan.margins), unwatched);
      if (run < 8) errors.push(standardErrors(plan, fit, columns, unwatched)[0]);
      return parametersOf(fit)[0];
    });
    // The spread of 200 estimates and the mean of 8 errors are each good to about 5%.
    expect(mean(errors)).toBeRelative(standardDeviation(estimates), 0.2);
    expect(mean(estimates)).toBeRelative(theta, 0.05);
  },
);

test.each([
  ["without ties", (z) => z],
  ["with values rounded to half a deviation", (z) => Math.round(2 * z)],
])("under the true family, p-values are uniform %s", (_, observe) => {
  const plan: any = { family: "gaussian", rotation: 0, method: "tau", margins: "ranks" };
  const random = new Random(2);
  const p = new Float64Array(150).map((_, seed) => {
    const columns = simulate(lawOf("gaussian", 0.5), 60, random).map((column) =>
      column.map(observe),
    );
    return goodnessOfFit(plan, columns, { replications: 19, seed }, unwatched).pValue;
  });
  // Three standard errors.
  expect(mean(p)).toBeWithin(0.525, 0.07);
  expect(p.filter((value) => value <= 0.1).length / 150).toBeWithin(0.1, 0.075);
});
