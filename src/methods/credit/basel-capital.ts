import { maturitySlip } from "../../cells/market-options";
import { choiceOption, numberOption, required } from "../../cells/option";
import { baselCapital, type Capital, type Exposure } from "../../models/credit/basel";
import { defineCellwise } from "../cellwise";
import { PREDICTING } from "./literature";
import { probabilitySlip } from "./probability";

function capitalOf(inputs: Exposure & { pd_floor?: number }): Capital {
  return baselCapital({ ...inputs, floor: inputs.pd_floor });
}

export const baselCapitalMethod = defineCellwise({
  name: "BASEL_CAPITAL",
  title: "Basel capital requirement",
  group: "Measure credit risk",
  keywords: "irb internal ratings based risk weight rwa regulatory corporate sme pd lgd",
  details: [
    "The capital for one unit of a corporate exposure that is not in default, under the internal ratings-based approach. Multiply by the exposure at default.",
    'The final formula is that of Basel II, for unexpected loss, with its floor of 0.03% on the default probability and without its scaling factor of 1.06. For another floor, such as the 0.05% of Basel III, add "pd_floor=0.05%".',
    "The formula of 2003 is that of the third consultative paper. It covers expected loss too, and gives Table 10.2 of Härdle, Moro and Schäfer.",
  ],
  literature: [
    "Basel Committee on Banking Supervision (2006), International Convergence of Capital Measurement and Capital Standards, paragraph 272 and Annex 5.",
    PREDICTING,
  ],
  arguments: {
    pd: required(
      numberOption({
        help: "The default probability within one year.",
        above: 0,
        below: 1,
        slip: probabilitySlip,
      }),
    ),
    lgd: numberOption({
      help: "The share of the exposure that is lost in default.",
      default: 0.45,
      above: 0,
      max: 1,
      slip: probabilitySlip,
    }),
    maturity: numberOption({
      help: "The effective maturity in years. Less than 1 counts as 1, and more than 5 as 5.",
      default: 2.5,
      above: 0,
      slip: maturitySlip,
    }),
  },
  options: {
    formula: choiceOption(["final", "2003"], { help: "Which formula.", default: "final" }),
    sales: numberOption({
      help: "Annual sales in millions of euros. Under 50 they lower the correlation; less than 5 counts as 5.",
      otherwise: "no adjustment for size",
      above: 0,
      slip: (sales) =>
        sales >= 1e6 ? `is too much for millions. Write ${sales / 1e6}.` : undefined,
    }),
    pd_floor: numberOption({
      help: "A lower default probability counts as this.",
      otherwise: "0.0003, and none in the formula of 2003",
      min: 0,
      max: 0.02,
    }),
  },
  values: {
    capital: {
      help: "The capital per unit of exposure.",
      value: (inputs) => capitalOf(inputs).capital,
    },
    risk_weight: {
      help: "12.5 times the capital.",
      value: (inputs) => 12.5 * capitalOf(inputs).capital,
    },
    correlation: {
      help: "The asset correlation.",
      value: (inputs) => capitalOf(inputs).correlation,
    },
    maturity_adjustment: {
      help: "The factor for the maturity, which is 1 for one year.",
      value: (inputs) => capitalOf(inputs).maturityAdjustment,
    },
  },
  table: "details",
  example: {
    note: "Default probabilities from high grades to low ones.",
    arguments: () => ({ pd: [0.0003, 0.001, 0.004, 0.01, 0.02, 0.05, 0.1, 0.2].map((pd) => [pd]) }),
  },
});
