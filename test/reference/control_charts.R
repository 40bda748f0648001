# Run lengths by Knoth's package spc. Run: Rscript control_charts.R > control_charts.json
library(spc)
shifts <- c(-0.25, 0, 0.5, 1, 3)
steps <- c(1, 2, 10, 50, 200)
list_of <- function(x) paste0("[", paste(sprintf("%.15g", x), collapse = ", "), "]")
case <- function(chart, options, ...) {
  parts <- sapply(list(...), list_of)
  sprintf('{"chart": "%s", "options": "%s", %s}', chart, options,
          paste0('"', names(parts), '": ', parts, collapse = ", "))
}
each <- function(f) sapply(shifts, f)
r <- 200

ewma <- function(l, c, sided, zr = 0) case(
  "ewma",
  paste0("lambda=", l, if (sided == "one") paste0("; side=upper; border=", -zr)),
  critical = c,
  arl = each(function(mu) xewma.arl(l, c, mu, zr = zr, sided = sided, r = r)),
  delay = each(function(mu) xewma.ad(l, c, mu, zr = zr, sided = sided, r = r)),
  survival = xewma.sf(l, c, 0.5, 200, zr = zr, sided = sided, r = r)[steps],
  quantiles = sapply(c(0.1, 0.5, 0.9), function(p) xewma.q(l, c, 0, p, zr = zr, sided = sided, r = r)),
  critical_370 = xewma.crit(l, 370, zr = zr, sided = sided, r = r)
)
cusum <- function(k, h) case(
  "cusum", paste0("side=upper; k=", k),
  critical = h,
  arl = each(function(mu) xcusum.arl(k, h, mu, r = r)),
  delay = each(function(mu) xcusum.ad(k, h, mu, r = r)),
  survival = xcusum.sf(k, h, 0.5, 200, r = r)[steps],
  quantiles = sapply(c(0.1, 0.5, 0.9), function(p) xcusum.q(k, h, 0, p, r = r)),
  critical_370 = xcusum.crit(k, 370, r = r)
)
crosier <- function(k, h) case(
  "crosier", paste0("k=", k),
  critical = h,
  arl = each(function(mu) xcusum.arl(k, h, mu, sided = "Crosier", r = 60)),
  delay = each(function(mu) xcusum.ad(k, h, mu, sided = "Crosier", r = 60)),
  critical_370 = xcusum.crit(k, 370, sided = "Crosier", r = 60)
)
# For the delay of two sums, spc has only a chain of pairs, with r states a side.
two <- function(k, h) case(
  "cusum", paste0("k=", k),
  critical = h,
  arl = each(function(mu) xcusum.arl(k, h, mu, sided = "two", r = r)),
  delay_20_states = each(function(mu) xcusum.ad(k, h, mu, sided = "two", r = 20)),
  critical_370 = xcusum.crit(k, 370, sided = "two", r = r)
)
cases <- c(
  ewma(0.1, 2.8, "two"), ewma(0.02, 2.2, "two"), ewma(0.75, 3, "two"),
  ewma(0.1, 2.5, "one", -4), ewma(0.3, 2.9, "one", 0),
  cusum(0.5, 4), cusum(0.1, 14), cusum(1.5, 1.5),
  crosier(0.5, 4.713), crosier(0.25, 7), two(0.5, 4), two(0.25, 8)
)
cat(sprintf('{"shifts": %s, "steps": %s, "cases": [\n%s\n]}\n', list_of(shifts), list_of(steps),
            paste(cases, collapse = ",\n")))
