"""Many types, groups of images and covariates, with and without something to find."""

import numpy as np
from support import Result, box, connection, polygon
from trials import in_memory

ELL = polygon([(0, 0), (100, 0), (100, 50), (50, 50), (50, 100), (0, 100)])


def clumps(stream, parents, size, sigma):
    """Clusters in the square of 100, with their parents in a margin too."""
    centres = stream.uniform(-4 * sigma, 100 + 4 * sigma, (stream.poisson(parents * (1 + sigma * 0.08) ** 2), 2))
    points = stream.normal(np.repeat(centres, stream.poisson(size, len(centres)), axis=0), sigma)
    return points[((points > 0) & (points < 100)).all(1)]


def tissue(stream, count):
    """Cells in eight patches, with gaps between."""
    return stream.normal(stream.uniform(20, 80, (8, 2))[stream.randint(8, size=count)], 5).clip(0.1, 99.9)


def attract(stream, points, kinds, count, sigma=0.3):
    """Moves some points of type 1 beside points of type 0."""
    guests = np.flatnonzero(kinds == 1)[:count]
    points[guests] = stream.normal(points[stream.choice(np.flatnonzero(kinds == 0), len(guests))], sigma).clip(0, 100)


def rejects(analysis, seed, columns, layer="summary", **options):
    source = in_memory(**columns)
    rows = Result(connection(analysis, input=source, result=layer, simulations=199, seed=seed, threads=1, **options))[
        layer
    ]
    return rows["verdict"][0] != "random" if layer == "summary" else np.nanmin(rows["p_value"]) <= 0.05


def shuffles(seed, is_null, count, types, falling=False, compartments=False, step=0):
    stream = np.random.RandomState(seed)
    points = tissue(stream, count)
    shares = 0.7 ** np.arange(types) if falling else np.ones(types)
    kinds = stream.choice(types, count, p=shares / shares.sum())
    part = points[:, 0] < 45
    if compartments:
        kinds[part] = stream.randint(0, 3, part.sum())
    attract(stream, points, kinds, 0 if is_null else 10 + count // 40, 0.2)
    x, y = ((points / step).round() * step if step else points).T
    options = dict(within_field="part") if compartments else {}
    return rejects(
        "types", seed, dict(x=x, y=y, kind=kinds, part=part), type_field="kind", window=box(100, 100), **options
    )


def shifts(seed, is_null, analysis, window, types):
    stream = np.random.RandomState(seed)
    own = [clumps(stream, 40, 5, 2) for _ in range(types)]
    points, kinds = np.concatenate(own), np.repeat(np.arange(types), [len(one) for one in own])
    attract(stream, points, kinds, 0 if is_null else 60, 2)
    options = dict(cases=0, steps=16) if analysis != "types" else {}
    columns = dict(x=points[:, 0], y=points[:, 1], kind=kinds)
    return rejects(
        analysis, seed, columns, type_field="kind", window=window, cross_null="shift", max_distance=10, **options
    )


def groups(seed, is_null, sizes, rare=False, first=200):
    """Subjects differ among themselves. The first group has `first` cells in an image, and with `rare` a fifth as
    many of type 1."""
    stream = np.random.RandomState(seed)
    images = []
    for subject, group in enumerate(np.repeat(np.arange(len(sizes)), sizes)):
        count, is_even = first if group == 0 else 200, rare or first != 200
        share = (0 if is_even else stream.uniform(0, 0.2)) + (0 if is_null else 0.4 * (group == 1))
        for image in range(2):
            points = tissue(stream, count)
            kinds = stream.choice(
                4, count, p=[0.3, 0.04, 0.33, 0.33] if rare and group == 0 else [0.3, 0.2, 0.25, 0.25]
            )
            attract(stream, points, kinds, int(share * (kinds == 1).sum()))
            images.append(np.c_[points, kinds, np.tile([2 * subject + image, subject, group], (count, 1))])
    columns = dict(zip(["x", "y", "kind", "image", "subject", "state"], np.concatenate(images).T))
    options = dict(by="image", subject_field="subject", group_field="state", window=box(100, 100), max_distance=3)
    return rejects("types", seed, columns, "groups", type_field="kind", **options)


def holds_the_truth(seed, cause, parents=0, sigma=0, controls=False, zone=(-10, -10, 40, 110)):
    """Whether the interval of a covariate holds its true effect, and whether it leaves out 0."""
    stream = np.random.RandomState(seed)
    is_class = cause == "class"
    truth = 0.7 if is_class else -0.02

    def effect(points):
        inside = ((points > zone[:2]) & (points < zone[2:])).all(1)
        return truth * (inside - 1 if is_class else np.hypot(*(points - (30, 60)).T))

    def kept(points):
        return points[stream.rand(len(points)) < np.exp(effect(points))]

    points = kept(clumps(stream, parents, 800 / parents, sigma) if parents else stream.uniform(0, 100, (800, 2)))
    options = (
        dict(factors=in_memory(wkt=[f'"{box(zone[2] - zone[0], zone[3] - zone[1], zone[:2])}"']))
        if is_class
        else dict(covariates=in_memory(x=[30], y=[60]))
    )
    if controls:
        people = stream.uniform(0, 100, (1000, 2))
        options["other"] = in_memory(x=people[:, 0], y=people[:, 1])
    source = in_memory(x=points[:, 0], y=points[:, 1])
    if is_class and not ((points > zone[:2]) & (points < zone[2:])).all(1).any():
        return holds_the_truth(seed + 10_000, cause, parents, sigma, controls, zone)
    rows = Result(
        connection("fit", input=source, window=box(100, 100), model="poisson", seed=seed, threads=1, **options)
    )["parameters"]
    return rows["lo"][-1] <= truth <= rows["hi"][-1], rows["lo"][-1] * rows["hi"][-1] > 0


TESTS = {
    "60 cells of 3 types": (shuffles, dict(count=60, types=3)),
    "1,000 cells of 6 types": (shuffles, dict(count=1000, types=6)),
    "1,000 cells of up to 25 types, most of them rare": (shuffles, dict(count=1000, types=25, falling=True)),
    "1,000 cells of 6 types, rounded to 1": (shuffles, dict(count=1000, types=6, step=1)),
    "1,000 cells of 6 types, in two compartments": (shuffles, dict(count=1000, types=6, compartments=True)),
    "Shifts of 4 clustered types in a square": (shifts, dict(analysis="types", window=box(100, 100), types=4)),
    "Those shifts in an L": (shifts, dict(analysis="types", window=ELL, types=4)),
    "`kfunction`, shifts of 2 clustered types in an L": (shifts, dict(analysis="kfunction", window=ELL, types=2)),
    "`pcf`, those shifts": (shifts, dict(analysis="pcf", window=ELL, types=2)),
    "`nearest`, those shifts": (shifts, dict(analysis="nearest", window=ELL, types=2)),
    "Groups of 6 and 6 subjects": (groups, dict(sizes=[6, 6])),
    "Groups of 4, 6 and 10 subjects": (groups, dict(sizes=[4, 6, 10])),
    "Groups of 5 and 12, with a type that is rare in the first": (groups, dict(sizes=[5, 12], rare=True)),
    "Groups of 4 and 16, with a tenth of the cells in the first": (groups, dict(sizes=[4, 16], first=20)),
}
CAUSES = {
    "A distance, independent points": dict(cause="distance"),
    "A distance, 100 clusters of s.d. 2": dict(cause="distance", parents=100, sigma=2),
    "A distance, 25 clusters of s.d. 5": dict(cause="distance", parents=25, sigma=5),
    "A class, 100 clusters of s.d. 2": dict(cause="class", parents=100, sigma=2),
    "A distance, independent cases among controls": dict(cause="distance", controls=True),
    "A distance, cases in 100 clusters among controls": dict(cause="distance", parents=100, sigma=2, controls=True),
    "A class, cases in 25 clusters among controls": dict(cause="class", parents=25, sigma=5, controls=True),
    "A class on 6% of the ground, cases in 100 clusters among controls": dict(
        cause="class", parents=100, sigma=2, controls=True, zone=(-1, -1, 25, 25)
    ),
}


def trial(seed, is_null, name):
    function, design = TESTS[name]
    return function(seed, is_null, **design)


def coverage(seed, name):
    return holds_the_truth(seed, **CAUSES[name])
