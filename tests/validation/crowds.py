"""The tests that are cut short where points crowd."""

import numpy as np
from levels import level
from support import Result, box, connection, towns
from trials import analyse, in_memory, over_seeds, table

RUNS, POWER_RUNS = 40, 20
EFFECTS = {200: 0.35, 2000: 0.15}


def marks_trial(seed, reach, simulations):
    """Each square whose side is `reach` has an effect of its own on the marks."""
    xy, stream = towns(7000, seed), np.random.RandomState(seed)
    size = stream.normal(10, 1, len(xy))
    if reach:
        squares = np.unique(xy // reach, axis=0, return_inverse=True)[1].ravel()
        size += stream.normal(0, EFFECTS[reach], len(xy))[squares]
    source, options = in_memory(x=xy[:, 0], y=xy[:, 1], size=size), dict(window=box(50_000, 50_000), seed=seed)
    summary = analyse("marks", source, "summary", mark_field="size", simulations=simulations, **options)
    return summary["p_verdict"][0] <= 0.05


def fit_trial(seed, size, core, share, simulations):
    """Whether the fit is rejected, and whether the interval holds sigma. A `core` of each cluster is far tighter."""
    stream = np.random.RandomState(seed)
    parents = stream.uniform(-50, 1050, (stream.poisson(36), 2))
    xy = np.repeat(parents, stream.poisson(size, len(parents)), 0)
    xy = stream.normal(xy, np.where(stream.uniform(size=(len(xy), 1)) < core, 2, 10))
    xy = xy[((xy > 0) & (xy < 1000)).all(1) & (stream.uniform(size=len(xy)) < share)]
    options = dict(window=box(1000, 1000), simulations=simulations, seed=seed, threads=1)
    result = Result(connection("fit", input=in_memory(x=xy[:, 0], y=xy[:, 1]), **options))
    return result["summary"]["p_value"][0] <= 0.05, result["parameters"]["lo"][2] <= 10 <= result["parameters"]["hi"][2]


def percent(function, *arguments):
    return f"{100 * over_seeds(function, POWER_RUNS, *arguments).reshape(POWER_RUNS, -1)[:, 0].mean():.0f}"


def section():
    marks = level(over_seeds(marks_trial, RUNS, 0, 999).mean(), RUNS)
    rejected, covered = over_seeds(fit_trial, RUNS, 3000, 0, 1, 199).mean(0)
    rows = [
        *(
            [f"`marks`, alike within {reach:,} m", marks, *(percent(marks_trial, reach, n) for n in (999, 199))]
            for reach in EFFECTS
        ),
        [
            "`fit`, clusters with a tight core",
            level(rejected, RUNS),
            *(percent(fit_trial, 1000, 0.03, share, 59) for share in (0.1, 1)),
        ],
    ]
    return f"""## Crowded points

Where points crowd, three tests are [cut short](methods.md#large-data). The levels are percentages of {RUNS} patterns,
with a standard error of 3.4, and the powers of {POWER_RUNS}.

{table(["Test and alternative", "Level", "Power, cut short", "Power, whole"], rows)}

- The marks are those of 7,000 points in [towns](performance.md#towns). With 999 simulations the test is cut short, and
  with 199 it is whole.
- The level of `fit` is for 30 clusters of 3,000, of which it takes about a quarter. Its interval for `sigma` then holds
  the truth in {100 * covered:.0f}%. Its power is for clusters of 1,000 with 59 simulations, whole or thinned to 100
  each, which is the least that it keeps.
- The search for hotspots loses none: the test suite checks that it has the verdict of all its simulations.
"""
