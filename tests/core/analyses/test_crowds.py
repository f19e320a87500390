"""Where points crowd, a test may be cut short. It says so, and no estimate changes."""

from pathlib import Path

import numpy as np
from support import STIPPLE, box, close, clusters, flags, raster, run, scatter, succeed, table, towns


def table_of(points, **columns):
    return table(x=points[:, 0], y=points[:, 1], **columns)


def test_marks_are_tested_as_far_as_is_affordable():
    points = towns(7000)
    source = table_of(points, size=np.random.RandomState(1).normal(10 + np.sin(points[:, 0] / 100)))
    options = dict(window=box(50_000, 50_000), mark_field="size")
    alone, tested = run("marks", source, **options), run("marks", source, simulations=999, **options)
    close(tested["marks"]["k_mm"], alone["marks"]["k_mm"])
    assert "the test and its envelope end at" in tested.said and tested["summary"]["p_verdict"][0] <= 0.01
    assert np.isfinite(tested["marks"]["lo"][0]) and np.isnan(tested["marks"]["lo"][-1])


def test_a_fit_of_large_clusters_simulates_a_share():
    source, window = table_of(clusters(30, 2000, 10, 1000, 1000)), box(1000, 1000)
    alone, tested = run("fit", source, window=window, simulations=0), run("fit", source, window=window)
    rows = tested["parameters"]
    close(rows["estimate"], alone["parameters"]["estimate"])
    assert "take a random" in tested.said and "take a random" not in alone.said
    assert (rows["lo"] < [3e-5, 2000, 10]).all() and (rows["hi"] > [3e-5, 2000, 10]).all()


def test_a_large_search_stops_once_it_is_settled():
    points = np.r_[scatter(60_000, 1000, 1000), 500 + scatter(300, 10, 10)]
    result = run("hotspots", table_of(points), window=box(1000, 1000), report="search.html")
    assert "stopped after 199 of its 999" in result.said
    assert "simulations: 199 of a planned 999" in Path("search.html").read_text()
    assert result["summary"]["p_verdict"][0] == 1 / 200 and result["hotspots"]["n"][0] >= 300


def test_a_flat_criterion_gives_a_bandwidth_that_does_nearly_as_well():
    window, model = box(1000, 1000), dict(parent_intensity=1e-3, cluster_size=1000, sigma=10)
    succeed(STIPPLE, "simulate", "thomas", "crowd.gpkg", *flags(dict(window=window, **model)))
    quick, said = raster("crowd.gpkg", window=window, size="32,32")
    whole = run("bandwidth", "crowd.gpkg", window=window)["summary"]
    assert "chosen from a random" in said
    assert whole["bw_lo"][0] <= float(quick.GetMetadataItem("BANDWIDTH")) <= whole["bw_hi"][0]
