# fracdiff's estimates on the first series of memory.json, and on a longer one of its own.
# Run: Rscript test/reference/memory_fracdiff.R > test/reference/memory_fracdiff.json
library(fracdiff)

text <- sub('"walk".*', "", paste(readLines("test/reference/memory.json"), collapse = ""))
x <- as.numeric(regmatches(text, gregexpr("-?[0-9.]+", text))[[1]])
numbers <- function(x) paste0("[", paste(format(x, digits = 15, trim = TRUE), collapse = ", "), "]")

gph <- fdGPH(x, 0.6)
set.seed(1)
long <- round(fracdiff.sim(1500, ar = 0.4, ma = -0.4, d = 0.25)$series, 2)
fits <- sapply(list(c(0, 1), c(1, 1)), function(order) {
  fit <- fracdiff(long, nar = order[1], nma = order[2], dtol = 1e-6)
  # fracdiff subtracts its moving-average terms.
  sprintf('{"p": %d, "q": %d, "estimates": %s}', order[1], order[2], numbers(c(fit$d, fit$ar, -fit$ma)))
})
cat(sprintf(
  '{"gph": %s, "differenced": %s, "fits": [%s], "long": %s}\n',
  numbers(c(gph$d, gph$sd.as)), numbers(tail(diffseries(x, 0.3), 3)), paste(fits, collapse = ", "), numbers(long)
))
