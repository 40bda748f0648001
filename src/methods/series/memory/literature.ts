export const TRADING_CHAPTER =
  "Blaskowitz and Schmidt (2002), Long Memory Effects Trading Strategy, in Applied Quantitative Finance.";

export const FACTOR_PAPER =
  "Härdle and Mungo, Long Memory Persistence in the Factor of Implied Volatility Dynamics.";
