# Prints the pairs of nests that are close in space and time, and those expected, by surveillance.
suppressMessages(library(surveillance))
nests <- read.csv(commandArgs(TRUE)[1])
for (limits in strsplit(commandArgs(TRUE)[-1], ",")) {
  limits <- as.numeric(limits)
  test <- knox(dist(nests$day), dist(nests[c("x", "y")]), eps.t = limits[2], eps.s = limits[1], simulate.p.value = FALSE)
  cat(sprintf("%.17g", c(test$statistic, test$null.value)), "\n")
}
