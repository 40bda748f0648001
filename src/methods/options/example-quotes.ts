import type { Range } from "../../cells/cell";
import { legsOf } from "../../models/options/black-scholes";
import { modelTimeValues } from "../../models/options/fourier";
import { Random } from "../../numerics/random";
import { rounded } from "../example-data";
import { dynamicsOf } from "./parameters";

/** Prices of a Heston model at a spot of 100 and a rate of 3%, with errors of 1%. */
export function exampleQuotes(): Range {
  const random = new Random(3);
  const model = dynamicsOf({ v0: 0.04, kappa: 1.5, theta: 0.06, sigma: 0.5, rho: -0.7 });
  const rows = [0.25, 0.75, 2].flatMap((maturity) => {
    const values = modelTimeValues(model, maturity);
    return [80, 90, 100, 110, 120, 130].slice(0, maturity < 0.5 ? 4 : 6).map((strike) => {
      const type = strike < 100 ? -1 : 1;
      const legs = legsOf({ type, spot: 100, strike, maturity, rate: 0.03, dividend: 0 });
      const price =
        legs.intrinsic + legs.unit * values(legs.moneyness) * (1 + 0.01 * random.normal());
      return [maturity, strike, type === 1 ? "call" : "put", rounded(price, 3)];
    });
  });
  return [["maturity", "strike", "type", "price"], ...rows];
}
