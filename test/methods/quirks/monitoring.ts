import type { Quirks } from "../../support/quirks";
import { quirks as adaptive } from "./adaptive";

export const quirks: Record<string, Quirks> = {
  // Its result is a path too.
  CONTROL_CHART: { compare: adaptive.VOL_ADAPTIVE.compare },
};
