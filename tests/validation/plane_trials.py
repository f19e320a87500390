"""Mapped patterns, with and without something to find."""

import numpy as np
from support import Result, box, connection, gdal
from trials import in_memory

HOLED = "POLYGON((0 0,80 6,100 30,60 38,95 80,25 90,2 45,0 0),(20 20,42 26,38 50,18 44,20 20))"
SQUARE = box(100, 100)
RAMP = "/vsimem/ramp.asc"


def points(stream, kind, count):
    """Exactly `count` points in the square, which wraps round so that they are stationary."""
    spacing = 100 / np.sqrt(count)
    xy = stream.uniform(0, 100, (count, 2))
    if kind == "broad":  # Pairs of points about half a spacing apart.
        xy[: count // 2] = xy[-(count // 2) :] + stream.normal(0, spacing / 2.5, (count // 2, 2))
    elif kind == "narrow":  # Some points have a twin at exactly a tenth of the spacing.
        angle = stream.uniform(0, 2 * np.pi, int(1.2 * np.sqrt(count)))
        xy[: len(angle)] = xy[-len(angle) :] + spacing / 10 * np.c_[np.cos(angle), np.sin(angle)]
    elif kind == "hard core":  # No two are within a third of the spacing.
        for index in range(1, count):
            while np.hypot(*((xy[:index] - xy[index] + 50) % 100 - 50).T).min() < spacing / 3:
                xy[index] = stream.uniform(0, 100, 2)
    return stream.permutation(xy % 100)


def table_of(xy, **columns):
    return in_memory(x=xy[:, 0], y=xy[:, 1], **columns)


def one_type(stream, kind, count, step=0, **options):
    xy = points(stream, kind, count)
    return dict(input=table_of(np.round(xy / step) * step if step else xy), **options)


def in_degrees(xy, record):
    """The square becomes a tenth of a degree, with coordinates of three decimals."""
    lon, lat = (record(xy + (-3100, 50_000)) / 1000).T
    window = "SRID=4326;POLYGON((-3.1 50,-3 50,-3 50.1,-3.1 50.1,-3.1 50))"
    return dict(input=in_memory(lon=lon, lat=lat), window=window)


def few_decimals(stream, kind, count, record):
    return in_degrees(points(stream, kind, count), record)


def belt(stream, kind):
    """It has 100 points. The alternatives are 20 clumps with a spread of 5 or of 15, and a hard core of 7."""
    xy = stream.uniform(0, (2000, 10), (100, 2))
    if kind == "hard core":
        xy[:, 0] = np.sort(xy[:, 0]) * 0.65 + 7 * np.arange(100)
    elif kind != "null":
        xy[:, 0] = stream.normal(np.repeat(xy[:20, 0], 5), 5 if kind == "narrow" else 15) % 2000
    return dict(input=table_of(xy), window=box(2000, 10))


def weighted(stream, kind, count):
    source = table_of(points(stream, kind, count), weight=stream.geometric(0.3, count))
    return dict(input=source, weight_field="weight", window=SQUARE)


def in_plots(stream, kind):
    plots = in_memory(plot="abcd", wkt=[f'"{box(40, 40, (x, y))}"' for x in (0, 50) for y in (0, 50)])
    return one_type(stream, kind, 150, window=plots, by="plot")


def with_trend(stream, kind, steep=False, **options):
    """The pattern is thinned to an intensity that rises fivefold from west to east, or to a peak in the middle."""
    xy = points(stream, kind, 1500 if steep else 200)
    chance = np.exp(-((xy - 50) ** 2).sum(1) / (2 * 18**2)) if steep else 0.2 + 0.008 * xy[:, 0]
    ramp = " ".join(str(0.2 + 0.008 * (x + 0.5)) for x in range(100))
    gdal.FileFromMemBuffer(RAMP, "ncols 100\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 1\ndy 100\n" + ramp + "\n")
    if options.get("covariates"):  # The logarithm of the intensity is linear in the raster.
        chance = np.exp(2 * (chance - 1))
    return dict(input=table_of(xy[stream.uniform(size=len(xy)) < chance]), window=SQUARE, **options)


def two_types(stream, kind, cross_null):
    """Under each null both types are clustered."""
    if cross_null == "labels":  # The alternative is two types that each have the pattern by themselves.
        halves = (
            np.split(points(stream, "broad", 200), 2) if kind == "null" else [points(stream, kind, 100) for _ in "ab"]
        )
    else:  # The alternative is one pattern that the types share.
        halves = (
            [points(stream, "broad", 100) for _ in "ab"] if kind == "null" else np.split(points(stream, kind, 200), 2)
        )
    return dict(input=table_of(halves[0]), other=table_of(halves[1]), window=SQUARE, cross_null=cross_null)


def verdict(analysis, **options):
    return Result(connection(analysis, result="summary", threads=1, **options))["summary"]["verdict"][-1]


def trial(seed, kind, design):
    """Whether the test rejects, and whether the verdict without simulations does; NaN where there is none."""
    analysis, make, arguments = design
    options = make(np.random.RandomState(seed), kind, **arguments)
    tested = np.nan if analysis == "bandwidth" else verdict(analysis, simulations=199, seed=seed, **options) != "random"
    return tested, np.nan if options.get("cross_null") == "shift" else verdict(analysis, **options) != "random"


DESIGNS = {
    "`pcf`, 20 points": ("pcf", one_type, dict(count=20, window=SQUARE)),
    "`pcf`, 100 points in a holed polygon": ("pcf", one_type, dict(count=190, window=HOLED)),
    "`pcf`, 5,000 points": ("pcf", one_type, dict(count=5000, window=SQUARE, max_distance=10)),
    "`kfunction`, Ripley's, 100 in the polygon": (
        "kfunction",
        one_type,
        dict(count=190, window=HOLED, correction="ripley"),
    ),
    "`kfunction`, the hull of 30": ("kfunction", one_type, dict(count=30, window="hull")),
    "`kfunction`, the `bbox` of 30": ("kfunction", one_type, dict(count=30, window="bbox")),
    "`pcf`, the hull of 500": ("pcf", one_type, dict(count=500, window="hull")),
    "`kfunction`, 500 rounded to half their spacing": ("kfunction", one_type, dict(count=500, step=2, window=SQUARE)),
    "`pcf`, the same in their hull": ("pcf", one_type, dict(count=500, step=2, window="hull")),
    "`kfunction`, 500 at three decimals of a degree": ("kfunction", few_decimals, dict(count=500, record=np.round)),
    "The same, with the digits dropped": ("kfunction", few_decimals, dict(count=500, record=np.trunc)),
    "`pcf`, 100 in a belt of 2,000 by 10": ("pcf", belt, {}),
    "`pcf --by`, the pooled curve of four plots": ("pcf", in_plots, {}),
    "Maps, 65 points": ("bandwidth", one_type, dict(count=65, window=SQUARE)),
    "Maps, 300 points with group sizes": ("bandwidth", weighted, dict(count=300)),
    "`pcf --trend`, the true raster": ("pcf", with_trend, dict(trend=RAMP)),
    "The same, `--reweight global`": ("pcf", with_trend, dict(trend=RAMP, reweight="global")),
    "`pcf --trend auto`": ("pcf", with_trend, dict(trend="auto")),
    "`pcf --trend auto`, a steep trend": ("pcf", with_trend, dict(trend="auto", steep=True)),
    "The steep one, `--reweight global`": ("pcf", with_trend, dict(trend="auto", steep=True, reweight="global")),
    "`pcf --other`, random labels": ("pcf", two_types, dict(cross_null="labels")),
    "`pcf --other`, random shifts": ("pcf", two_types, dict(cross_null="shift")),
    "`kfunction`, 300 addresses with counts": ("kfunction", weighted, dict(count=300)),
    "`pcf --covariates`, fitted anew each time": ("pcf", with_trend, dict(covariates=RAMP)),
    "`nearest`, 20 points": ("nearest", one_type, dict(count=20, window=SQUARE)),
    "`nearest`, 100 in the polygon": ("nearest", one_type, dict(count=190, window=HOLED)),
    "`nearest`, 500 rounded, in their hull": ("nearest", one_type, dict(count=500, step=2, window="hull")),
    "`nearest`, 5,000 points": ("nearest", one_type, dict(count=5000, window=SQUARE)),
    "`nearest --other`, random labels": ("nearest", two_types, dict(cross_null="labels")),
}
