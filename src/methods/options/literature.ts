export const FFT_PAPER =
  "Borak, Detlefsen and Härdle, FFT-based Option Pricing, in Statistical Tools for Finance and Insurance.";
export const RISK_PAPER = "Detlefsen and Härdle, Calibration Risk for Exotic Options.";
export const DESIGN_PAPER =
  "Detlefsen and Härdle, Calibration Design of Implied Volatility Surfaces.";
export const SIMULATION_PAPER =
  "Lüssem and Schumacher (2002), Simulation based Option Pricing, in Applied Quantitative Finance.";
export const HEDGE_PAPER =
  "Fengler, Härdle and Mammen (2005), A Dynamic Semiparametric Factor Model for Implied Volatility String Dynamics, section 4.";
