"""How often each test rejects, when it should not and when it should."""

import sys

import numpy as np
from support import Result, box, connection, gdal
from trials import analyse, in_memory, over_seeds, rate, simulated, table

PLOT = "POLYGON((0 0,80 -6,105 30,60 38,95 80,25 90,-8 45,0 0),(20 20,42 26,38 50,18 44,20 20))"
SQUARE = box(100, 100)
PLANAR = {
    "null": ("poisson", dict(count=100)),
    "cluster": ("thomas", dict(parent_intensity=0.008, cluster_size=2, sigma=3)),
    "hard core": ("matern-2", dict(intensity=0.018, hard_core=2.5)),
}
LINEAR = {
    "null": ("poisson", dict(count=150)),
    "cluster": ("cox", dict(parent_intensity=0.6, cluster_size=1.5, sigma=1)),
    "hard core": ("matern-2", dict(intensity=1.1, hard_core=0.2)),
}


def p_value(analysis, source, seed, field="p_value", **options):
    return analyse(analysis, source, "summary", simulations=199, seed=seed, **options)[field][-1]


def pattern(models, kind, seed, **where):
    return simulated(models[kind][0], seed, **where, **models[kind][1])


def one_type(seed, kind, analysis, options):
    return p_value(analysis, pattern(PLANAR, kind, seed, window=PLOT), seed, window=PLOT, **options)


def on_a_line(seed, kind, field, options):
    x = Result(pattern(LINEAR, kind, seed, length=168))["points"]["distance"]
    stream = np.random.RandomState(seed)
    source = in_memory(distance=x, size=stream.geometric(0.3, len(x)))
    if field == "hotspots":
        spots = analyse("transect", source, field, length=168, simulations=199, seed=seed, **options)
        return 0 if len(spots["rank"]) else 1
    return p_value("transect", source, seed, field, length=168, **options)


def with_trend(seed, kind, trend):
    """The pattern is thinned to an intensity that rises fivefold from west to east."""
    model, parameters = PLANAR[kind]
    rows = Result(simulated(model, seed, window=SQUARE, **(dict(count=200) if kind == "null" else parameters)))[
        "points"
    ]
    kept = np.random.RandomState(seed).uniform(size=len(rows["x"])) < 0.2 + 0.008 * rows["x"]
    ramp = " ".join(str(0.2 + 0.008 * (x + 0.5)) for x in range(100))
    gdal.FileFromMemBuffer(
        "/vsimem/ramp.asc", "ncols 100\nnrows 1\nxllcorner 0\nyllcorner 0\ndx 1\ndy 100\n" + ramp + "\n"
    )
    return p_value("pcf", in_memory(x=rows["x"][kept], y=rows["y"][kept]), seed, window=SQUARE, trend=trend)


def with_steep_trend(seed, kind):
    """The intensity falls by a factor e in every 15 from west to east."""
    if kind != "null":
        return np.nan
    stream = np.random.RandomState(seed)
    x = stream.exponential(15, 300)
    return p_value("pcf", in_memory(x=x, y=stream.uniform(0, 100, len(x))), seed, window=SQUARE, trend="auto")


def two_types(seed, kind, null):
    """Under each null both types are clustered. The alternatives are types that attract, and types that keep apart."""

    def points(stream, which="cluster"):
        rows = Result(pattern(PLANAR, which, 2 * seed + stream, window=SQUARE))["points"]
        return np.c_[rows["x"], rows["y"]][np.random.RandomState(seed).permutation(len(rows["x"]))]

    if kind == "null" and null == "shift" or kind == "cluster" and null == "labels":
        first, second = points(0), points(1)
    elif kind == "hard core" and null == "labels":
        return np.nan
    else:
        first, second = np.array_split(points(0, "cluster" if kind == "null" else kind), 2)
    return p_value(
        "pcf",
        in_memory(x=first[:, 0], y=first[:, 1]),
        seed,
        window=SQUARE,
        cross_null=null,
        other=in_memory(x=second[:, 0], y=second[:, 1]),
    )


def pooled(seed, kind):
    plots = in_memory(plot="abcd", wkt=[f'"{box(40, 40, (x, y))}"' for x in (0, 50) for y in (0, 50)])
    source = connection("simulate", model=PLANAR[kind][0], window=plots, seed=seed, **PLANAR[kind][1])
    return p_value("pcf", source, seed, window=plots, by="plot", variance="none")


TESTS = {
    "`pcf`": (one_type, "pcf", dict(variance="none")),
    "`kfunction`, Ripley's correction": (one_type, "kfunction", dict(correction="ripley")),
    "`pcf --by`, the pooled curve": (pooled,),
    "`pcf --trend`, the true raster": (with_trend, "/vsimem/ramp.asc"),
    "`pcf --trend auto`": (with_trend, "auto"),
    "`pcf --trend auto`, a steep trend": (with_steep_trend,),
    "`pcf --other`, random labels": (two_types, "labels"),
    "`pcf --other`, random shifts": (two_types, "shift"),
    "`transect`, given bandwidth": (on_a_line, "p_value", dict(bandwidth=3)),
    "`transect`, chosen bandwidth": (on_a_line, "p_value", {}),
    "`transect`, chosen, with weights and gaps": (
        on_a_line,
        "p_value",
        dict(weight_field="size", exclude_range="30,40,100,105"),
    ),
    "`transect`, chosen: any hotspot": (on_a_line, "hotspots", {}),
    "`transect`, K (`p_k`)": (on_a_line, "p_k", dict(bandwidth=30)),
}


def p_values(name, kind, runs):
    function, *arguments = TESTS[name]
    return over_seeds(function, runs, kind, *arguments)


def section(runs=500, power_runs=100):
    rows = []
    for name in TESTS:
        print(name, file=sys.stderr)
        rejected = p_values(name, "null", runs) <= 0.05
        score = (rejected.mean() - 0.05) / np.sqrt(0.05 * 0.95 / runs)
        powers = [p_values(name, kind, power_runs) for kind in ("cluster", "hard core")]
        rows.append(
            [
                name,
                rate(rejected),
                "conservative" if score < -2 else "too high" if score > 2 else "holds",
                *("not run" if np.isnan(p).all() else f"{100 * np.mean(p <= 0.05):.0f}%" for p in powers),
            ]
        )
    return f"""## Level and power of the tests

How often each test rejects at 5% with 199 simulations: under its null, over {runs} patterns, and against two weak
alternatives, over {power_runs} each. The level *holds* if the rate is within two standard errors of 5%.

{table(["Test", "Under the null", "Level", "Clusters", "Hard core"], rows)}

- In the plane there are about 100 points, about 8 apart. Clusters have 2 points on average and σ = 3; the hard core is
2.5.
- The trend rises fivefold across the window. The steep one falls 800-fold, with 300 points.
- On the line there are about 150 events in 168 m. Clusters have 1.5 events and σ = 1; the hard core is 0.2. The profile
  looks for dense and empty places and so does not see a hard core, which K does.
- Hotspots come from the upper side of the profile's test, so a false one appears no more often than that rejects.
- For random labels the alternative is two types that cluster separately. For random shifts the null is that, and the
  alternatives are two types that share their clusters or their hard core.
"""
