"""Many types, groups and causes: their tests and intervals, and their agreement with spatstat and glm."""

import sys
from pathlib import Path

import levels
import numpy as np
import type_trials
from support import LANSING, box, layer, run, succeed
from trials import over_seeds, table


def agreement():
    lines = succeed("Rscript", Path(__file__).with_suffix(".R"), LANSING).stdout.splitlines()
    theirs = {name: np.array(values, float) for name, *values in map(str.split, lines)}
    plot = dict(window=box(924, 924))

    def k(correction):
        rows = run("types", LANSING, type_field="species", correction=correction, max_distance=100.5, steps=10, **plot)[
            "kfunction"
        ]
        return rows["k"][(np.array(rows["type_a"]) == "hickory") & (np.array(rows["type_b"]) == "maple")]

    def effects(**options):
        causes = dict(covariates=layer([(300, 700)], None), factors=layer([box(410.25, 950, (-10, -10))], None))
        return run("fit", LANSING, model="poisson", simulations=0, **causes, **plot, **options)["parameters"][
            "estimate"
        ]

    for key, name, values in [
        ("translation", "`Kcross` of hickories and maples, translation", k("translation")),
        ("ripley", "`Kcross`, isotropic, as the mean of both directions", k("ripley")),
        ("ppm", "`ppm` of the maples on a distance and a class", effects(where="species = 'maple'")),
        (
            "glm",
            "`glm` of the maples against the other trees, on the same",
            effects(type_field="species", cases="maple"),
        ),
    ]:
        differences = abs(values / theirs[key] - 1)
        yield [name, f"{np.median(differences):.0e}", f"{differences.max():.0e}"]


def tests():
    for name in type_trials.TESTS:
        if kept := levels.on_the_page(name):
            yield kept
            continue
        print(name, file=sys.stderr)
        share, runs = levels.null_shares(type_trials.trial, 200, True, name)
        yield [
            name,
            runs,
            levels.level(share, runs),
            f"{100 * over_seeds(type_trials.trial, 40, False, name).mean():.0f}",
        ]


def intervals():
    for name in type_trials.CAUSES:
        yield levels.on_the_page(name) or [
            name,
            *(f"{100 * share:.0f}" for share in over_seeds(type_trials.coverage, 200, name).mean(0)),
        ]


def section():
    return f"""## Many types, groups and causes

The percentage of patterns in which any pair of types, or any difference between groups, is found at 5% with 199
simulations. Cells lie in eight patches with gaps between, in a square of 100. For the power, 11 of 60 cells or 35 of
1,000 lie beside one of another type. Under shifts, 60 of a type's 200 points do. In one of the groups, 40% more of a
type do, in each of a subject's two images of 200 cells.

{table(["Design", "Patterns", "Level", "Power"], tests())}

The percentage of 200 patterns in which the 95% interval of `fit --model poisson` holds a covariate's true effect, and
in which it shows one. There are 400 to 550 points, and 1,000 controls. The class doubles the intensity, and each 35 of
distance halve it.

{table(["Design", "Holds the truth", "Leaves out 0"], intervals())}

Among controls, an interval can be too narrow where clusters are as large as a sixteenth of the area.

Relative differences on the trees of Lansing Woods. `ppm` and `fit` each take their integral on a lattice.

{table(["spatstat or R", "Median", "Greatest"], agreement())}
"""
