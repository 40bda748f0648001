# A critical value, then run lengths, delays and three quantiles for nine shifts, by spc.
library(spc)
shifts <- c(0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4)
ewma <- function() {
  c <- xewma.crit(0.1, 500, sided = "two")
  for (mu in shifts) {
    xewma.arl(0.1, c, mu, sided = "two")
    xewma.ad(0.1, c, mu, sided = "two")
    for (p in c(0.1, 0.5, 0.9)) xewma.q(0.1, c, mu, p)
  }
}
# It has no quantiles for two sums.
cusum <- function() {
  h <- xcusum.crit(0.5, 500, sided = "two")
  for (mu in shifts) {
    xcusum.arl(0.5, h, mu, sided = "two")
    xcusum.ad(0.5, h, mu, sided = "two")
  }
}
seconds <- function(f, runs) median(replicate(runs, system.time(f())[["elapsed"]]))
cat(sprintf('{"ewma": %f, "cusum": %f}', seconds(ewma, 5), seconds(cusum, 1)))
