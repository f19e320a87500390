"""The density of animals seen from lines, and the sets of joints in a hole."""

import numpy as np
import survey_trials
from trials import over_seeds, table

RUNS, HOLES = 500, 200


def densities():
    for name in survey_trials.SURVEYS:
        density, lo, hi, p = over_seeds(survey_trials.survey_trial, RUNS, name).T
        shares = [f"{100 * np.mean(hits):.0f}%" for hits in ((lo < 1) & (hi > 1), p <= 0.05)]
        yield [name, f"{round(100 * (density.mean() - 1)):+d}%", f"{100 * density.std():.0f}%", *shares]


def sets():
    for name in survey_trials.HOLES:
        right, error, spacing = over_seeds(survey_trials.hole_trial, HOLES, name).T
        found = ~np.isnan(error)
        rest = [f"{error[found].mean():.1f}°", f"{np.median(spacing[found]):.2f}"] if found.any() else ["", ""]
        yield [name, f"{100 * right.mean():.0f}%", *rest]


def section():
    few, many = (100 * over_seeds(survey_trials.has_false_set, HOLES, count).mean() for count in (40, 1000))
    return f"""## What a line misses

`abundance` with its defaults, in {RUNS:,} surveys of each design. Unless the row says otherwise, there are 100
sightings on 20 lines of unequal length, and the half-normal's scale is 40 m. Where animals cluster, the density
differs between lines with a cv of 0.8.

{table(["Design", "Bias", "Scatter", "The 95% interval holds the truth", "The fit is rejected at 5%"], densities())}

The interval allows for clusters only by comparing lines, so one line cannot give it. It does not allow for a wrong
curve, and with 100 sightings the test of fit seldom notices one.

`orientation` with its defaults, in {HOLES} holes of each design. A hole is 100 m long and plunges 60°. The sets are
0.2 to 1 m apart, and their poles have a s.d. of 7°. The last two columns are of the holes in which the number is right.

{table(["Design", "The number of sets is right", "Error of the mean", "Spacing over the truth"], sets())}

Among traces of no preferred direction, a set is found in {few:.0f}% of maps with 40 traces, and {many:.0f}% with 1,000.
"""
