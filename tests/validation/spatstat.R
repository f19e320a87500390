# Prints spatstat's version, then a named line of values for each estimate. Arguments: points and boundary, as CSV.
suppressMessages(library(spatstat))
files <- commandArgs(trailingOnly = TRUE)
nests <- read.csv(files[1])
ring <- read.csv(files[2])
X <- ppp(nests$x, nests$y, owin(poly = list(x = ring$x, y = ring$y)), checkdup = FALSE)
typed <- X %mark% factor(nests$group)
r <- seq(0, 1000, by = 2)
bw <- 40 / sqrt(5)
say <- function(name, values) cat(name, sprintf("%.17g", values), "\n")
both_ways <- function(f, ...) {
  (f(typed, "major", "minor", r = r, correction = "isotropic", ...)$iso +
     f(typed, "minor", "major", r = r, correction = "isotropic", ...)$iso)[-1] / 2
}

cat(format(packageVersion("spatstat")), "\n", sep = "")
K <- Kest(X, r = r, correction = c("isotropic", "translate"))
say("Kest_iso", K$iso[-1])
say("Kest_trans", K$trans[-1])
g <- pcf(X, r = r, bw = bw, correction = c("isotropic", "translate"))
say("pcf_iso", g$iso[-1])
say("pcf_trans", g$trans[-1])
say("Kinhom", Kinhom(X, nests$trend, r = r, correction = "isotropic")$iso[-1])
say("Kinhom_own", Kinhom(X, sigma = 1200, r = r, correction = "isotropic")$iso[-1])
say("pcfinhom", pcfinhom(X, nests$trend, r = r, bw = bw, correction = "isotropic")$iso[-1])
say("Kcross", both_ways(Kcross))
say("pcfcross", both_ways(pcfcross, bw = bw))
say("density", density(X, sigma = 200, at = "points", leaveoneout = FALSE))
say("bw", bw.diggle(X))
