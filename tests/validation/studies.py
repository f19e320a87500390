"""Nearest neighbours, marks, risk, adaptive maps and covariates beside spatstat."""

import json
from pathlib import Path

import numpy as np
from support import ELEVATION, NESTS, PINES, SANCTUARY, box, gdal, raster, run, succeed, table as write_table, text
from trials import table


def filled_elevation():
    """spatstat drops the points in nodata cells on the edge, where Stipple fills those."""
    cells = gdal.Translate("", str(ELEVATION), format="MEM")
    gdal.FillNodata(cells.GetRasterBand(1), None, 100, 0)
    west, step, _, north, _, _ = cells.GetGeoTransform()
    head = f"ncols {cells.RasterXSize}\nnrows {cells.RasterYSize}\nxllcorner {west}\n"
    head += f"yllcorner {north - step * cells.RasterYSize}\ncellsize {step}\n"
    return text(head + "".join(" ".join(map(str, row)) + "\n" for row in cells.ReadAsArray()), ".asc")


def section():
    nests = json.loads(NESTS.read_text())["features"]
    points = np.array([nest["geometry"]["coordinates"] for nest in nests])
    ring = np.array(json.loads(SANCTUARY.read_text())["features"][0]["geometry"]["coordinates"][0])[:-1]
    seasons = [nest["properties"]["season"] for nest in nests]
    height = filled_elevation()
    files = [write_table(x=points[:, 0], y=points[:, 1], season=seasons), write_table(x=ring[:, 0], y=ring[:, 1])]
    lines = succeed("Rscript", Path(__file__).with_name("studies.R"), *files, PINES, height).stdout.splitlines()
    theirs = {name: np.array(values, float) for name, *values in map(str.split, lines)}

    nearest = run("nearest", NESTS, window=SANCTUARY, max_distance=200, steps=20)
    marks = run("marks", PINES, window=box(200, 200), mark_field="dbh", bandwidth=3, steps=50)["marks"]
    types = dict(where="season = 'dry'", other_where="season = 'rainy'")
    risk = run("risk", NESTS, window=SANCTUARY, bandwidth=300, at=NESTS, simulations=0, **types)["risk"]["log_risk"]
    adaptive, _ = raster(PINES, window=box(200, 200), adaptive=True, kernel="gaussian", bandwidth=10, resolution=1)
    trend = run("fit", NESTS, window=SANCTUARY, model="poisson", covariates=height, simulations=0)["parameters"]
    ours = {
        "Gest": ("`Gest`, Kaplan-Meier, on the nests to 200 m", nearest["nearest"]["g_nearest"]),
        "Fest": ("`Fest`, the same, with pixels of 4 m", nearest["nearest"]["f_empty"]),
        "clarkevans": ("`clarkevans`", nearest["summary"]["ce_index"]),
        "markcorr": ("`markcorr`, uncorrected, on the pines from 5 to 45 m", marks["k_mm"][4:45]),
        "markvario": ("`markvario`, the same", marks["variogram"][4:45]),
        "relrisk": ("`relrisk` of the seasons at the nests, σ = 300", np.exp(risk)),
        "adaptive": ("`densityAdaptiveKernel` of the pines, σ = 10, pixels of 1 m", adaptive.ReadAsArray().ravel()),
        "ppm": ("`ppm` of the nests on elevation: both coefficients", trend["estimate"]),
    }
    rows = []
    for key, (name, values) in ours.items():
        differences = abs(values / theirs[key] - 1)
        rows.append([name, f"{np.nanmedian(differences):.0e}", f"{np.nanmax(differences):.0e}"])
    return f"""## More beside spatstat

Relative differences on the sample data. spatstat bins the distances of G and of the marks, and takes F and its maps
from pixels; Stipple does neither. Their [level and power](#level-and-power-of-the-tests) are above.

{table(["spatstat", "Median", "Greatest"], rows)}
"""
