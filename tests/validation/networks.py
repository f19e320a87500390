"""The network analysis: how often its tests reject, and its agreement with spatstat."""

from pathlib import Path

import levels
import network_trials
import numpy as np
from support import CRIMES, STREETS, run, succeed
from trials import over_seeds, table


def agreement():
    lines = succeed("Rscript", Path(__file__).with_name("networks.R"), CRIMES, STREETS).stdout.splitlines()
    theirs = {name: np.array(values, float) for name, *values in map(str.split, lines)}
    options = dict(
        network=STREETS, junctions="ends", kernel="heat", bandwidth=60, at=CRIMES, max_distance=640, steps=128
    )
    ours = run("network", CRIMES, **options)
    for key, name, values in [
        ("K", "`linearK`, from 50 to 640 ft", ours["kfunction"]["k"]),
        ("g", "`linearpcf`, from 50 to 600 ft", ours["kfunction"]["g"]),
        ("density", "`density.lpp` at the crimes, σ = 60 ft", ours["intensity"]["intensity"]),
    ]:
        differences = abs(values / theirs[key] - 1)[dict(K=slice(9, None), g=slice(9, 120), density=slice(None))[key]]
        yield [name, f"{np.median(differences):.0e}", f"{differences.max():.0e}"]


def screening():
    for mean, k in ((1, 0.3), (3, 0.1), (3, 0.3), (10, 0.3), (1, 0), (10, 0)):
        found = over_seeds(network_trials.second_period, 300, mean, k)
        gains = [found[:, 1] - found[:, 0], found[:, 5] - found[:, 3]]
        gain, excess_gain = (f"{one.mean():+.1f} ± {one.std() / np.sqrt(len(one)):.1f}" for one in gains)
        means = found.mean(0)
        yield [mean, k, f"{100 * means[6]:.1f}", f"{means[0]:.1f}", gain, f"{means[3]:.1f}", excess_gain]


def section():
    header = ["Design", "Patterns", "Map", "K and g", "Verdict", "Plain", "Power: one hotspot", "Power: pairs"]
    sites = [
        "Mean",
        "k",
        "Said to differ (%)",
        "Crashes, by count",
        "Gain by `estimate`",
        "Excess, by count",
        "Gain by `rank`",
    ]
    return f"""## On a network

Level and power, measured as [above](#level-and-power-of-the-tests), on simulated streets in a crooked grid with
blocks of 100 m. The hotspot and the pairs are those of transects, each on one street.

{table(header, levels.rows(network_trials, ("narrow", "broad")))}

Ranked sites, over 300 simulated towns with about 160 junctions. Their crashes have this mean, and grow as traffic to
the power 0.6, which is fitted. Each junction's own risk has the variance k, so at k = 0 none should be said to differ.
The ten with the highest counts in one period are followed through a second. The table gives their crashes then, and
their excess over what traffic explains. Beside each is how many more the top ten by empirical Bayes have.

{table(sites, screening())}

Relative differences from spatstat on the Chicago crimes. spatstat bins distances to smooth them, and solves the heat
equation on a mesh; Stipple does neither.

{table(["spatstat", "Median", "Greatest"], agreement())}
"""
