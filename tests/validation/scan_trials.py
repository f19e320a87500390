"""Hotspots in the plane and marks, with and without something to find."""

import numpy as np
from plane_trials import HOLED, RAMP, SQUARE, points, table_of, verdict, with_trend

PLACE = np.array([60, 20])


def planted(kind, count):
    return 12 if kind == "narrow" else 0 if kind == "null" else count // (5 if count < 1000 else 40)


def scattered(stream, kind, count, step=0, weights=False, **options):
    xy = stream.uniform(0, 100, (count, 2))
    if "trend" in options:
        with_trend(stream, "null")
        xy[:, 0] = 125 * (np.sqrt(0.04 + 0.96 * xy[:, 0] / 100) - 0.2)
    extra = planted(kind, count)
    xy[:extra] = (PLACE + stream.normal(0, 10 / np.sqrt(count) if kind == "narrow" else 10, (extra, 2))) % 100
    columns = dict(weight=stream.geometric(0.3, count)) if weights else {}
    options |= dict(weight_field="weight") if weights else {}
    return dict(input=table_of(np.round(xy / step) * step if step else xy, **columns), **options)


def with_controls(stream, kind, count, **options):
    """People live in towns, and a quarter of them are cases."""
    xy = stream.normal(np.repeat(stream.uniform(0, 100, (10, 2)), 4 * count // 10, 0), 6) % 100
    xy = xy[np.argsort(np.hypot(*(xy - xy[0]).T))]
    extra = planted(kind, count)
    near = extra if kind == "narrow" else 2 * extra
    xy = np.r_[stream.permutation(xy[:near]), xy[near:]]
    xy[extra:] = stream.permutation(xy[extra:])
    return dict(input=table_of(xy[:count]), other=table_of(xy[count:]), window=SQUARE, **options)


def counted(stream, kind, count):
    """Addresses of very different sizes, with a risk of 2%."""
    xy, people = stream.uniform(0, 100, (count, 2)), stream.geometric(0.02, count)
    order = np.argsort(np.hypot(*(xy - PLACE).T)).argsort()
    rise = 10 * (order < 3) if kind == "narrow" else 2 * (order < count / 10) if kind == "broad" else 0
    cases = stream.binomial(people, 0.02 * (1 + rise))
    ill, well = table_of(xy[cases > 0], count=cases[cases > 0]), table_of(xy, count=people - cases)
    return dict(input=ill, other=well, weight_field="count", window=SQUARE)


def marked(stream, kind, count, **options):
    xy = points(stream, "broad", count)
    size = stream.gamma(3, 10, count)
    if kind == "narrow":
        distances = np.hypot(*(xy[:, None] - xy).T)
        size = np.exp(-((distances * np.sqrt(count) / 50) ** 2)) @ size
        size /= np.exp(-((distances * np.sqrt(count) / 50) ** 2)).sum(1)
    elif kind == "broad":
        size *= 1 + xy[:, 0] / 200
    return dict(input=table_of(xy, size=size), mark_field="size", window=SQUARE, **options)


def trial(seed, kind, design):
    """Whether the test rejects, and whether the verdict without simulations does; NaN where there is none."""
    analysis, make, arguments = design
    options = make(np.random.RandomState(seed), kind, **arguments)
    tested = verdict(analysis, simulations=199, seed=seed, **options) != "random"
    return tested, verdict(analysis, **options) != "random" if analysis == "marks" else np.nan


DESIGNS = {
    "`hotspots`, 20 points": ("hotspots", scattered, dict(count=20, window=SQUARE)),
    "`hotspots`, 160 in the polygon": ("hotspots", scattered, dict(count=300, window=HOLED)),
    "The same, at a bandwidth of 6": ("hotspots", scattered, dict(count=300, window=HOLED, bandwidth=6)),
    "`hotspots`, 300 rounded, in their hull": ("hotspots", scattered, dict(count=300, step=2, window="hull")),
    "`hotspots`, 300 with group sizes": ("hotspots", scattered, dict(count=300, weights=True, window=SQUARE)),
    "`hotspots`, 300 from a population raster": ("hotspots", scattered, dict(count=300, trend=RAMP, window=SQUARE)),
    "`hotspots`, 5,000 points": ("hotspots", scattered, dict(count=5000, window=SQUARE)),
    "`hotspots` and `risk`, 100 cases and 300 controls": ("hotspots", with_controls, dict(count=100)),
    "The same, with counts at 300 addresses": ("hotspots", counted, dict(count=300)),
    "`marks`, 30 points": ("marks", marked, dict(count=30)),
    "`marks`, 300 points": ("marks", marked, dict(count=300)),
}
