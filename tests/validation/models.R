# Prints kppm's intensity of clusters, their size and their scale. Arguments: points as CSV, the square's side, the
# greatest distance, and the model.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
points <- read.csv(arguments[1])
X <- ppp(points[[1]], points[[2]], square(as.numeric(arguments[2])))
reach <- as.numeric(arguments[3])
fit <- kppm(X ~ 1, arguments[4], rmax = reach, statargs = list(r = seq(0, reach, length.out = 513), correction = "isotropic"))
cat(fit$clustpar[["kappa"]], fit$mu, fit$clustpar[["scale"]], "\n")
