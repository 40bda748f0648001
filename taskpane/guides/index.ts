import { lazy, type ComponentType } from "react";
import type { Entry } from "../catalogue";

/** Methods that have a guided dialog beside the one made from their declaration. Each is a `lazy`. */
export const GUIDES: Record<string, ComponentType<{ entry: Entry }> | undefined> = {
  DEA: lazy(() => import("./efficiency/EfficiencyGuide")),
  FDH: lazy(() => import("./efficiency/EfficiencyGuide")),
  VAR_BACKTEST: lazy(() => import("./risk/BacktestGuide")),
  SVM_FIT: lazy(() => import("./credit/RatingGuide")),
  DSFM_FIT: lazy(() => import("./surfaces/SurfaceGuide")),
};
