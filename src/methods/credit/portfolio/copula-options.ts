import { numberOption } from "../../../cells/option";

export const dfOption = numberOption({
  help: "The degrees of freedom of the t copula. Fewer make defaults come together more.",
  default: 10,
  min: 1,
  max: 1000,
  only: { copula: ["t"] },
});
