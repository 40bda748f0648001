import type { Checked } from "../../../models/series/deconvolution/garch";
import type { Plot, Trace } from "../../plot";
import type { Deconvolved } from "./nonparametric-fits";

function impactPlot({ model, x }: Deconvolved, impact: Checked[]): Plot {
  const line = (name: string, key: keyof Checked): Trace => ({
    ...{ name, style: "line", x },
    y: impact.map((point) => point[key]),
  });
  return {
    title: "News impact, at the median volatility",
    x: { title: "last shock" },
    y: { title: "next volatility" },
    traces: [
      line("corrected estimate", "corrected"),
      line(model === "asymmetric" ? "threshold GARCH" : "GARCH", "parametric"),
      { ...line("5%", "lower"), style: "dashed", tone: "quiet" },
      { ...line("95%", "upper"), style: "dashed", tone: "quiet" },
    ],
  };
}

function functionPlot({ model, x, y, z }: Deconvolved): Plot {
  if (model === "regression") {
    return {
      title: "Regression on the value without its noise",
      x: { title: "value" },
      y: { title: "response" },
      traces: [{ name: "estimate", style: "line", x, y: z[0] }],
    };
  }
  const [title, across, along, height] =
    model === "arma"
      ? ["ARMA function", "last value", "last shock", "next mean"]
      : ["Corrected GARCH function", "last shock", "last volatility", "next volatility"];
  return {
    ...{ title, x: { title: across }, y: { title: along }, traces: [] },
    field: { style: "surface", title: height, x, y, z },
  };
}

export function nonparametricPlots(fit: Deconvolved): Plot[] {
  const { volatility, hidden } = fit;
  const density: Plot = {
    title: "Density without the noise",
    x: { title: volatility ? "log variance" : "value" },
    y: { title: "density" },
    traces: [{ name: "estimate", style: "line", x: hidden.grid, y: hidden.density }],
  };
  return [...(volatility ? [impactPlot(fit, volatility.impact)] : []), functionPlot(fit), density];
}
