"""Diggle (1985)."""

import itertools
import math

import numpy as np
from support import Result
from trials import analyse, in_memory, over_seeds, rate, simulated, spread, table

MODELS = list(itertools.product((0.025, 0.05, 0.1), (10, 20, 40)))
LENGTHS = (1, 2.5, 5)
# Table 1, in thousandths, by model: t_opt, then the mean and s.d. of t0 over 25 runs at each length.
PRINTED = dict(
    zip(
        MODELS,
        [
            (24, (25, 9), (28, 7), (27, 6)),
            (30, (33, 9), (35, 8), (33, 5)),
            (36, (46, 22), (42, 9), (38, 9)),
            (50, (50, 20), (58, 23), (59, 15)),
            (61, (76, 42), (64, 24), (59, 16)),
            (74, (101, 52), (78, 25), (83, 22)),
            (103, (120, 45), (95, 38), (114, 34)),
            (122, (130, 54), (124, 42), (126, 37)),
            (148, (146, 47), (145, 48), (156, 30)),
        ],
    )
)


def cox(seed, sigma, rho, mu, length):
    return simulated("cox", seed, length=length, parent_intensity=rho, cluster_size=mu / rho, sigma=sigma)


def chosen_radius(seed, sigma, rho, length):
    seed += 1000 * (len(LENGTHS) * MODELS.index((sigma, rho)) + LENGTHS.index(length))
    return analyse("transect", cox(seed, sigma, rho, 200, length), "summary", length=length, max_distance=0.25)["t0"][0]


def cell(sigma, rho, length, runs):
    """Our mean and s.d., and the difference from the paper's mean with its standard error."""
    radii = over_seeds(chosen_radius, runs, sigma, rho, length)
    printed = PRINTED[sigma, rho][1 + LENGTHS.index(length)][0] / 1000
    return radii.mean(), radii.std(ddof=1), radii.mean() - printed, radii.std(ddof=1) * math.sqrt(1 / 25 + 1 / runs)


def best_radius(sigma, rho):
    """The minimiser of the paper's theorem, with K(t) = 2t + erf(t / 2 sigma) / rho."""

    def error(t):
        z = t / sigma
        integral = 2 * t * math.erf(z) + 2 * sigma / math.sqrt(math.pi) * math.expm1(-z * z)
        return (1 / 200 - 2 * math.erf(z / 2) / rho) / (2 * t) + integral / rho / (2 * t) ** 2

    return min(np.arange(0.01, 0.25, 1e-4), key=error)


def k_at_five(seed):
    rows = analyse(
        "transect", simulated("poisson", seed, length=168, count=246), "kfunction", length=168, max_distance=5
    )
    return rows["k"][-1], rows["sd_poisson"][-1]


def has_second_minimum(seed, means):
    parts = [
        Result(cox(4 * seed + k, 0.025, 20, mu, 2 / len(means)))["points"]["distance"] + 2 * k / len(means)
        for k, mu in enumerate(means)
    ]
    return 2 in analyse("transect", in_memory(distance=np.concatenate(parts)), "criterion", length=2, scales=2)["scale"]


def section(runs=400):
    rows, scores = [], []
    for (sigma, rho), (index, length) in itertools.product(MODELS, enumerate(LENGTHS)):
        mean, sd, difference, error = cell(sigma, rho, length, runs)
        scores.append(difference / error)
        printed = "{:.3f} ({:.3f})".format(*np.array(PRINTED[sigma, rho][1 + index]) / 1000)
        rows.append([sigma, rho, length, printed, f"{mean:.3f} ({sd:.3f})", f"{difference:+.3f} ± {error:.3f}"])
    optima = [
        [sigma, rho, f"{PRINTED[sigma, rho][0] / 1000:.3f}", f"{best_radius(sigma, rho):.4f}"] for sigma, rho in MODELS
    ]
    k = over_seeds(k_at_five, 4000)
    sd, error = spread(k[:, 0])
    second = [rate(over_seeds(has_second_minimum, 200, means)) for means in ((300, 700, 300, 700), (500,))]
    return f"""## Diggle (1985)

### Table 1: the chosen radius

The mean (and standard deviation) of t₀ for a linear Cox process with μ = 200, searched up to t = 0.25. The paper has 25
runs a cell and we have {runs}. Of the 27 means, {np.sum(np.abs(scores) <= 2)} are within two standard errors of the
paper's, and the worst is {np.abs(scores).max():.1f} away. On average ours differ by {np.mean(scores):+.1f} standard
errors.

{table(["σ", "ρ", "T", "Paper", "Stipple", "Difference of means"], rows)}

**The table's t_opt rows are not reproduced.** They lie below the minimisers of the paper's own theorem. Equation (2.1)
is also misprinted: its integral lacks a factor 2.

{table(["σ", "ρ", "t_opt in the paper", "Minimiser of the theorem"], optima)}

### The standard deviation of K

For 246 random events in 168 m, at t = 5 m. The paper's colliery data could not be found, so the rest of its section 4
is not reproduced.

{table(["Paper", "Stipple's `sd_poisson`", f"{len(k)} simulations"],
       [["0.24", f"{k[0, 1]:.3f}", f"{sd:.3f} ± {error:.3f}"]])}

### How often a second minimum appears

The paper reads a second minimum of the criterion as a second scale of variation. With `--scales 2`, over 200 seeds
each (ρ = 20, σ = 0.025, T = 2):

{table(["Pattern", "A second minimum"], [["Section 3.2: four stretches, μ = 300, 700, 300, 700", second[0]],
                                         ["One scale, μ = 500", second[1]]])}

**That reading is not supported.** A second minimum is often absent where there are two scales, and often present where
there is one. Stipple offers it as another view, never as a finding.
"""
