"""What users run: every analysis with its defaults, and the default path beside the part that it cannot do without."""

import json
import os
import subprocess
import time

import numpy as np
from growth import events, reading
from networks import simulated as streets
from support import STIPPLE, UTM, Result, close, flags, gdal, layer, line, scatter, succeed, table
from times import dated
from timing import Timing, measure, output_of, print_table, ratio, shown, simulated, square, stipple


def chosen_bandwidth(output):
    return float(gdal.OpenEx(output).GetMetadataItem("BANDWIDTH"))


def bandwidth_rows():
    for size, sigma, side in ((20, 3, 10_000), (1000, 30, 10_000), (1000, 10, 1000)):
        plot, model = square(side), dict(parent_intensity=1e6 / side**2 / size, cluster_size=size, sigma=sigma)
        points = simulated(f"clusters{size}_{side}", "thomas", window=plot, **model)
        chosen = stipple("intensity", points, 3, window=plot)
        bandwidth = chosen_bandwidth(chosen.output)
        best = Result(stipple("bandwidth", points, 1, window=plot).output)["summary"]
        if side > 1000:
            close(bandwidth, best["bandwidth"])
        assert best["bw_lo"][0] <= bandwidth <= best["bw_hi"][0]
        given = stipple("intensity", points, 3, window=plot, bandwidth=bandwidth)
        job = f"Map of a million points in {'overlapping ' * (side == 1000)}clusters of {size:,}"
        yield ratio(job, chosen, "With that bandwidth given", given)


def transect_rows():
    points, transect = events(10**6)
    alone, bandwidths = reading(points, transect), []
    for job, options in (("all layers", {}), ("`--result intensity,summary`", dict(result="intensity,summary"))):
        timing = stipple("transect", points, 5, transects=transect, **options)
        bandwidths.append([Result(timing.output)["summary"][key][0] for key in ("bandwidth", "bw_lo", "bw_hi")])
        yield ratio(f"A million events on one transect, {job}", timing, "Reading them", alone)
    close(*bandwidths)


def file_rows():
    plot = square(1000)
    points = simulated("plane1000000", window=plot, count=10**6)
    succeed(STIPPLE, "simulate", "poisson", "plane.csv", "--overwrite", "--window", plot, "--count", 10**6)
    timings, curves = [], []
    for source in ("plane.csv", points):
        timings.append(stipple("kfunction", source, 5, window=plot, max_distance=0.1, result="kfunction"))
        curves.append(Result(timings[-1].output)["kfunction"]["k"])
    close(*curves)
    yield ratio("K to a short distance of a million points in CSV", timings[0], "In a GeoPackage", timings[1])

    road = dict(transects=layer([line([UTM, UTM + (0, 1e6)])]), bandwidth=500, result="intensity")
    written = stipple("transect", table(distance=np.arange(1, 1000) * 1000), 3, step=1, **road)
    copy = measure(["ogr2ogr", "copy.gpkg", written.output, "-overwrite", "-lco", "SPATIAL_INDEX=NO"], 1)
    assert "Feature Count: 1000000" in succeed("ogrinfo", "-so", "-al", "copy.gpkg").stdout
    os.remove("copy.gpkg")
    yield ratio("Computing and writing a million pieces of line", written, "`ogr2ogr` copying them, unindexed", copy)


def window_rows(cases):
    for name, points, window in cases:
        small = stipple("pcf", table(x=[0, 1, 3], y=[0, 2, 1]), 7, window="0,0,4,4", input_crs=32632)
        yield ratio(f"pcf, {name}", stipple("pcf", points, 5, window=window), "Of three points", small)


def watched(analysis, source, **options):
    """The timing, and the longest wait for a line of progress."""
    output = output_of(analysis)
    words = ["/usr/bin/time", "-f", "%M", STIPPLE, analysis, source, output, "--overwrite", "--progress"]
    moments, lines = [time.perf_counter()], []
    with subprocess.Popen([*words, *flags(options)], stderr=subprocess.PIPE, text=True) as process:
        for text in process.stderr:
            moments.append(time.perf_counter())
            lines.append(text)
    assert process.returncode == 0, lines
    return Timing(moments[-1] - moments[0], int(lines[-1]) / 1024, output), max(np.diff(moments))


def jobs(count):
    """At one density, in clusters of 20."""
    plot, road = square(10 * count**0.5), layer([line([UTM, UTM + (10 * count, 0)])])
    model = dict(parent_intensity=5e-4, cluster_size=20, sigma=8)
    points = simulated(f"usual{count}", "thomas", window=plot, **model)
    on_road = simulated(f"road{count}", "cox", transects=road, **{**model, "parent_intensity": 5e-3})
    controls = simulated(f"controls{count}", window=plot, count=count, seed=2)
    crashes, network = streets(int((count / 8) ** 0.5), 100, count)
    in_time = dated(count, 500 * count**0.5), dict(time_field="date")
    stream = np.random.RandomState(1)
    offsets, angles = abs(stream.normal(0, 30, count)).round(1), stream.normal([30, 70] * (count // 2), 4)
    sightings = table(**{"Sample.Label": np.arange(count) % 50, "Effort (km)": [9] * count, "distance (m)": offsets})
    planes = table(distance=np.arange(count), dip=angles, azimuth=3 * angles)
    return dict(
        {
            name: (points, dict(window=plot))
            for name in "study pcf kfunction intensity bandwidth fit hotspots nearest".split()
        },
        transect=(on_road, dict(transects=road)),
        network=(crashes, dict(network=network)),
        risk=(points, dict(window=plot, other=controls)),
        marks=(points, dict(window=plot, mark_field="x")),
        types=(layer(scatter(count, 1000, 1000), kind=np.arange(count) % 10), dict(window="bbox", type_field="kind")),
        spacetime=in_time,
        abundance=(sightings, {}),
        orientation=(planes, dict(length=count, heading="0,90", dip_field="dip", azimuth_field="azimuth")),
        simulate=("thomas", dict(window=plot, **model)),
    )


def tenfold_rows(count, only):
    sizes = [jobs(count), jobs(10 * count)]
    for analysis in json.loads(succeed(STIPPLE, "--json-usage").stdout)["analyses"]:
        name = analysis["name"]
        # The scan for outbreaks takes minutes at these sizes, and has a table of its own.
        if name == "outbreaks" or (only and name not in only):
            continue
        (small, _), (large, silence) = (watched(name, size[name][0], **size[name][1]) for size in sizes)
        yield [f"`{name}`", shown(small), shown(large), f"{large.seconds / small.seconds:.1f}", f"{silence:.1f} s"]


def report_paths(cases):
    rows = (row for part in (bandwidth_rows(), transect_rows(), file_rows(), window_rows(cases)) for row in part)
    print_table(["Job", "Stipple", "Beside", "Ratio"], rows)


def report_tenfold(count=10_000, only=()):
    header = ["With defaults", f"{count:,} points", f"{10 * count:,}", "Factor in time", "Longest silence"]
    print_table(header, tenfold_rows(count, only))
