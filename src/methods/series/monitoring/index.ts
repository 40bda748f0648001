import type { Loaders } from "../../method";

export const monitoring: Loaders = {
  CONTROL_CHART: async () => (await import("./control-chart")).controlChart,
  CONTROL_ARL: async () => (await import("./control-arl")).controlArl,
  TREND_TEST: async () => (await import("./trend-test")).trendTest,
};
