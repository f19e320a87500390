"""Runs one job, prints the seconds that the peer's call took, and writes its answer to answer.bin."""

import os
import sys
import time

import numpy as np


def version():
    import scipy
    from qgis.core import Qgis

    print(f"SciPy {scipy.__version__}; QGIS {Qgis.QGIS_VERSION}")


def scipy(file):
    from scipy.spatial import cKDTree

    points = np.loadtxt(file, delimiter=",", skiprows=1, usecols=(0, 1))
    r, n = np.arange(1, 513) * 20 / 512, len(points)
    start = time.perf_counter()
    tree = cKDTree(points)
    counts = np.cumsum(tree.count_neighbors(tree, r, cumulative=False))
    print(time.perf_counter() - start)
    np.r_[r, (counts - n) * 1e6 / (n * (n - 1))].tofile("answer.bin")


def qgis(file):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    sys.path.append(f"{sys.prefix}/share/qgis/python/plugins")
    from osgeo import gdal
    from qgis.core import QgsApplication

    application = QgsApplication([], False)
    application.initQgis()
    import processing
    from processing.core.Processing import Processing

    Processing.initialize()
    start = time.perf_counter()
    processing.run(
        "qgis:heatmapkerneldensityestimation", dict(INPUT=file, RADIUS=30, PIXEL_SIZE=1, KERNEL=0, OUTPUT="heat.tif")
    )
    print(time.perf_counter() - start, flush=True)
    (gdal.Open("heat.tif").ReadAsArray().astype(float) * 3 / (np.pi * 30**2)).tofile("answer.bin")
    os._exit(0)  # QGIS 3.22 may crash while Python shuts down.


def squidpy(file, reach):
    """Prints its version before the seconds. Its answer is at one distance, and is not compared."""
    import anndata
    import pandas
    import squidpy

    rows = pandas.read_csv(file)
    cells = anndata.AnnData(
        obs=rows[["kind"]].astype(str).astype("category").rename(index=str),
        obsm=dict(spatial=rows[["x", "y"]].to_numpy()),
    )
    start = time.perf_counter()
    squidpy.gr.spatial_neighbors(cells, coord_type="generic", radius=float(reach))
    squidpy.gr.nhood_enrichment(cells, "kind", n_perms=999, seed=1, show_progress_bar=False)
    print(squidpy.__version__, time.perf_counter() - start)


if __name__ == "__main__":
    dict(version=version, scipy=scipy, qgis=qgis, squidpy=squidpy)[sys.argv[1]](*sys.argv[2:])
