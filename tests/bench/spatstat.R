# Runs one job, prints the seconds that spatstat's call took, and writes its answer to answer.bin.
suppressMessages(library(spatstat))
arguments <- commandArgs(trailingOnly = TRUE)
job <- arguments[1]
if (job == "version") {
  cat("spatstat", format(packageVersion("spatstat")), "on R", format(getRversion()), "\n")
  quit()
}
if (job == "export") {
  write.csv(coords(clmfires), arguments[2], row.names = FALSE)
  write.csv(as.data.frame(vertices(Window(clmfires))), arguments[3], row.names = FALSE)
  quit()
}

points <- read.csv(arguments[2])
if (job == "linearK") {
  ends <- ppp(c(0, 1000), c(0, 0), owin(c(-1, 1001), c(-1, 1)))
  X <- lpp(data.frame(x = points$x, y = 0), linnet(ends, edges = matrix(1:2, 1)))
} else if (job %in% c("networkK", "heat")) {
  ends <- read.csv(arguments[3])
  keys <- paste(ends$x, ends$y)
  frame <- owin(range(ends$x, points$x) + c(-1, 1), range(ends$y, points$y) + c(-1, 1))
  corners <- ppp(ends$x[!duplicated(keys)], ends$y[!duplicated(keys)], frame)
  X <- lpp(points, linnet(corners, edges = matrix(match(keys, unique(keys)), ncol = 2, byrow = TRUE), warn = FALSE))
} else {
  ring <- read.csv(arguments[3])
  X <- ppp(points[[1]], points[[2]], rescue.rectangle(owin(poly = list(x = ring$x, y = ring$y))), check = FALSE)
}
curve <- function(f, column = fvnames(f, ".y")) c(f$r, f[[column]])
refitted <- function() {
  fit <- function(Y) kppm(Y ~ 1, "Thomas", rmax = 40, statargs = list(r = seq(0, 40, length.out = 129), correction = "isotropic"))
  model <- fit(X)
  lapply(simulate(model, 199, verbose = FALSE), fit)
  c(model$clustpar[["kappa"]], model$mu, model$clustpar[["scale"]])
}
adaptive <- function() {
  pilot <- density(X, 15, at = "points", leaveoneout = FALSE)
  densityAdaptiveKernel(X, 15 * pmin(sqrt(exp(mean(log(pilot))) / pilot), 5), diggle = TRUE, dimyx = 512)$v[512:1, ]
}
shuffled <- function(Y) {
  envelope(Y, markcorr, nsim = 199, simulate = expression(rlabel(Y)), correction = "none", kernel = "epanechnikov",
           bw = 0.1 / sqrt(intensity(unmark(Y))), verbose = FALSE)
}
seconds <- system.time(answer <- switch(job,
  pcf = curve(pcf(X, r = seq(0, as.numeric(arguments[5]), length.out = 513), correction = arguments[4], stoyan = 0.1 * sqrt(5))),
  Kest = curve(Kest(X, r = seq(0, 20, length.out = 257), correction = "isotropic", nlarge = Inf)),
  envelope = curve(envelope(X, pcf, nsim = 199, correction = "translate", stoyan = 0.1 * sqrt(5), verbose = FALSE), "obs"),
  density = as.vector(t(density(X, sigma = 2, kernel = arguments[4], dimyx = 2048)$v[2048:1, ])),
  networkK = linearK(X, r = seq(0, 5000, length.out = 129))$est,
  heat = density(X, sigma = 250, at = "points", leaveoneout = FALSE, finespacing = FALSE),
  kppm = refitted(),
  adaptive = as.vector(t(adaptive())),
  Jest = {
    envelope(X, Jest, nsim = 199, correction = "km", fix.n = TRUE, verbose = FALSE)
    curve(Gest(X, correction = "km"), "km")
  },
  markcorr = curve(shuffled(X %mark% points$size), "obs"),
  linearK = curve(linearK(X))
))[["elapsed"]]
writeBin(as.double(answer), "answer.bin")
cat(seconds, "\n")
