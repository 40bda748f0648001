import reference from "../reference/exotic_prices.json";
import { named, records, run, value } from "../support/run";

// The mean parameters of Detlefsen and Härdle's Exhibit 5, under absolute price and volatility errors.
const EXHIBIT = [
  ["parameter", "absolute_vol", "absolute_price"],
  ["v0", 0.08, 0.07],
  ["kappa", 1.32, 0.87],
  ["theta", 0.07, 0.07],
  ["sigma", 0.43, 0.34],
  ["rho", -0.77, -0.82],
];

test.each([
  ["up_and_out", "strike=70; barrier=160", 1.059, 1.077],
  ["down_and_out", "type=put; strike=130; barrier=40", 0.969, 0.978],
  ["cliquet", "steps=96", 1.008, 1.015],
])(
  "the calibration risk of a three-year %s is the paper's",
  async (product, terms, median, euler) => {
    const options = `${terms}; paths=16384; output=comparison`;
    const [, { ratio }] = records(
      await run("EXOTIC_PRICE", product, 100, 3, 0.03, EXHIBIT, options),
    );
    // The paper gives medians over 51 days, which rounded mean parameters can only come near.
    expect(ratio).toBeWithin(median, 0.03);
    // An independent Euler scheme on these parameters, with 40,000 paths and so an error near 0.5%.
    expect(ratio).toBeWithin(euler, 0.015);
  },
);

test("with the usual steps, the bias is under 0.3% even far from Feller's condition", async () => {
  const hard = "v0=0.04; kappa=0.5; theta=0.04; sigma=1; rho=-0.9";
  const truth = await value("HESTON_PRICE", "call", 100, 100, 1, 0.03, hard);
  const found = await value("EXOTIC_PRICE", "european", 100, 1, 0.03, hard, "paths=65536");
  expect(found).toBeRelative(truth, 0.003);
});

test.each(["sobol", "halton", "random"])(
  "the error of %s is the spread over seeds",
  async (sampling) => {
    const truth = reference.find((row) => String(row[3]).includes("geometric"))[4] as number;
    const terms = `dividend=0.01; strike=102; fixings=12; average=geometric; sampling=${sampling}`;
    let [missed, claimed] = [0, 0];
    for (let seed = 1; seed <= 40; seed++) {
      const { price, std_error } = await named(
        "EXOTIC_PRICE",
        "asian",
        100,
        1,
        0.03,
        "volatility=0.25",
        `${terms}; paths=512; seed=${seed}; output=summary`,
      );
      missed += (price - truth) ** 2;
      claimed += std_error ** 2;
    }
    // A deviation from 40 draws is good to 11%.
    expect(Math.sqrt(missed / claimed)).toBeWithin(1, 0.35);
  },
);
