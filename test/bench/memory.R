# An ARFIMA(1, d, 1) fit or the GPH estimate, by fracdiff.
library(fracdiff)
given <- commandArgs(trailingOnly = TRUE)
x <- scan(given[1], quiet = TRUE)
job <- if (given[2] == "gph") function() fdGPH(x, 0.6) else function() fracdiff(x, nar = 1, nma = 1)
seconds <- replicate(3, system.time(fit <<- job())[["elapsed"]])
cat(sprintf('{"seconds": %f, "d": %.10f}', median(seconds), fit$d))
