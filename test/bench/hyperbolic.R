# A normal inverse Gaussian fit and 200 of its quantiles, by fBasics.
suppressMessages(library(fBasics))
x <- scan(commandArgs(trailingOnly = TRUE)[1], quiet = TRUE)
seconds <- function(job) median(replicate(3, system.time(job())[["elapsed"]]))
fit <- seconds(function() found <<- nigFit(x, doplot = FALSE, trace = FALSE))
p <- found@fit$estimate
quantiles <- seconds(function() qgh((1:200) / 201, 1.5, -0.4, 1.3, 0.3, lambda = 0.7))
likelihood <- sum(log(dnig(x, p[[1]], p[[2]], p[[3]], p[[4]])))
cat(sprintf('{"fit": %f, "quantiles": %f, "likelihood": %.8f}', fit, quantiles, likelihood))
