"""How often a study finds something."""

import numpy as np
from support import days_as_text
from trials import analyse, in_memory, over_seeds, table

RUNS, POWER_RUNS = 300, 40
FIELDS = dict(time_field="day", type_field="kind", mark_field="size")
DESIGNS = {
    "20 points, 2 tests": dict(count=20),
    "200 points, 2 tests": {},
    "200 points with dates, types and marks, 6 tests": FIELDS,
    "Those, rounded to half their spacing": dict(FIELDS, step=3.5),
    "Those, with no window": dict(FIELDS, window="hull"),
    "200 events with dates on a line, 4 tests": dict(time_field="day", window="", length=100, distance_field="x"),
}


def trial(seed, name, planted):
    options = {"window": "0,0,100,100", "count": 200, "step": 0, **DESIGNS[name]}
    stream, count, step = np.random.RandomState(seed), options.pop("count") + planted, options.pop("step")
    xy = stream.uniform(0, 100, (count, 2))
    xy[:planted] = stream.normal(40, 0.5 if "length" in options else 2.5, (planted, 2))
    x, y = (np.floor(xy / 100 * (100 // step)) + 0.5).T * 100 / (100 // step) if step else xy.T
    days, kinds = days_as_text(stream.randint(365, size=count)), stream.choice(list("abc"), count)
    source = in_memory(x=x, y=y, day=days, kind=kinds, size=stream.lognormal(size=count))
    options = {key: value for key, value in options.items() if value}
    return not set(analyse("study", source, "findings", simulations=199, seed=seed, **options)["kind"]) <= {
        "random",
        "note",
    }


def section():
    rows = [
        [
            name,
            f"{100 * over_seeds(trial, RUNS, name, 0).mean():.1f}",
            f"{100 * over_seeds(trial, POWER_RUNS, name, 12).mean():.0f}",
        ]
        for name in DESIGNS
    ]
    return f"""## A whole study

The percentage of studies with any finding at 5%, with 199 simulations: of {RUNS} patterns with no structure in a
square of 100, and of {POWER_RUNS} with 12 more events in one place, with a s.d. of 2.5, or on the line of 0.5.

{table(["Design", "Level", "Power"], rows)}
"""
