# Prints a named line of values for each estimate. Arguments: the trees of Lansing Woods, as CSV.
suppressMessages(library(spatstat))
trees <- read.csv(commandArgs(trailingOnly = TRUE)[1])
X <- ppp(trees[[1]], trees[[2]], square(924), marks = factor(trees$species), checkdup = FALSE)
say <- function(name, values) cat(name, sprintf("%.17g", values), "\n")

r <- seq(0, 100.5, length.out = 11)
say("translation", Kcross(X, "hickory", "maple", r = r, correction = "translate")$trans[-1])
both <- Kcross(X, "hickory", "maple", r = r, correction = "isotropic")$iso + Kcross(X, "maple", "hickory", r = r, correction = "isotropic")$iso
say("ripley", both[-1] / 2)

far <- function(x, y) sqrt((x - 300)^2 + (y - 700)^2)
side <- function(x, y) factor(x < 400.25)
say("ppm", coef(ppm(unique(split(X)$maple) ~ far + side, nd = 512)))
say("glm", coef(glm(trees$species == "maple" ~ far(X$x, X$y) + side(X$x, X$y), family = binomial, control = list(epsilon = 1e-12))))
