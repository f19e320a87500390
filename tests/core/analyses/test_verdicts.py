"""The conclusions that a user acts on: what is there is found, and nothing that is not."""

import re
from pathlib import Path

import numpy as np
import pytest
from support import (
    NESTS,
    SANCTUARY,
    STIPPLE,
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
    succeed,
    table,
)

SQUARE = box(100, 100)
ORCHARD = (np.indices((8, 8)).reshape(2, -1).T + np.random.RandomState(1).uniform(0.35, 0.65, (64, 2))) * 12.5


def uniform(count, length, seed=1):
    return np.random.RandomState(seed).uniform(0, length, count)


def summary_lines(said):
    return [text for text in said.splitlines() if not text.startswith(("notice:", "warning:"))]


@pytest.mark.parametrize("options", [dict(bandwidth=100), {}], ids=["given", "chosen"])
def test_a_short_hotspot_on_a_long_road(options):
    x = np.r_[uniform(1000, 500_000), 200_000 + uniform(12, 100)]
    result = run("transect", table(distance=x), length=500_000, simulations=199, **options)
    spots = result["hotspots"]
    assert list(spots["p_value"]) == [0.005]
    assert 199_500 < spots["dist_from"][0] < 200_050 < spots["dist_to"][0] < 200_600
    close(spots["expected"], 1012 / 500_000 * (spots["dist_to"] - spots["dist_from"]))
    assert result["summary"]["verdict"] == ["clustered"]


def test_memory_does_not_grow_with_the_simulations(monkeypatch):
    monkeypatch.setenv("ASAN_OPTIONS", "detect_leaks=0:quarantine_size_mb=0")  # It would hold on to freed memory.

    def kilobytes(simulations):
        words = [STIPPLE, "transect", source, "--length=500000", "--bandwidth=100", "--simulations", simulations]
        return int(succeed("time", "-f", "%M", *words, "--result=hotspots").stderr.split()[-1])

    source = table(distance=uniform(100, 500_000))
    assert kilobytes(3999) < 1.5 * kilobytes(199)


def test_a_stub_does_not_outrank_a_hotspot():
    x = np.r_[uniform(40, 20_000), 8900 + uniform(25, 200, 2)]
    points = layer(np.r_[np.c_[x, 0 * x], [(3, 500), (5, 500), (8, 500), (9, 500)]])
    lines = layer([line([(0, 0), (20_000, 0)]), line([(0, 500), (12, 500)])])
    spots = run("transect", points, transects=lines, bandwidth=300, simulations=199)["hotspots"]
    assert spots["transect"] == ["1", "2"]
    assert spots["peak"][0] < spots["peak"][1]
    assert spots["z"][0] > spots["z"][1]


def test_the_order_of_events_and_of_lines_does_not_matter():
    stream = np.random.RandomState(3)
    lengths = np.array([40, 75, 75, 120, 9])
    names = stream.choice(5, 150, p=lengths / lengths.sum())
    rows = np.c_[names, stream.uniform(0, lengths[names]), stream.randint(1, 5, 150)]

    def tested(order, shuffled):
        events = table(line=shuffled[:, 0], distance=shuffled[:, 1], size=shuffled[:, 2])
        lines = table(line=order, metres=lengths[order])
        options = dict(id_field="line", length_field="metres", weight_field="size", simulations=199)
        result = run("transect", events, transects=lines, **options)
        return [result["summary"]["p_value"][0], result["summary"]["p_k"][0], result["intensity"]["hi"].sum()]

    close(tested([3, 2, 4, 0, 1], stream.permutation(rows)), tested([0, 1, 2, 3, 4], rows))


@pytest.mark.parametrize("offset", [0, 50, 100], ids=["starts", "middles", "ends"])
def test_counts_per_interval(offset):
    counts = np.random.RandomState(1).poisson(60, 200)
    options = dict(length=20_000, weight_field="count", simulations=199)
    level = run("transect", table(distance=np.arange(200) * 100 + offset, count=counts), **options)
    assert level["summary"]["verdict"] == ["random"]
    assert len(level["hotspots"]["rank"]) == 0
    counts[70] = 120
    source = table(distance=np.arange(200) * 100 + offset, count=counts)
    result = run("transect", source, **options)
    assert "counts of separate events per 100" in result.said
    assert (result["hotspots"]["dist_from"][0], result["hotspots"]["dist_to"][0]) == (7000, 7100)
    assert result["hotspots"]["weight"][0] == 120
    # One large value is no finding among values that are only shuffled.
    assert run("transect", source, intervals="values", **options)["summary"]["verdict"] == ["random"]


def test_intervals_must_be_intervals():
    options = dict(length=100, weight_field="w", intervals="counts")
    assert "multiples of one step" in refusal("transect", table(distance=uniform(30, 100), w=[1] * 30), **options)
    assert "whole numbers" in refusal("transect", table(distance=range(30), w=[1.5] * 30), **options)


def test_a_narrow_spike_of_g():
    points, angle = scatter(3000, 996, 996) + 2, uniform(300, 2 * np.pi, 2)
    twins = layer(np.r_[points, points[:300] + np.c_[np.cos(angle), np.sin(angle)]])
    result = run("pcf", twins, window=box(1000, 1000), simulations=199)
    assert result["summary"]["p_value"][0] <= 0.01
    assert result["pcf"]["g"][0] > result["pcf"]["hi"][0]


@pytest.mark.parametrize("window", ["hull", "bbox"])
def test_a_window_made_from_the_points_keeps_the_level(window):
    sources = [layer(scatter(30, 100, 100, seed)) for seed in range(40)]
    tested = [run("kfunction", source, window=window, simulations=99)["summary"]["p_value"][0] for source in sources]
    assert np.sum(np.array(tested) <= 0.05) <= 5
    assert 0.38 < np.mean(tested) < 0.62


@pytest.mark.parametrize("analysis", ["pcf", "kfunction"])
@pytest.mark.parametrize("options", [{}, dict(simulations=199)], ids=["plain", "tested"])
def test_one_verdict_comes_first_and_nothing_contradicts_it(analysis, options):
    patterns = dict(regular=ORCHARD, clustered=clusters(12, 8, 2, 100, 100), random=scatter(80, 100, 100))
    against = dict(
        regular="clustered|more pairs", clustered="regular|fewer pairs", random="clustered|regular|than chance"
    )
    for verdict, points in patterns.items():
        result = run(analysis, layer(points), window=SQUARE, **options)
        assert result["summary"]["verdict"] == [verdict]
        assert summary_lines(result.said)[0].startswith(f"Verdict: {verdict}.")
        assert re.findall(against[verdict], result.said) == []


def test_verdicts_on_transects():
    swarms = np.random.RandomState(1).normal(np.repeat(uniform(15, 96) + 2, 6), 0.3)
    patterns = dict(regular=np.arange(0.5, 100), clustered=swarms, random=np.round(uniform(300, 100)))
    for verdict, x in patterns.items():
        for options in ({}, dict(simulations=199)):
            result = run("transect", table(distance=x), length=100, **options)
            assert result["summary"]["verdict"] == [verdict]
            assert summary_lines(result.said)[0].startswith(f"Verdict: {verdict}.")
            assert ("That test looked at pairs within" in result.said) == (verdict == "random" and not options)


def test_weights_are_not_judged_without_simulations():
    said = run(
        "transect", table(distance=uniform(90, 100), size=[1] * 80 + [20] * 10), length=100, weight_field="size"
    ).said
    assert "weights left aside" in said
    assert "within chance" not in said


def test_a_map_says_that_its_peaks_are_untested_or_speckle():
    for verdict, points in dict(random=scatter(65, 100, 100), regular=ORCHARD).items():
        dataset, said = raster(layer(points), window=SQUARE, size="32,32", bandwidth=25)
        assert dataset.GetMetadataItem("VERDICT") == verdict
        assert "peaks were not tested" in said
        assert "speckle" not in said
    assert "speckle" in raster(layer(scatter(65, 100, 100)), window=SQUARE, bandwidth=3, quiet=True)[1]
    dataset, said = raster(NESTS, window=SANCTUARY)
    assert dataset.GetMetadataItem("VERDICT") == "clustered"
    assert "speckle" not in said


def test_two_types_are_drawn_against_their_own_null():
    points = clusters(15, 14, 2, 100, 100)
    source = layer(points, kind=np.random.RandomState(1).randint(0, 2, len(points)))
    words = ["--window", SQUARE, "--where", "kind = 0", "--other-where", "kind = 1", "--plot", "out.svg", "--overwrite"]
    for extra in ([], ["--simulations", 199]):
        said = succeed(STIPPLE, "pcf", source, *words, *extra).stderr
        assert "Verdict: random. The pattern cannot be told from random labelling" in said
        # Under random labels the clustering of the places remains, so the dashed line falls as steeply as g does.
        paths = re.findall(r'<path[^>]*dasharray[^>]* d="([^"]*)"', Path("out.svg").read_text())
        heights = np.array(re.findall(r"[\d.]+", max(paths, key=len)), float)[1::2]
        assert np.ptp(heights) > 100


def test_k_on_short_transects_has_its_expected_value():
    events = table(line=np.random.RandomState(2).randint(0, 300, 600), distance=uniform(600, 100))
    result = run("transect", events, length=100, id_field="line", bandwidth=20)
    k, n = result["kfunction"], result["summary"]["n"]
    close(k["expected"], 2 * k["t"] * (n - 1).sum() / n.sum())
    assert k["excess"][-1] < -5 * k["sd_poisson"][-1]
    assert abs(k["k"] - k["expected"])[-1] < 3 * k["sd_poisson"][-1]


@pytest.mark.parametrize("names", [["a", "b"], ["road", "road"]], ids=["two lines", "sections of one"])
def test_a_busy_section_is_no_hotspot_once_its_exposure_is_known(names):
    x = np.r_[uniform(90, 9000), 9000 + uniform(180, 3000, 2)]
    lines = layer([line([(0, 0), (9000, 0)]), line([(12_000, 0), (9000, 0)])], name_=names, traffic=[1, 6])
    options = dict(transects=lines, id_field="name_", bandwidth=400, simulations=199)
    assert len(run("transect", layer(np.c_[x, 0 * x]), **options)["hotspots"]["rank"]) > 0
    result = run("transect", layer(np.c_[x, 0 * x]), exposure_field="traffic", **options)
    assert len(result["hotspots"]["rank"]) == 0
    busy = np.array([shape.Centroid().GetX() > 9000 for shape in result["intensity"]["shape"]])
    close(result["intensity"]["expected"], np.where(busy, 0.06, 0.01))


def test_exposures_that_are_blank_or_zero():
    def options(exposure):
        lines = table(line=["a", "b"], metres=[10, 30], effort=[2, exposure])
        return dict(transects=lines, id_field="line", length_field="metres", exposure_field="effort", bandwidth=2)

    events = table(line=["a", "a", "b"], distance=[1, 5, 3])
    assert "row 3" in refusal("transect", events, **options(""))
    assert "-1 cannot be an exposure" in refusal("transect", events, **options(-1))
    result = run("transect", events, quiet=True, **options(0))
    assert "30 m of transect with an exposure of 0" in result.said
    assert list(result["summary"]["n"]) == [2, 0]


def test_global_reweighting_finds_the_nests_clusters():
    options = dict(window=SANCTUARY, trend="auto", max_distance=600, simulations=39)
    assert "use --reweight global" in run("pcf", NESTS, quiet=True, **options).said
    result = run("pcf", NESTS, reweight="global", **options)
    assert result["summary"]["verdict"] == ["clustered"]
    assert "--reweight" not in result.said
    assert "needs --trend" in refusal("pcf", NESTS, 2, reweight="global")


def test_a_raster_that_does_not_predict_the_points():
    def said(values):
        dataset = gdal.GetDriverByName("GTiff").Create("trend.tif", 100, 1, 1, gdal.GDT_Float32)
        dataset.SetGeoTransform((UTM[0], 1, 0, UTM[1] + 100, 0, -100))
        dataset.SetSpatialRef(crs(32632))
        dataset.GetRasterBand(1).WriteArray(values[None])
        dataset = None
        return run("kfunction", points, window=box(100, 100, UTM), trend="trend.tif", quiet=True).said

    unit, x = scatter(600, 1, 1), np.arange(0.5, 100)
    points = layer(np.c_[np.log1p(unit[:, 0] * np.expm1(2)) * 50, unit[:, 1] * 100] + UTM)
    assert said(np.exp(x / 50)) == ""
    assert "far more steeply" in said(1500 + 3 * x)
    assert "a flat one fits them" in said(200 - x)


def test_lines_that_branch_get_a_warning_and_lines_that_only_meet_do_not():
    def said(*ends):
        lines = layer([line(pair) for pair in ends])
        return run("transect", layer([(10, 0), (30, 0)]), transects=lines, bandwidth=20, quiet=True).said

    road = [(0, 0), (100, 0)]
    assert "branch at 1 place, as a network does" in said(road, [(50, 0), (50, 40)])
    assert "branch at 1 place" in said(road, [(0, 0), (-50, 80)], [(0, 0), (-50, -80)])
    assert said(road, [(100, 0), (150, 40)], [(70, -20), (70, 20)]) == ""


def test_a_scanline_that_runs_past_the_traces():
    traces = layer([line([(x, -5), (x + 1, 5)]) for x in uniform(60, 40)])
    options = dict(transects=line([(-30, 0), (90, 0)]), bandwidth=5, quiet=True)
    assert "beyond all the traces" in run("transect", traces, **options).said
    assert run("transect", traces, window=box(42, 10, (0, -5)), **options).said == ""
    assert run("transect", traces, **dict(options, transects=line([(0, 0), (41, 0)]))).said == ""
