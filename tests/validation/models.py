"""Fitted models: their parameters, intervals and tests, and the error of g for clusters."""

import sys
from pathlib import Path

import numpy as np
import stoyan
from levels import level, null_shares
from support import PINES, Result, box, connection, run, succeed, table as write_table
from trials import analyse, in_memory, over_seeds, simulated, spread, table

RUNS = 100
PLOT = dict(window=box(10, 10))
TWO_SCALES = dict(parent_intensity=0.5, cluster_size=5, sigma=0.03, group_size=6, group_sigma=1.5)
CASES = {
    "Thomas, 100 clusters in a square": ("thomas", PLOT, dict(parent_intensity=1, cluster_size=6, sigma=0.1)),
    "Matérn, the 20 clusters of Figure 1": ("matern-cluster", PLOT, stoyan.MODELS["Cluster"][1]),
    "Diggle's Cox process, 100 clusters": (
        "thomas",
        dict(length=5),
        dict(parent_intensity=20, cluster_size=10, sigma=0.025),
    ),
    "Thomas, 15 clusters on a line": (
        "thomas",
        dict(length=100),
        dict(parent_intensity=0.15, cluster_size=6, sigma=0.3),
    ),
    "Two scales, 33 groups on a line": ("two-scale", dict(length=400), TWO_SCALES),
}


def fitted(seed, source, place, model, **options):
    return Result(connection("fit", input=source, model=model, seed=seed + 10_000, threads=1, **place, **options))


def recovery(seed, model, place, truth):
    """The p-value of the fit; then for each parameter its ratio to the truth, and whether its interval holds that."""
    result = fitted(seed, simulated(model, seed, **place, **truth), place, model)
    rows = result["parameters"]
    if rows["name"] != list(truth):
        return np.full(1 + 2 * len(truth), np.nan)
    true = np.array(list(truth.values()))
    return np.r_[result["summary"]["p_value"], rows["estimate"] / true, (rows["lo"] <= true) & (true <= rows["hi"])]


def recovery_rows():
    for name, (model, place, truth) in CASES.items():
        print(name, file=sys.stderr)
        found = over_seeds(recovery, RUNS, model, place, truth)
        found = found[np.isfinite(found[:, 0])]
        ratios, covered = np.split(found[:, 1:], 2, axis=1)
        for index, parameter in enumerate(truth):
            low, middle, high = np.percentile(ratios[:, index], [25, 50, 75])
            first = [name, len(found), level(np.mean(found[:, 0] <= 0.05), len(found))] if index == 0 else [""] * 3
            yield [
                *first,
                f"`{parameter}`",
                f"{middle:.2f} ({low:.2f} to {high:.2f})",
                f"{100 * covered[:, index].mean():.0f}",
            ]


def four_stretches(seed, means):
    """Diggle's section 3.2: a Cox process whose mean changes every half unit."""
    stream = np.random.RandomState(seed)
    parts = []
    for index, mean in enumerate(means):
        parents = stream.uniform(-0.15, 0.65, stream.poisson(16))
        x = stream.normal(np.repeat(parents, stream.poisson(mean / 20, len(parents))), 0.025)
        parts.append(index / 2 + x[(x > 0) & (x < 0.5)])
    return in_memory(distance=np.concatenate(parts))


def drawn(model, **options):
    return lambda seed: simulated(model, seed, **options)


SCALES = {
    "One scale: 200 clusters on a line": (
        dict(length=400),
        drawn("thomas", length=400, parent_intensity=0.5, cluster_size=5, sigma=0.03),
    ),
    "One scale: 30 clusters on a line": (
        dict(length=100),
        drawn("thomas", length=100, parent_intensity=0.3, cluster_size=8, sigma=0.3),
    ),
    "One scale: 50 clusters in a square": (
        PLOT,
        drawn("thomas", parent_intensity=0.5, cluster_size=6, sigma=0.1, **PLOT),
    ),
    "One scale: Diggle's, with μ = 500 and T = 2": (dict(length=2), lambda seed: four_stretches(seed, [500] * 4)),
    "Two scales: 33 groups of 6 clusters on a line": (dict(length=400), drawn("two-scale", length=400, **TWO_SCALES)),
    "Two scales: 8 such groups": (dict(length=100), drawn("two-scale", length=100, **TWO_SCALES)),
    "Two scales: 12 groups of 6 clusters in a square": (
        PLOT,
        drawn("two-scale", parent_intensity=0.72, cluster_size=5, sigma=0.03, group_size=6, group_sigma=0.4, **PLOT),
    ),
    "Two scales: his four stretches, μ = 300, 700, 300, 700": (
        dict(length=2),
        lambda seed: four_stretches(seed, [300, 700] * 2),
    ),
}


def scales(seed, name):
    """Whether two scales are found, and whether the fit of one is rejected."""
    place, make = SCALES[name]
    two, one = (
        fitted(seed, make(seed), place, model, result="summary")["summary"] for model in ("two-scale", "thomas")
    )
    return two["p_scales"][0] <= 0.05, one["p_value"][0] <= 0.05


def scale_rows():
    for name in SCALES:
        print(name, file=sys.stderr)
        is_level = name.startswith("One")
        if is_level:
            shares, runs = null_shares(scales, RUNS, name)
        else:
            shares, runs = over_seeds(scales, RUNS // 2, name).mean(0), RUNS // 2
        yield [name, runs, *(level(share, runs) if is_level else f"{100 * share:.0f}" for share in shares)]


def errors_of_g(seed):
    source = simulated(stoyan.MODELS["Cluster"][0], seed, **stoyan.MODELS["Cluster"][1], **PLOT)
    rows = analyse(
        "pcf", source, "pcf", max_distance=4, steps=16, bandwidth=0.158, variance="cluster", seed=seed, **PLOT
    )
    return rows["g"], rows["sd"], rows["sd_cluster"]


def error_rows():
    g, heuristic, clustered = over_seeds(errors_of_g, 4 * RUNS).transpose(1, 0, 2)
    true_sd, error = spread(stoyan.curves_of("Cluster", "ohser", 2000))
    r = np.arange(1, 17) / 4
    for k in (0, 1, 3, 7, 11, 15):
        row = [r[k], f"{true_sd[k]:.3f} ± {error[k]:.3f}"]
        for sd in (heuristic[:, k], clustered[:, k]):
            covers = abs(g[:, k] - stoyan.true_g("Cluster", r)[k]) <= 1.96 * sd
            row += [
                f"{np.median(sd):.3f} ({100 * (np.median(sd) / true_sd[k] - 1):+.0f}%)",
                f"{100 * covers.mean():.0f}",
            ]
        yield row


def kppm_rows():
    made = Result(simulated("thomas", 1, parent_intensity=1, cluster_size=6, sigma=0.1, **PLOT))["points"]
    for name, file, side, reach in [
        ("Longleaf pines", PINES, 200, 25),
        ("Simulated Thomas", write_table(x=made["x"], y=made["y"]), 10, 0.5),
    ]:
        for model, theirs in [("thomas", "Thomas"), ("matern-cluster", "MatClust")]:
            said = succeed("Rscript", Path(__file__).with_name("models.R"), file, side, reach, theirs).stdout
            options = dict(window=box(side, side), max_distance=reach, correction="ripley", simulations=0)
            ours = run("fit", file, model=model, **options)["parameters"]["estimate"]
            yield [name, f"`{model}`", *(f"{a:.4g} / {float(b):.4g}" for a, b in zip(ours, said.split()))]


def section():
    return f"""## Fitted models

### Known parameters

Each model is fitted to {RUNS} of its own patterns with the default options. *Fits* counts those that gave its
parameters. *Level* is the percentage of them that the test of fit rejects at 5%. The estimates are given as ratios to
the truth: their median and quartiles. *Covered* is the percentage of 95% intervals that hold the truth.

{table(["Pattern", "Fits", "Level", "Parameter", "Estimate", "Covered"], recovery_rows())}

### Two scales or one

The percentage of patterns in which `--model two-scale` finds two scales at 5%, and in which the test of fit rejects
`--model thomas`. For one scale these are levels, run on [where they are high](#level-and-power-of-the-tests).

{table(["Pattern", "Patterns", "Two scales", "Thomas rejected"], scale_rows())}

Compare the last row with [the second minimum](#how-often-a-second-minimum-appears).

### The error of g for clusters

On the cluster process of [Figure 1](#figure-1-the-heuristic-51), over {4 * RUNS} patterns: the median of each standard
deviation, and how often g ± 1.96 of them holds the true g. `sd_cluster` fits a Thomas model, though these clusters are
Matérn's.

{table(["t", "True", "`sd` (5.1)", "Covers", "`sd_cluster`", "Covers"], error_rows())}

### Beside kppm

Stipple's estimate / spatstat's, by minimum contrast over the same range, with the isotropic correction.

{table(["Pattern", "Model", "`parent_intensity`", "`cluster_size`", "`sigma` or `radius`"], kppm_rows())}
"""
