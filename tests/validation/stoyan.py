"""Stoyan, Bertram and Wendrock (1993)."""

import numpy as np
from support import box
from trials import analyse, over_seeds, simulated, spread, table

SQUARE = box(10, 10)
CORE = 0.3
# Each has two points per unit area.
MODELS = {
    "Poisson": ("poisson", dict(intensity=2)),
    "Cluster": ("matern-cluster", dict(parent_intensity=0.2, cluster_size=10, radius=0.5)),
    "Hard core": ("matern-2", dict(intensity=-np.log(1 - 2 * np.pi * CORE**2) / (np.pi * CORE**2), hard_core=CORE)),
}
# Bandwidth, lower bound, empirical value, upper bound.
TABLE_1 = [(0.079, 0.608, 0.672, 0.729), (0.158, 0.551, 0.612, 0.690), (0.316, 0.506, 0.584, 0.670)]
# Whose simulations, how many, the window, the intensity, t, the empirical value, and (4.7).
TABLE_2 = [
    ("Doguwa", 100, (1, 1), 100, 0.1, 0.125, 0.205),
    ("Doguwa", 100, (1, 1), 100, 0.3, 0.11, 0.167),
    ("Fiksel", 25, (15, 10), 0.8, 1.8, 0.07, 0.106),
    ("Fiksel", 25, (15, 10), 0.8, 4.5, 0.08, 0.136),
    ("The authors", 50, (10, 10), 2, 1, 0.057, 0.075),
    ("The authors", 50, (10, 10), 2, 3, 0.052, 0.097),
]


def one_curve(seed, model, parameters, window, field, options):
    source = simulated(model, seed, window=window, **parameters)
    return analyse("pcf", source, "pcf", window=window, variance="none", **options)[field]


def formulas(window, count, variance, **options):
    return analyse(
        "pcf",
        simulated("poisson", 1, window=window, count=count),
        "pcf",
        window=window,
        variance=variance,
        lambda2="plain",
        **options,
    )


def poisson_row(sides, intensity, t, bandwidth, field, runs):
    """The simulated s.d. with its error, and the rows of the exact and the approximate variance."""
    options = dict(max_distance=t, steps=1, bandwidth=bandwidth)
    curves = over_seeds(
        one_curve, runs, "poisson", dict(intensity=intensity), box(*sides), field, dict(options, lambda2="plain")
    )
    count = round(intensity * sides[0] * sides[1])
    return *spread(curves[:, 0]), *(
        formulas(box(*sides), count, variance, **options) for variance in ("exact", "approximate")
    )


def lens(radius, distance):
    z = np.minimum(distance / (2 * radius), 1)
    return 2 * radius**2 * (np.arccos(z) - z * np.sqrt(1 - z * z))


def true_g(name, r):
    if name == "Cluster":
        return 1 + lens(0.5, r) / (0.2 * (np.pi * 0.25) ** 2)
    if name == "Poisson":
        return np.ones_like(r)
    before, disc = MODELS[name][1]["intensity"], np.pi * CORE**2
    union = 2 * disc - lens(CORE, r)
    density = (
        2 * (disc * np.expm1(-before * union) - union * np.expm1(-before * disc)) / (disc * union * (union - disc))
    )
    return np.where(r < CORE, 0, density / 4)


def curves_of(name, correction, runs):
    """g at 0.25, 0.5 ... 4."""
    return over_seeds(
        one_curve,
        runs,
        *MODELS[name],
        SQUARE,
        "g",
        dict(max_distance=4, steps=16, bandwidth=0.158, correction=correction),
    )


def draw_figure_1(file, r, heuristic, exact, deviations):
    import matplotlib

    matplotlib.use("Agg")
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(figsize=(6.5, 3.6), layout="tight")
    axes.plot(r, heuristic, color="#222222", label="(5.1) with g = 1")
    axes.plot(r, exact, "--", color="#0072b2", label="Stipple's sd_poisson")
    axes.plot(r, deviations["Poisson"][0], "o", color="#0072b2", fillstyle="none", label="Poisson, simulated")
    axes.plot(r, deviations["Hard core"][0], "+", color="#d55e00", label="Hard core, simulated")
    axes.set(xlabel="Distance t", ylabel="Standard deviation of g", xlim=(0, 4.1), ylim=(0, None))
    axes.legend(frameon=False)
    figure.savefig(file, dpi=120, metadata={"Software": None})


def section(figure_file, runs=2000):
    first = []
    for bandwidth, low, empirical, high in TABLE_1:
        sd, error, exact, paper = poisson_row((10, 10), 2, 1, bandwidth, "rho", runs)
        first.append(
            [
                bandwidth,
                f"{low:.3f} to {high:.3f}",
                f"{paper['rho_sd_lo'][0]:.3f} to {paper['rho_sd_hi'][0]:.3f}",
                f"{empirical:.3f} ± {empirical / np.sqrt(98):.3f}",
                f"{sd:.3f} ± {error:.3f}",
                f"{exact['rho_sd'][0]:.3f}",
            ]
        )
    second = []
    for who, count, sides, intensity, t, empirical, printed in TABLE_2:
        sd, error, exact, paper = poisson_row(sides, intensity, t, 0.1 * np.sqrt(5 / intensity), "g", runs)
        second.append(
            [
                who,
                t,
                f"{printed:.3f}",
                f"{paper['sd_poisson'][0]:.3f}",
                f"{empirical:.3f} ± {empirical / np.sqrt(2 * count - 2):.3f}",
                f"{sd:.3f} ± {error:.3f}",
                f"{exact['sd_poisson'][0]:.3f}",
            ]
        )

    rows = formulas(SQUARE, 200, "exact", max_distance=4, steps=16, bandwidth=0.158)
    r, heuristic = rows["r"], rows["sd"] / np.sqrt(rows["g"])
    curves = {
        (name, correction): curves_of(name, correction, runs)
        for name in MODELS
        for correction in ("ohser", "translation", "ripley")
    }
    deviations = {name: spread(curves[name, "ohser"]) for name in MODELS}
    draw_figure_1(figure_file, r, heuristic, rows["sd_poisson"], deviations)
    figure = [
        [
            r[k],
            f"{heuristic[k]:.3f}",
            f"{rows['sd_poisson'][k]:.3f}",
            *(f"{sd[k]:.3f} ± {error[k]:.3f}" for sd, error in deviations.values()),
        ]
        for k in (0, 1, 3, 7, 11, 15)
    ]
    shown = (1, 5, 11)
    bias = [
        [
            name,
            correction,
            *(
                f"{g[:, k].mean() - true_g(name, r)[k]:+.3f} ± {g[:, k].std() / runs**0.5:.3f} ({g[:, k].std():.3f})"
                for k in shown
            ),
        ]
        for (name, correction), g in curves.items()
    ]
    return f"""## Stoyan, Bertram and Wendrock (1993)

Our simulations have {runs} runs. The errors of the paper's empirical values follow from its numbers of runs.
[Methods](methods.md#misprints) lists its misprinted formulas.

### Table 1: the standard deviation of the product density

At t = 1, for a Poisson process of intensity 2 in a 10 × 10 square. The paper takes the set covariance from (2.6) and
Stipple takes the exact one, which lowers the bounds by 0.4%.

{table(["ε", "Paper's bounds", "Stipple's bounds",
        "Paper, simulated", "Stipple, simulated", "`rho_sd`"], first)}

### Table 2: the standard deviation of g

**Four of the six printed values of (4.7) are not reproduced**: only those at t = 1.8 and t = 1 follow from the formula.
The paper does not state the intensity of Doguwa's and Fiksel's Poisson patterns; we take those of their cluster
patterns, 100 and 0.8. (4.7) is too high at long distances, which is why `--variance exact` is the default.

{table(["Simulations of", "t", "Paper's (4.7)", "Stipple's (4.7)",
        "Paper, simulated", "Stipple, simulated", "Exact `sd_poisson`"], second)}

### Figure 1: the heuristic (5.1)

![Standard deviations of g against distance](images/{figure_file.name})

{table(["t", "(5.1) with g = 1", "`sd_poisson`", *MODELS], figure)}

The window is 10 × 10, λ = 2 and ε = 0.158. The paper prints no numbers for this figure but those of the cluster
process: from 0.85 at small t to 0.27 beyond t = 2. As it says, (5.1) is far too small there. Its hard-core parameter
λ_b = 0.2 cannot give λ = 2 and must be misprinted; we use {MODELS["Hard core"][1]["intensity"]:.2f}, with its least
distance of 0.3.

### Bias and spread of the three estimators

The mean of g less the model's true g, with its standard error, and (in brackets) the standard deviation. The setting is
that of Figure 1. With only about 20 clusters in the window, the estimate of λ² is itself noisy and too high, which
biases every estimator alike.

{table(["Pattern", "Correction", *(f"t = {r[k]:g}" for k in shown)], bias)}
"""
