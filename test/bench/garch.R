# A GARCH(1,1) with a mean and normal errors, by fGarch.
suppressMessages(library(fGarch))
returns <- scan(commandArgs(trailingOnly = TRUE)[1], quiet = TRUE)
seconds <- replicate(6, system.time(fit <<- garchFit(~ garch(1, 1), returns, trace = FALSE))[["elapsed"]])
cat(sprintf('{"seconds": %f, "alpha": %.8f}', median(seconds[-1]), coef(fit)[["alpha1"]]))
