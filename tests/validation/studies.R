# Prints a named line of values for each estimate. Arguments: the nests and their boundary as CSV, the pines, and the
# elevation as an ASCII grid without nodata.
suppressMessages(library(spatstat))
files <- commandArgs(trailingOnly = TRUE)
nests <- read.csv(files[1])
ring <- read.csv(files[2])
X <- ppp(nests$x, nests$y, owin(poly = list(x = ring$x, y = ring$y)), checkdup = FALSE)
say <- function(name, values) cat(name, sprintf("%.17g", values), "\n")

r <- seq(0, 200, length.out = 2001)
say("Gest", Gest(X, r = r, correction = "km")$km[seq(101, 2001, by = 100)])
say("Fest", Fest(X, r = seq(0, 200, by = 1), correction = "km", eps = 4)$km[seq(11, 201, by = 10)])
say("clarkevans", clarkevans(X, correction = "none"))
risk <- relrisk(X %mark% factor(nests$season), 300, at = "points", leaveoneout = FALSE, case = "dry", relative = TRUE, control = "rainy")
say("relrisk", risk * sum(nests$season == "rainy") / sum(nests$season == "dry"))

trees <- read.csv(files[3])
P <- ppp(trees[[1]], trees[[2]], square(200), marks = trees$dbh)
r <- seq(0, 50, length.out = 501)
smooth <- function(f) f(P, r = r, correction = "none", kernel = "epanechnikov", bw = 3 / sqrt(5))$un[seq(51, 451, by = 10)]
say("markcorr", smooth(markcorr))
say("markvario", smooth(markvario))
pilot <- density(unmark(P), 10, at = "points", leaveoneout = FALSE)
widths <- 10 * pmin(sqrt(exp(mean(log(pilot))) / pilot), 5)
map <- densityAdaptiveKernel(unmark(P), widths, ngroups = Inf, diggle = TRUE, dimyx = 200)
say("adaptive", t(map$v[200:1, ]))

cells <- read.table(files[4], skip = 5)
head <- read.table(files[4], nrows = 5)[[2]]
height <- im(as.matrix(cells)[nrow(cells):1, ], xrange = head[3] + c(0, head[1]) * head[5], yrange = head[4] + c(0, head[2]) * head[5])
say("ppm", coef(ppm(unique(X) ~ height, nd = 512)))
