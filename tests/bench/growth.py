"""How time and memory grow, and the hard cases."""

import os

import numpy as np
from support import NESTS, SANCTUARY, STIPPLE, UTM, Result, box, call, close, gdal, layer, line, polygon, table
from timing import measure, print_table, ratio, shown, simulated, square, stipple

CORRECTIONS = ("ohser", "translation", "ripley", "none")


def tenfold(name, small, large):
    return [name, shown(small), shown(large), f"{large.seconds / small.seconds:.1f}"]


def wavy(edges):
    angle = np.arange(edges) * 2 * np.pi / edges
    radius = 500 + 60 * np.sin(9 * angle) + 8 * np.sin(170 * angle)
    return layer([polygon(UTM + radius[:, None] * np.c_[np.cos(angle), np.sin(angle)])])


def events(count):
    transect = layer([line([UTM, UTM + (count / 100, 0)])])
    return (
        simulated(f"events{count}", "cox", transects=transect, parent_intensity=0.1, cluster_size=1000, sigma=10),
        transect,
    )


def reading(points, transect):
    """A range that excludes the whole line ends the run once the events are read."""
    failing = [STIPPLE, "transect", points, "--transects", transect, "--exclude-range", "0,1e9"]
    assert "no length" in call(*failing).stderr
    return measure(["sh", "-c", '! "$@"', "sh", *failing], 5)


def growth_rows():
    def at_density_one(count, runs):
        plot = square(count**0.5)
        return stipple("pcf", simulated(f"plane{count}", window=plot, count=count), runs, window=plot)

    million = at_density_one(10**6, 3)
    yield tenfold("pcf: 100,000 points, then a million at that density", at_density_one(10**5, 3), million)
    yield tenfold("pcf: a million points, then ten million", million, at_density_one(10**7, 1))
    yield tenfold(
        "pcf: a million points to r = 10, then ten times the pairs",
        *(stipple("pcf", "plane1000000.gpkg", 3, window=square(1000), max_distance=r) for r in (10, 1000**0.5)),
    )
    yield tenfold(
        "transect: 100,000 events, then a million",
        *(stipple("transect", points, 3, transects=transect) for points, transect in map(events, (10**5, 10**6))),
    )
    points = simulated("wavy", window=wavy(10_000), count=20_000)
    for correction in CORRECTIONS[:3]:
        yield tenfold(
            f"pcf, {correction}: 10,000 edges, then 100,000",
            *(stipple("pcf", points, 3, window=wavy(edges), correction=correction) for edges in (10_000, 100_000)),
        )


def other_rows():
    yield ["Starting the command and loading GDAL (`--version`)", shown(measure([STIPPLE, "--version"], 9))]
    lines = layer([line([UTM + (0, 10 * k), UTM + (100, 10 * k)]) for k in range(10_000)])
    points = simulated("short", "cox", transects=lines, parent_intensity=0.05, cluster_size=4, sigma=3)
    yield ["10,000 transects with 200,000 events", shown(stipple("transect", points, 3, transects=lines))]
    os.environ["GDAL_CACHEMAX"] = "256"
    yield [
        "Raster 30,000², a million points, radius 100 cells, 256 MB of cache",
        shown(
            stipple(
                "intensity",
                simulated("plane1000000", window=square(1000), count=10**6),
                1,
                window=square(1000),
                bandwidth=10 / 3,
                size="30000,30000",
            )
        ),
    ]
    os.remove("out.tif")


def diagonal_strip():
    return layer([polygon(UTM + [(0, 0), (30, 0), (3550, 3500), (7030, 7000), (7000, 7000), (3510, 3500)])])


def hard_rows(real):
    strip = diagonal_strip()
    cluster = simulated("cluster", window=layer([box(10, 10, UTM + 5000)]), count=20_000)
    plots = table(wkt=[f'"{box(10, 10, UTM + (900 * (k % 30), 900 * (k // 30)))}"' for k in range(900)])
    cases = [
        ("20,000 points in 10 m of a 100 km window", cluster, square(100_000)),
        (
            "50,000 points in a bent diagonal strip, 10 km by 25 m",
            simulated("strip", window=strip, count=50_000),
            strip,
        ),
        (
            "50,000 points in 900 quadrats far apart",
            simulated("quadrats", window=plots, count=50_000, input_crs=32632),
            plots,
        ),
        *real,
    ]
    for name, points, window in cases:
        times = [stipple("pcf", points, 3, window=window, correction=correction).seconds for correction in CORRECTIONS]
        yield [name, *(f"{seconds:.2f} s" for seconds in times), f"{max(times) / times[0]:.1f}"]


def slow_rows():
    def tested(source, simulations, **options):
        """The simulations must leave the estimate as it is."""
        alone = Result(stipple("pcf", source, 1, **options).output)["pcf"]["g"]
        timing = stipple("pcf", source, 3, simulations=simulations, **options)
        close(Result(timing.output)["pcf"]["g"], alone)
        return timing

    plain = tested(NESTS, 999, window=SANCTUARY)
    trend = dict(window=SANCTUARY, covariates=NESTS.with_name("gorilla_elevation.asc"))
    yield ratio("999 simulations of the nests, `--covariates`", tested(NESTS, 999, **trend), "No trend", plain)
    yield ratio("Those, `--reweight global`", tested(NESTS, 999, reweight="global", **trend), "No trend", plain)

    strip, plot = diagonal_strip(), square(400)
    along = tested(simulated("strip", window=strip, count=50_000), 99, window=strip, max_distance=5)
    within = tested(simulated("compact", window=plot, count=50_000), 99, window=plot, max_distance=5)
    yield ratio("99 simulations of 50,000 points in the strip", along, "In a square", within)

    plot = square(10_000)
    cases, controls = (simulated(f"risk{seed}", window=plot, count=1_000_000, seed=seed) for seed in (1, 2))
    risk = stipple("risk", cases, 1, window=plot, other=controls)
    dataset = gdal.Open(risk.output)
    assert abs(np.median(dataset.ReadAsArray())) < 0.01
    yield ratio(
        "`risk` of a million cases and as many controls", risk, "A map", stipple("intensity", cases, 1, window=plot)
    )


def report_growth():
    print_table(["Tenfold", "Before", "After", "Factor in time"], growth_rows())
    print_table(["Job", "Time and memory"], other_rows())


def report_hard_cases(real):
    print_table(["pcf with default options", *CORRECTIONS, "Slowest ÷ Ohser"], hard_rows(real))
    print_table(["Job", "Stipple", "Beside", "Ratio"], slow_rows())
