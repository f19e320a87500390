"""Points that crowd into towns: the aims for their tests, and every analysis at two sizes."""

import os
import re
import subprocess
import time

import numpy as np
import pandas as pd
from support import STIPPLE, UTM, Result, close, flags, gdal, layer, line, towns
from timing import output_of, print_table, ratio, square, stipple

SIDE = 50_000


def towns_file(count, seed=1, on_streets=False):
    name = f"towns{count}_{seed}{'_streets' * on_streets}.gpkg"
    if not os.path.exists(name):
        xy, stream = towns(count, seed), np.random.RandomState(2)
        if on_streets:
            rows, across = np.arange(len(xy)), stream.randint(2, size=len(xy))
            xy[rows, across] = np.round(xy[rows, across] / 500) * 500
        (x, y), days = (xy + UTM).T, np.datetime64("2024-01-01") + stream.randint(365, size=len(xy))
        columns = dict(size=stream.lognormal(size=len(xy)), kind=stream.randint(5, size=len(xy)), along=xy[:, 0])
        pd.DataFrame(dict(x=x, y=y, date=days, **columns)).to_csv("towns.csv", index=False)
        reading = ["X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y", "KEEP_GEOM_COLUMNS=NO", "AUTODETECT_TYPE=YES"]
        source = gdal.OpenEx("towns.csv", gdal.OF_VECTOR, open_options=reading)
        gdal.VectorTranslate(name, source, options="-a_srs EPSG:32632 -lco SPATIAL_INDEX=NO")
    return name


def aim_rows():
    points, plot = towns_file(200_000), dict(window=square(SIDE))
    pcf = stipple("pcf", points, 3, **plot)
    for count in (20_000, 200_000):
        marks = dict(source=towns_file(count), runs=1, mark_field="size", **plot)
        alone = stipple("marks", **marks)
        curve = Result(alone.output)["marks"]["k_mm"]
        tested = stipple("marks", simulations=999, **marks)
        close(Result(tested.output)["marks"]["k_mm"], curve)
        yield [*ratio(f"`marks --simulations 999`, {count:,} points", tested, "`marks` alone", alone), 20]

    estimates = Result(stipple("fit", points, 1, simulations=0, **plot).output)["parameters"]["estimate"]
    fit = stipple("fit", points, 1, **plot)
    close(Result(fit.output)["parameters"]["estimate"], estimates)
    yield [*ratio("`fit`, 200,000 points", fit, "`pcf`", pcf), 30]

    hotspots = stipple("hotspots", points, 1, **plot)
    assert Result(hotspots.output)["hotspots"]["n"][0] > 180_000 / (1 / np.arange(1, 41)).sum() * 0.8
    yield [*ratio("`hotspots`, 200,000 points", hotspots, "`pcf`", pcf), 10]


def jobs(count):
    points, plot = towns_file(count), dict(window=square(SIDE))
    streets = [UTM + [(at, 0), (at, SIDE)] for at in range(0, SIDE + 1, 500)]
    streets += [UTM + [(0, at), (SIDE, at)] for at in range(0, SIDE + 1, 500)]
    return dict(
        {name: (points, plot) for name in "study pcf kfunction intensity bandwidth fit hotspots nearest".split()},
        transect=(points, dict(distance_field="along", length=SIDE)),
        network=(towns_file(count, on_streets=True), dict(network=layer([*map(line, streets)]), junctions="crossings")),
        risk=(points, dict(plot, other=towns_file(count, 2))),
        marks=(points, dict(plot, mark_field="size")),
        types=(points, dict(plot, type_field="kind")),
        spacetime=(points, dict(time_field="date")),
        outbreaks=(points, dict(time_field="date")),
    )


def outcome(analysis, source, options):
    """The time; or, since the run is then stopped, when it said that it would be long, and how long."""
    output = output_of(analysis)
    words, start = [STIPPLE, analysis, source, output, "--overwrite", *flags(options)], time.perf_counter()
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        for text in process.stderr:
            if forecast := re.search(r"may take about (\d+ \w+)", text):
                process.terminate()
                return f"After {time.perf_counter() - start:.0f} s it foretells {forecast[1]} more"
    seconds = time.perf_counter() - start
    if process.returncode == 0:
        return f"{seconds:.1f} s"
    assert "--max-distance" in text, text
    return f"After {seconds:.0f} s it asks for a shorter distance"


def size_rows(only):
    sizes = [jobs(200_000), jobs(2_000_000)]
    for name in sizes[0]:
        if not only or name in only:
            yield [f"`{name}`", *(outcome(name, *size[name]) for size in sizes)]


def report(only=()):
    print_table(["In towns", "Stipple", "Beside", "Ratio", "Aim"], aim_rows())
    print_table(["In towns, with defaults", "200,000 points", "2 million"], size_rows(only))
