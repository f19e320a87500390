"""Outbreaks, repeats and the courses of hotspots: their tests, and their agreement with surveillance."""

import sys
from pathlib import Path

import levels
import numpy as np
import support
import time_trials
from trials import over_seeds, table

RUNS, POWER_RUNS = 200, 40


def agreement():
    nests = next(iter(support.Result(support.NESTS).values()))
    x, y = np.array([shape.GetPoint_2D() for shape in nests["shape"]]).T
    days = np.array([date.replace("/", "-") for date in nests["date"]], "datetime64[D]").astype(int)
    limits = [(100, 7), (500, 30)]
    words = [support.table(x=x, y=y, day=days), *(f"{r},{t}" for r, t in limits)]
    lines = support.succeed("Rscript", Path(__file__).with_suffix(".R"), *words).stdout.splitlines()
    for (r, t), theirs in zip(limits, map(str.split, lines)):
        ours = support.run("spacetime", support.NESTS, time_field="date", distances=r, lags=t)["pairs"]
        yield [
            f"{r} m and {t} days",
            f"{ours['n'][0]:.0f}",
            theirs[0],
            f"{ours['expected'][0]:.6f}",
            f"{float(theirs[1]):.6f}",
        ]


def tests():
    for name in time_trials.DESIGNS:
        if kept := levels.on_the_page(name):
            yield kept
            continue
        print(name, file=sys.stderr)
        row = [name]
        for analysis in time_trials.ANALYSES:
            share = over_seeds(time_trials.trial, RUNS, True, name, analysis).mean()
            power = over_seeds(time_trials.trial, POWER_RUNS, False, name, analysis).mean()
            row.append(f"{levels.level(share, RUNS)} / {100 * power:.0f}")
        yield row


def section():
    return f"""## Time

The percentage of patterns with a finding at 5%, with the default limits and 199 simulations: of {RUNS} with nothing to
find, and of {POWER_RUNS} with something. A year has 300 events in eight towns of s.d. 5. An outbreak is 7 more events
in a week, with a s.d. of 1. For repeats, one event in twelve is followed by another within a week, with a s.d. of 0.5.
A growing hotspot has 40 events, at a rate that rises evenly from zero.

{table(["Design", "`outbreaks`", "`--ongoing`", "`spacetime`", "`course`"], tests())}

The last four designs break the assumption that place and time have nothing to do with each other. `--weekdays` mends a
rhythm. Nothing mends a population that moves: a finding then says only that events are not where they used to be.

Close pairs of the gorillas' nests, beside `knox` of the R package surveillance.

{table(["Within", "Pairs", "By `knox`", "Expected", "By `knox`"], agreement())}
"""
