"""Agreement with spatstat on the gorilla nests."""

import json
from pathlib import Path

import numpy as np
from support import NESTS, SANCTUARY, raster, run, succeed, table as write_table
from trials import table

OPTIONS = dict(window=SANCTUARY, max_distance=1000, steps=500)
SMOOTH = dict(bandwidth=40, near_zero="none")
TYPES = dict(where="\"group\" = 'major'", other_where="\"group\" = 'minor'")


def section():
    nests = json.loads(NESTS.read_text())["features"]
    points = np.array([nest["geometry"]["coordinates"] for nest in nests])
    ring = np.array(json.loads(SANCTUARY.read_text())["features"][0]["geometry"]["coordinates"][0])[:-1]
    trend, _ = raster(NESTS, window=SANCTUARY, kernel="gaussian", bandwidth=1200, resolution=5)
    west, _, _, north, _, _ = trend.GetGeoTransform()
    at_nests = trend.ReadAsArray()[((north - points[:, 1]) // 5).astype(int), ((points[:, 0] - west) // 5).astype(int)]
    assert at_nests.min() > 0
    # Stipple scales a trend to hold n points; spatstat takes it as it is.
    at_nests *= len(points) / (25 * np.maximum(trend.ReadAsArray(), 0).sum(dtype=float))
    files = [
        write_table(
            x=points[:, 0], y=points[:, 1], group=[nest["properties"]["group"] for nest in nests], trend=at_nests
        ),
        write_table(x=ring[:, 0], y=ring[:, 1]),
    ]
    version, *lines = succeed("Rscript", Path(__file__).with_name("spatstat.R"), *files).stdout.splitlines()
    theirs = {name: np.array(values, float) for name, *values in map(str.split, lines)}

    def curve(analysis, **options):
        return run(analysis, NESTS, **OPTIONS, **options)[analysis]["g" if analysis == "pcf" else "k"]

    inhomogeneous = dict(correction="ripley", lambda2="plain")
    ours = {
        "Kest_iso": ("`Kest`, isotropic", curve("kfunction", correction="ripley")),
        "Kest_trans": ("`Kest`, translation", curve("kfunction", correction="translation")),
        "pcf_iso": ("`pcf`, isotropic", curve("pcf", correction="ripley", **SMOOTH)),
        "pcf_trans": ("`pcf`, translation", curve("pcf", correction="translation", **SMOOTH)),
        "Kinhom": ("`Kinhom`, the same trend", curve("kfunction", trend=trend.GetDescription(), **inhomogeneous)),
        "Kinhom_own": (
            "`Kinhom`, each one's own trend with σ = 1200",
            curve("kfunction", trend="auto", trend_bandwidth=1200, **inhomogeneous),
        ),
        "pcfinhom": (
            "`pcfinhom`, the same trend",
            curve("pcf", trend=trend.GetDescription(), **inhomogeneous, **SMOOTH),
        ),
        "Kcross": ("`Kcross`", curve("kfunction", correction="ripley", **TYPES)),
        "pcfcross": ("`pcfcross`", curve("pcf", correction="ripley", **TYPES, **SMOOTH)),
        "density": (
            "`density` at the nests, σ = 200",
            run("intensity", NESTS, window=SANCTUARY, kernel="gaussian", bandwidth=200, at=NESTS)["intensity"][
                "intensity"
            ],
        ),
    }
    rows = []
    for key, (name, values) in ours.items():
        differences = abs(values / theirs[key] - 1)[0 if key == "density" else 24 :]
        rows.append([name, f"{np.median(differences):.0e}", f"{differences.max():.0e}"])
    bandwidth = run("bandwidth", NESTS, window=SANCTUARY, kernel="gaussian")["summary"]
    return f"""## Agreement with spatstat

Relative differences from spatstat {version} on the gorilla nests, from r = 50 to 1000 m. spatstat bins distances to
smooth
them, and turns polygons into pixels for the translation correction and for `density`; Stipple does neither. The
inhomogeneous and cross-type functions have the isotropic correction, and the latter are the mean of
spatstat's two directions.

{table(["spatstat", "Median", "Greatest"], rows)}

`bw.diggle` gives {theirs["bw"][0]:.1f} m. Stipple's Gaussian bandwidth is {bandwidth["bandwidth"][0]:.1f} m, with
{bandwidth["bw_lo"][0]:.1f} to {bandwidth["bw_hi"][0]:.1f} m
doing nearly as well. The two differ in their edge correction, their steps and their treatment of repeated positions.
"""
