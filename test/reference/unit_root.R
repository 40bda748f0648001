# Unit-root tests in urca, on the series of series.json.
# Run: Rscript test/reference/unit_root.R > test/reference/unit_root.json
library(urca)

text <- paste(readLines("test/reference/series.json"), collapse = "")
text <- sub('"autoregression".*', "", text)
y <- matrix(as.numeric(regmatches(text, gregexpr("-?[0-9.]+", text))[[1]]), ncol = 3, byrow = TRUE)
numbers <- function(x) paste0("[", paste(format(x, digits = 15), collapse = ", "), "]")

cases <- c()
for (trend in c("constant", "linear")) for (column in 1:3) for (most in c(0, 4)) {
  linear <- trend == "linear"
  model <- if (linear) "trend" else "constant"
  # The point-optimal test chooses its own lags, which the other tests are then given.
  optimal <- ur.ers(y[, column], "P-test", model, lag.max = most)
  lags <- optimal@lag
  gls <- ur.ers(y[, column], "DF-GLS", model, lag.max = lags)
  adf <- ur.df(y[, column], if (linear) "trend" else "drift", lags = lags)
  kpss <- ur.kpss(y[, column], if (linear) "tau" else "mu", use.lag = lags)
  cases <- c(cases, sprintf(
    '{"trend": "%s", "column": %d, "lags": %d, "statistics": %s, "gls": %s, "optimal": %s}',
    trend, column - 1, lags, numbers(c(adf@teststat[1], kpss@teststat, gls@teststat, optimal@teststat)),
    numbers(gls@cval), numbers(optimal@cval)
  ))
}
cat("[", paste(cases, collapse = ",\n"), "]\n", sep = "")
