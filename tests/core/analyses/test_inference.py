"""Simulated models, envelopes, hotspots, trends, two types and plots."""

import re

import numpy as np
import pytest
from support import (
    JOINTS,
    NESTS,
    ROOT,
    SANCTUARY,
    SCANLINE,
    UTM,
    box,
    close,
    clusters,
    crs,
    gdal,
    layer,
    line,
    raster,
    refusal,
    run,
    scatter,
    table,
)


def test_a_pattern_depends_on_its_seed_alone():
    options = dict(window=box(10, 10), parent_intensity=0.2, cluster_size=5, sigma=0.3)
    first, again, other = (
        run("simulate", "thomas", seed=seed, threads=threads, **options)["points"]
        for seed, threads in ((7, 1), (7, 2), (8, 1))
    )
    assert np.array_equal(first["x"], again["x"])
    assert not np.isin(first["x"], other["x"]).any()
    # Saved connection strings must keep their patterns, in every release and on every platform.
    close([len(first["x"]), first["x"].sum(), first["y"].sum()], [103, 446.186010364536, 427.360203988365], 1e-13)
    assert "does not take --radius" in refusal("simulate", "thomas", 2, radius=1, **options)


def test_models_have_their_theoretical_form():
    def simulate(model, **options):
        rows = run("simulate", model, window=box(150, 150), **options)["points"]
        return len(rows["x"]), table(x=rows["x"], y=rows["y"])

    count, source = simulate("matern-cluster", parent_intensity=0.2, cluster_size=5, radius=0.5)
    rows = run("pcf", source, window=box(150, 150), max_distance=1.2, steps=6, bandwidth=0.03)["pcf"]
    z = np.minimum(rows["r"], 1)
    close(rows["g"], 1 + 2 * (np.arccos(z) - z * np.sqrt(1 - z * z)) / (np.pi**2 * 0.25 * 0.2), 0.07)
    close(count, 22500, 0.05)
    disc = np.pi * 0.25
    for model, intensity in (("matern-1", np.exp(-disc)), ("matern-2", -np.expm1(-disc) / disc)):
        count, source = simulate(model, intensity=1, hard_core=0.5)
        close(count, 22500 * intensity, 0.03)
        k = run("kfunction", source, window=box(150, 150), max_distance=0.55, steps=11)["kfunction"]["k"]
        assert k[9] == 0
        assert k[10] > 0


def test_patterns_are_stationary_up_to_the_ends_of_transects():
    lines = layer([line([(0, y), (1, y)]) for y in range(4000)])
    rows = run("simulate", "cox", transects=lines, parent_intensity=10, cluster_size=2, sigma=0.3, seed=2)["points"]
    close(np.histogram(rows["distance"], 4)[0], [20000] * 4, 0.03)
    close([shape.GetX() for shape in rows["shape"]], rows["distance"])
    x = run("simulate", "poisson", length=10, exclude_range="2,7", count=500)["points"]["distance"]
    assert len(x) == 500
    assert not ((x > 2) & (x < 7)).any()
    assert 160 < (x < 2).sum() < 240


@pytest.mark.parametrize("analysis, field", [("pcf", "g"), ("kfunction", "k")])
def test_a_seed_gives_one_envelope_at_any_thread_count(analysis, field):
    one, two = (run(analysis, NESTS, window=SANCTUARY, simulations=99, seed=3, threads=n) for n in (1, 2))
    assert np.array_equal(one[analysis]["hi"], two[analysis]["hi"])
    assert one["summary"]["p_value"][0] == 0.01
    assert (one[analysis][field] > one[analysis]["hi"]).any()
    assert "at least 99" in refusal(analysis, NESTS, 2, simulations=50, alpha=0.01)


def test_the_summary_says_at_which_distances_pairs_depart():
    said = run("pcf", NESTS, window=SANCTUARY).said
    assert "Within 570 m there are 4 times as many pairs" in said
    assert "understates" in said
    rows = run("simulate", "matern-2", window=box(30, 30), intensity=1, hard_core=0.6)["points"]
    said = run("pcf", table(x=rows["x"], y=rows["y"]), window=box(30, 30), max_distance=1).said
    assert re.search(r"Within 0.\d+ there are (next to no|\d+% fewer) pairs", said)
    assert "understates" not in said


def test_hotspots_are_ranked_lines_over_all_transects():
    stream = np.random.RandomState(1)
    x = [*stream.uniform(0, 100, 200), *stream.uniform(20, 24, 30), *stream.uniform(70, 74, 60)]
    names = ["a", "b"] * 100 + ["a"] * 30 + ["b"] * 60
    lines = layer([line([(0, 0), (100, 0)]), line([(0, 9), (100, 9)])], line=["a", "b"])
    result = run("transect", table(line=names, distance=x), transects=lines, id_field="line", simulations=999)
    spots = result["hotspots"]
    assert spots["transect"] == ["b", "a"]
    assert list(spots["rank"]) == [1, 2]
    assert spots["n"][0] >= 60
    assert abs(spots["dist_from"] - [70, 20]).max() < 2.5
    assert abs(spots["dist_to"] - [74, 24]).max() < 2.5
    close([shape.Length() for shape in spots["shape"]], spots["dist_to"] - spots["dist_from"])
    assert result["summary"]["p_value"][0] <= 0.05


def test_the_sample_scanline_has_two_scales_and_aggregation_outside_its_fault_zone():
    result = run("transect", JOINTS, transects=SCANLINE, scales=3)
    assert set(result["intensity"]["scale"]) == {1, 2}
    assert "no finding" in result.said
    assert "Within 0.036 m there are next to no pairs" in result.said
    assert result["summary"]["bw_lo"] < result["summary"]["bandwidth"] < result["summary"]["bw_hi"]
    said = run("transect", JOINTS, transects=SCANLINE, exclude=ROOT / "sample_data/scanline_fault_zone.geojson").said
    assert "Verdict: clustered" in said


def ramp(values, code=32632):
    dataset = gdal.GetDriverByName("GTiff").Create("trend.tif", 100, 100, 1, gdal.GDT_Float32)
    dataset.SetGeoTransform((UTM[0], 1, 0, UTM[1] + 100, 0, -1))
    dataset.SetSpatialRef(crs(32632))
    dataset.GetRasterBand(1).SetNoDataValue(-1)
    dataset.GetRasterBand(1).WriteArray(values)
    gdal.Warp(f"trend{code}.tif", dataset, dstSRS=f"EPSG:{code}")
    return f"trend{code}.tif"


def test_a_trend_is_told_from_clustering():
    unit = scatter(6000, 1, 1)
    points = layer(100 * np.c_[np.sqrt(0.0625 + 1.5 * unit[:, 0]) - 0.25, unit[:, 1]] + UTM)
    options = dict(window=box(100, 100, UTM), max_distance=8, steps=4, bandwidth=2, simulations=39)
    assert run("pcf", points, **options)["pcf"]["g"].min() > 1.1
    values = np.tile(np.arange(25.5, 125), (100, 1))
    for trend in ("auto", ramp(values), ramp(values, 4326)):
        result = run("pcf", points, trend=trend, **options)
        close([result["pcf"][field] for field in ("g", "lo", "hi")], np.ones((3, 4)), 0.04)
        assert np.isnan(result["pcf"]["sd_poisson"]).all()
    close(
        run("pcf", points, trend=ramp(values * 0 + 7), **options)["pcf"]["g"], run("pcf", points, **options)["pcf"]["g"]
    )
    for hole, word in ((0, "zero"), (-2, "negative")):
        values[40:60, 40:60] = hole
        assert f"the trend is {word} under" in refusal("pcf", points, trend=ramp(values), **options)


def test_an_estimated_trend_leaves_clusters_alone():
    options = dict(window=box(100, 100), max_distance=10, steps=10)
    points = layer(clusters(80, 10, 1, 100, 100))
    plain, allowed = run("pcf", points, **options), run("pcf", points, trend="auto", **options)
    close(allowed["pcf"]["g"][0], plain["pcf"]["g"][0], 0.3)
    assert allowed["summary"]["trend_bw"][0] >= 5
    assert run("pcf", points, trend="auto", trend_bandwidth=30, **options)["summary"]["trend_bw"][0] == 30


def test_an_intensity_raster_serves_as_a_trend_up_to_its_edge():
    points = layer([*(scatter(300, 50, 50) + UTM), UTM + (99, 0.5)])
    window = layer(["POLYGON((500000 6000000,500100 6000000,500000 6000100,500000 6000000))"])
    trend = raster(points, window=window, bandwidth=150, resolution=7)[0].GetDescription()
    assert "took the trend of the cells beside" in run("kfunction", points, window=window, trend=trend).said


def test_two_types():
    first = scatter(150, 100, 100)
    beside = np.clip(first + np.random.RandomState(2).normal(0, 1, first.shape), 0, 100)
    both = layer(np.r_[first, beside], kind=["a"] * 150 + ["b"] * 150)
    options = dict(window=box(100, 100), correction="none", max_distance=3, steps=3)
    result = run("kfunction", both, where="kind='a'", other_where="kind='b'", **options)
    distances = np.linalg.norm(first[:, None] - beside, axis=2)
    close(result["kfunction"]["k"], [(distances <= r).sum() * 1e4 / 150**2 for r in (1, 2, 3)])
    for null in ("labels", "shift"):
        tested = run("kfunction", layer(first), other=layer(beside), simulations=99, cross_null=null, **options)
        assert tested["summary"]["p_value"][0] == 0.01
        assert tested["summary"]["n_other"][0] == 150
    assert "both types hold 150" in refusal("pcf", both, other_where="kind='b'")
    assert "cannot be combined" in refusal("pcf", both, 2, other_where="kind='b'", trend="auto")


def test_plots_share_one_grid_and_are_pooled():
    points = layer(np.r_[clusters(10, 10, 2, 50, 50), scatter(60, 50, 40) + (100, 0), [(205, 5)]])
    shapes = [box(50, 50), box(50, 40, (100, 0)), box(9, 9, (200, 0))]
    result = run("pcf", points, window=layer(shapes, plot=["a", "b", "c"]), by="plot", simulations=19, steps=8)
    rows, summary = result["pcf"], result["summary"]
    assert summary["group"] == ["a", "b", "c", None]
    assert "no curve for 1 plot" in result.said
    g = rows["g"].reshape(4, 8)
    for index in (0, 1):
        alone = run("pcf", points, window=shapes[index], steps=8, max_distance=10, bandwidth=summary["bandwidth"][0])
        close(g[index], alone["pcf"]["g"])
    weights = (summary["n"] * (summary["n"] - 1) / summary["area"])[:2]
    close(g[3], np.average(g[:2], 0, weights))
    close(rows["sd_between"][-8:], abs(g[0] - g[1]) / np.sqrt(2), 1e-7)
    assert np.isnan(g[2]).all()
    assert np.isfinite(rows["hi"][-8:]).all()
    assert np.isnan(rows["sd_poisson"][-8:]).all()


def test_a_trend_that_leaves_part_of_the_window_empty():
    points = layer(scatter(4000, 50, 100) + UTM)
    options = dict(window=box(100, 100, UTM), max_distance=2, steps=2, bandwidth=1)
    values = np.tile(np.arange(100) < 50, (100, 1)).astype(float)
    for trend in ("auto", ramp(values)):
        result = run("pcf", points, trend=trend, **options)
        close(result["pcf"]["g"], 1, 0.08)
    assert "zero or nodata over 50%" in result.said
    triangle = "POLYGON((500000 6000000,500050 6000000,500100 6000050,500000 6000100,500000 6000000))"
    plain = run("pcf", points, window=triangle, trend=ramp(values), simulations=19)["pcf"]
    values[0, 99] = 3e38  # Outside the window, so it must change nothing.
    close(run("pcf", points, window=triangle, trend=ramp(values), simulations=19)["pcf"]["hi"], plain["hi"])
