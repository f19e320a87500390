"""Hotspots in the plane and marks, with and without something to find."""

import numpy as np
from plane_trials import HOLED, RAMP, SQUARE, in_degrees, points, table_of, verdict, with_trend
from recovery_trials import disc
from support import box
from trials import in_memory

PLACE = np.array([60, 20])


def planted(kind, count):
    return 12 if kind == "narrow" else 0 if kind == "null" else count // (5 if count < 1000 else 40)


def scattered(stream, kind, count, step=0, weights=False, degrees=None, **options):
    xy = stream.uniform(0, 100, (count, 2))
    if "trend" in options:
        with_trend(stream, "null")
        xy[:, 0] = 125 * (np.sqrt(0.04 + 0.96 * xy[:, 0] / 100) - 0.2)
    extra = planted(kind, count)
    xy[:extra] = (PLACE + stream.normal(0, 10 / np.sqrt(count) if kind == "narrow" else 10, (extra, 2))) % 100
    if degrees:
        return in_degrees(xy, degrees)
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


def in_towns(stream, kind):
    """Nine in ten live in three towns in a square of 30 km. A neighbourhood of the largest has the extra cases."""
    towns = np.array([(8000, 9000), (21_000, 20_000), (22_000, 7000)])
    xy = stream.normal(towns[stream.choice(3, 750, p=[0.6, 0.25, 0.15])], 900)
    xy[::10] = stream.uniform(0, 30_000, (75, 2))
    count, radius = dict(null=(0, 1), narrow=(14, 150), broad=(40, 600))[kind]
    cases = np.r_[xy[:150], disc(stream, count, towns[0] + (700, 0), radius)]
    return dict(input=table_of(cases), other=table_of(xy[150:]), window=box(30_000, 30_000))


def in_blocks(stream, kind, given, step=0):
    """The people of 100 blocks are counted, and live in one quarter of each. The 300 cases have their own places.
    With a step, the people fill their blocks, and the cases are cut down to it."""
    corners, people = np.indices((10, 10)).reshape(2, -1).T * 10, stream.randint(100, 400, 100)
    distance = np.hypot(*(corners - PLACE).T)
    risk = people * (1 + (4 * (distance == 0) if kind == "narrow" else (distance < 25) * (kind == "broad")))
    xy = corners[stream.choice(100, 300, p=risk / risk.sum())] + stream.uniform(0, 10 if step else 5, (300, 2))
    xy = xy // step * step if step else xy
    options = dict(input=table_of(xy, people=np.ones(300)), window=SQUARE)
    if given == "controls":
        return dict(options, other=table_of(corners + 5, people=people), weight_field="people")
    blocks = in_memory(wkt=[f'"{box(10, 10, corner)}"' for corner in corners], people=people)
    return dict(options, population=blocks, population_field="people")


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
    if analysis == "bandwidth":
        return np.nan, verdict(analysis, **options) != "random"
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
    "The same, 150 and 600 in towns in empty country": ("hotspots", in_towns, {}),
    "The same, 300 against controls counted by block": ("hotspots", in_blocks, dict(given="controls")),
    "The same, against `--population` in polygons": ("hotspots", in_blocks, dict(given="population")),
    "The same, with the cases cut down to half a block": ("hotspots", in_blocks, dict(given="population", step=5)),
    "`hotspots`, 2,000 at three decimals of a degree": ("hotspots", scattered, dict(count=2000, degrees=np.round)),
    "Those 2,000, with the digits dropped": ("hotspots", scattered, dict(count=2000, degrees=np.trunc)),
    "Maps, 5,000 points in the polygon": ("bandwidth", scattered, dict(count=9400, window=HOLED)),
    "`marks`, 30 points": ("marks", marked, dict(count=30)),
    "`marks`, 300 points": ("marks", marked, dict(count=300)),
}
