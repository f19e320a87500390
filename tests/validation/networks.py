"""The network analysis: how often its tests reject, and its agreement with spatstat."""

from pathlib import Path

import levels
import network_trials
import numpy as np
from support import CRIMES, STREETS, run, succeed
from trials import table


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


def section():
    header = ["Design", "Patterns", "Map", "K and g", "Verdict", "Plain", "Power: one hotspot", "Power: pairs"]
    return f"""## On a network

Level and power, measured as [above](#level-and-power-of-the-tests), on simulated streets in a crooked grid with
blocks of 100 m. The hotspot and the pairs are those of transects, each on one street.

{table(header, levels.rows(network_trials, ("narrow", "broad")))}

Relative differences from spatstat on the Chicago crimes. spatstat bins distances to smooth them, and solves the heat
equation on a mesh; Stipple does neither.

{table(["spatstat", "Median", "Greatest"], agreement())}
"""
