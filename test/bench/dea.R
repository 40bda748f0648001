# Input-oriented DEA with variable returns by lpSolve: one programme per unit, every unit a column.
library(lpSolve)
arguments <- commandArgs(trailingOnly = TRUE)
data <- t(as.matrix(read.csv(arguments[1], header = FALSE)))
is_input <- seq_len(nrow(data)) <= as.integer(arguments[2])
units <- ncol(data)
rows <- cbind(0, rbind(data, 1))
senses <- c(ifelse(is_input, "<=", ">="), "=")
cost <- c(1, rep(0, units))
scores <- numeric(units)
seconds <- system.time(for (unit in seq_len(units)) {
  rows[, 1] <- c(-data[, unit] * is_input, 0)
  scores[unit] <- lp("min", cost, rows, senses, c(data[, unit] * !is_input, 1))$objval
})[["elapsed"]]
cat(sprintf('{"seconds": %f, "scores": [%s]}', seconds, paste(sprintf("%.15g", scores), collapse = ",")))
