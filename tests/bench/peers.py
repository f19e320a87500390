"""Stipple as a whole process beside each peer's call alone, on the same inputs, with the answers compared."""

import os
import sys
import time
import warnings
from pathlib import Path

import numpy as np
from support import NESTS, SANCTUARY, STIPPLE, UTM, Result, box, close, gdal, layer, line, polygon, succeed, table
from timing import measure, print_table, simulated, square, stipple

import pystipple

HERE = Path(__file__).parent


def program(is_r):
    """Those of the environment that STIPPLE_PEERS names, or else the system's."""
    name, script = ("Rscript", "spatstat.R") if is_r else ("python3", "python_peers.py")
    if not (prefix := os.environ.get("STIPPLE_PEERS")):
        return [name if is_r else sys.executable, HERE / script]
    paths = dict(PYTHONPATH="share/qgis/python", QGIS_PREFIX_PATH="", PROJ_DATA="share/proj", GDAL_DRIVER_PATH="absent")
    return ["env", *(f"{key}={prefix}/{path}" for key, path in paths.items()), f"{prefix}/bin/{name}", HERE / script]


class Contest:
    def __init__(self, peer_runs):
        self.peer_runs, self.last = peer_runs, None

    def row(self, job, ours, peer, arguments, compare, tolerance):
        """The peer prints its time, and writes its answer to answer.bin as doubles."""
        if not self.peer_runs:
            return [job, f"{ours.seconds:.3f} s, {ours.megabytes:.0f} MB", peer, "", ""]
        runs = [measure([*program("spatstat" in peer), *arguments], 1) for _ in range(self.peer_runs)]
        seconds = np.median([float(run.output.split()[-1]) for run in runs])
        self.last = seconds
        mine, theirs = compare(ours.output, np.fromfile("answer.bin"))
        difference = np.nanmedian(abs(mine / theirs - 1))
        assert difference <= tolerance, f"{job}: the answers differ by {difference:g}"
        return [
            job,
            f"{ours.seconds:.3f} s, {ours.megabytes:.0f} MB",
            f"{peer}: {seconds:.1f} s, {runs[0].megabytes:.0f} MB",
            f"**{seconds / ours.seconds:.{0 if seconds > 10 * ours.seconds else 1}f}**",
            f"{difference:.0e}",
        ]

    def call_row(self, points, window, **options):
        """The last row's pcf as a call on data in memory, as the peer's is."""
        shapes = next(iter(Result(points).values()))["shape"]
        xy, outline = np.array([one.GetPoint_2D() for one in shapes]), next(iter(Result(window).values()))["shape"][0]
        times = []
        warnings.simplefilter("ignore", pystipple.DataWarning)
        for _ in range(7):
            start = time.perf_counter()
            g = pystipple.pcf(xy, window=outline.ExportToWkt(), correction="translation", **options)["pcf"]["g"]
            times.append(time.perf_counter() - start)
        close(g, Result("out.gpkg")["pcf"]["g"], 1e-6)
        seconds = np.median(times)
        ratio = f"**{self.last / seconds:.0f}**" if self.last else ""
        return ["The same, as a call from Python", f"{seconds:.3f} s", "", ratio, ""]


def as_csv(points, window):
    """The points and the window's one ring, for the peers."""
    name = Path(points).with_suffix(".csv").name
    Path(name).unlink(missing_ok=True)
    gdal.VectorTranslate(name, str(points), format="CSV", selectFields=[], layerCreationOptions=["GEOMETRY=AS_XY"])
    shape = next(iter(Result(window).values()))["shape"][0]
    ring = np.array(shape.GetGeometryRef(0).GetPoints())[:-1]
    return name, table(x=ring[:, 0], y=ring[:, 1])


def curves(name, field, along="r", scale=1):
    """Compares a layer with the peer's distances and values, away from zero."""

    def compare(output, answer):
        rows, (r, values) = Result(output)[name], answer.reshape(2, -1)
        kept = (rows[along] > rows[along][-1] / 10) & (rows[along] <= r[-1])
        return rows[field][kept], scale * np.interp(rows[along][kept], r, values)

    return compare


def cells(output, answer):
    dataset = gdal.Open(output)
    values = dataset.ReadAsArray().ravel()
    return np.where(values > 0, values, np.nan), np.where(answer > 0, answer, np.nan)


def rows(contest):
    plot = square(1000)
    points = simulated("fifty", window=plot, count=50_000)
    yield contest.row(
        "pcf, translation, 50,000 points, r to 50",
        stipple("pcf", points, window=plot, correction="translation", max_distance=50),
        "spatstat `pcf`",
        ["pcf", *as_csv(points, plot), "translate", 50],
        curves("pcf", "g"),
        1e-2,
    )
    yield contest.call_row(points, plot, max_distance=50)
    points = simulated("many", window=plot, count=300_000)
    files = as_csv(points, plot)
    yield contest.row(
        "K, Ripley, 300,000 points, r to 20",
        stipple("kfunction", points, window=plot, correction="ripley", max_distance=20),
        "spatstat `Kest`",
        ["Kest", *files],
        curves("kfunction", "k"),
        1e-6,
    )
    yield contest.row(
        "K, no correction, 300,000 points, r to 20, 512 steps",
        stipple("kfunction", points, window=plot, correction="none", max_distance=20, steps=512),
        "SciPy `count_neighbors`",
        ["scipy", files[0]],
        curves("kfunction", "k"),
        1e-6,
    )

    succeed(*program(True), "export", "fires.csv", "region.csv")
    fires, region = (np.loadtxt(file, delimiter=",", skiprows=1) for file in ("fires.csv", "region.csv"))
    region = layer([polygon(region)], None)
    yield contest.row(
        "pcf, Ripley, `clmfires` (8,488 points, 2,325 edges), r to 20",
        stipple("pcf", layer(fires, None), window=region, correction="ripley", max_distance=20),
        "spatstat `pcf`",
        ["pcf", "fires.csv", "region.csv", "isotropic", 20],
        curves("pcf", "g"),
        1e-2,
    )
    for name, file in (("nests.gpkg", NESTS), ("sanctuary.gpkg", SANCTUARY)):
        Path(name).unlink(missing_ok=True)
        gdal.VectorTranslate(name, str(file))
    yield contest.row(
        "199 simulations of pcf, translation, gorilla nests",
        stipple("pcf", "nests.gpkg", window="sanctuary.gpkg", correction="translation", simulations=199),
        "spatstat `envelope`",
        ["envelope", *as_csv("nests.gpkg", "sanctuary.gpkg")],
        curves("pcf", "g"),
        1e-2,
    )
    yield contest.call_row("nests.gpkg", "sanctuary.gpkg", simulations=199)
    points = simulated("million", window=region, count=1_000_000)
    files = as_csv(points, region)
    for kernel, bandwidth in (("gaussian", 2), ("quartic", 2 * 8**0.5)):
        yield contest.row(
            f"Raster 2048², a million points, `clmfires` window, {kernel} of s.d. 2",
            stipple("intensity", points, window=region, kernel=kernel, bandwidth=bandwidth, size="2048,2048"),
            "spatstat `density`",
            ["density", *files, kernel],
            cells,
            1e-2,
        )

    # QGIS pads the points' extent by the radius, so two corner points fix its grid.
    inner = Result(simulated("heat", window=layer([box(1939, 1939, UTM + 30)]), count=99_998))["points"]
    points = layer([*np.c_[inner["x"], inner["y"]], UTM + 30, UTM + 1969])
    yield contest.row(
        "Raster 2000², 100,000 points, quartic of radius 30 cells",
        stipple("intensity", points, window=layer([box(2000, 2000, UTM + (0, -1))]), bandwidth=30, resolution=1),
        "QGIS heat map",
        ["qgis", points],
        cells,
        1e-2,
    )

    transect = layer([line([UTM, UTM + (1000, 0)])])
    points = simulated("events", "cox", transects=transect, parent_intensity=0.5, cluster_size=11, sigma=1)
    x = np.random.RandomState(1).permutation(Result(points)["points"]["distance"])[:5000]
    assert len(x) == 5000
    yield contest.row(
        "Transect with automatic bandwidth, 5,000 events",
        stipple("transect", layer(np.c_[x, 0 * x] + UTM), transects=transect),
        "spatstat `linearK`",
        ["linearK", table(x=x)],
        curves("kfunction", "k", "t", 2),
        1e-2,
    )


def report(peer_runs):
    versions = [
        succeed(STIPPLE, "--version").stdout,
        succeed(*program(True), "version").stdout,
        succeed(*program(False), "version").stdout,
    ]
    print("; ".join(version.strip() for version in versions))
    print_table(["Job", "Stipple", "Peer", "Ratio", "Median difference"], rows(Contest(peer_runs)))
