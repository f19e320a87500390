# Prints a named line of values for each estimate. Arguments: the events and the straight streets, as CSV.
suppressMessages(library(spatstat))
files <- commandArgs(trailingOnly = TRUE)
events <- read.csv(files[1])
text <- read.csv(files[2])$wkt
ends <- matrix(as.numeric(unlist(regmatches(text, gregexpr("-?[0-9.]+", text)))), ncol = 2, byrow = TRUE)
keys <- paste(ends[, 1], ends[, 2])
corners <- ends[!duplicated(keys), ]
frame <- owin(range(corners[, 1]) + c(-1, 1), range(corners[, 2]) + c(-1, 1))
streets <- linnet(ppp(corners[, 1], corners[, 2], frame), edges = matrix(match(keys, unique(keys)), ncol = 2, byrow = TRUE))
X <- lpp(data.frame(x = events[[1]], y = events[[2]]), streets)
r <- seq(0, 640, by = 5)
say <- function(name, values) cat(name, sprintf("%.17g", values), "\n")

say("K", linearK(X, r = r)$est[-1])
say("g", linearpcf(X, r = r, kernel = "epanechnikov", bw = 40 / sqrt(5))$est[-1])
say("density", density(X, sigma = 60, at = "points", leaveoneout = FALSE, dx = 1, finespacing = FALSE))
