"""Hotspots in the plane, relative risk, and what maps show."""

import re
from pathlib import Path

import numpy as np
import pytest
from support import (
    STIPPLE,
    UTM,
    box,
    close,
    clusters,
    grid,
    layer,
    ogr,
    project,
    raster,
    refusal,
    run,
    scatter,
    succeed,
)

PLOT = box(100, 100, UTM)


def around(centre, count, sd, seed=3):
    return np.random.RandomState(seed).normal(centre, sd, (count, 2))


def holds(shape, points):
    return np.array([shape.Intersects(ogr.CreateGeometryFromWkt(f"POINT({x!r} {y!r})")) for x, y in points.tolist()])


@pytest.mark.parametrize("bandwidth", [6, "auto"])
def test_planted_clusters_are_ranked_polygons(bandwidth):
    points = np.r_[scatter(200, 100, 100), around((70, 20), 30, 1), abs(around((0, 60), 12, 1))] + UTM
    result = run("hotspots", layer(points), window=PLOT, bandwidth=bandwidth, per="ha")
    rows = result["hotspots"]
    assert result["summary"]["verdict"] == ["clustered"]
    assert list(rows["rank"]) == [1, 2]
    assert rows["z"][0] > rows["z"][1]
    assert rows["p_value"][0] == result["summary"]["p_value"][0] == 0.001
    assert holds(rows["shape"][0], points[200:230]).all()
    assert list(rows["n"]) == [holds(shape, points).sum() for shape in rows["shape"]]
    close(rows["area"], [shape.Area() for shape in rows["shape"]], 1e-6)
    close(rows["expected"], rows["area"] * 242 / 1e4)
    assert all(shape.IsValid() and shape.GetEnvelope()[0] >= UTM[0] for shape in rows["shape"])
    cells = raster(layer(points), window=PLOT, bandwidth=rows["bandwidth"][0], per="ha")[0].ReadAsArray()
    assert rows["peak"][0] == pytest.approx(cells[256:, 256:].max(), rel=0.05)


def test_hotspots_survive_reordering_and_another_crs():
    points = np.r_[scatter(200, 100, 100), around((70, 20), 30, 1)] + UTM
    options = dict(window=layer([PLOT]), simulations=199)
    wanted = run("hotspots", layer(points), **options)["hotspots"]
    result = run("hotspots", layer(project(points[::-1], 32632, 4326), 4326), crs="EPSG:32632", threads=1, **options)
    for field in ("n", "z", "p_value", "area"):
        close(result["hotspots"][field], wanted[field], 1e-6)
    assert result.crs["hotspots"] == "4326"


def test_random_points_have_no_hotspot_and_an_empty_place_is_none():
    result = run("hotspots", layer(scatter(300, 100, 100) + UTM), window=PLOT)
    assert result["summary"]["verdict"] == ["random"]
    assert "No place stands out from random points" in result.said
    assert len(result["hotspots"]["rank"]) == 0
    points = scatter(1500, 100, 100)
    cleared = run("hotspots", layer(points[np.hypot(*(points - 50).T) > 12] + UTM), window=PLOT, bandwidth=12)
    assert "Some places are emptier" in cleared.said
    emptiest = re.search(r"emptiest place is at \((.*), (.*?)\)", cleared.said).groups()
    assert np.array(emptiest, float) == pytest.approx(UTM + 50, abs=4)
    assert len(cleared["hotspots"]["rank"]) == 0


def test_a_town_is_no_hotspot_beside_its_population():
    people = np.r_[scatter(600, 100, 100, 3), scatter(600, 20, 20, 4) + 10] + UTM
    density = np.full((10, 10), 0.06)
    density[7:9, 1:3] += 1.5
    population = dict(trend=grid(density, (UTM[0], 10, 0, UTM[1] + 100, 0, -10)))
    options = dict(window=PLOT, simulations=199)
    assert run("hotspots", layer(people[::4]), **options)["summary"]["verdict"] == ["clustered"]
    quarters = [(people[k::4], dict(other=layer(np.delete(people, np.s_[k::4], 0)))) for k in range(4)]
    for runs in (quarters, [(cases, population) for cases, _ in quarters]):
        verdicts = [
            run("hotspots", layer(cases), **at_risk, **options)["summary"]["verdict"] for cases, at_risk in runs
        ]
        assert verdicts.count(["random"]) >= 3
        at_risk = runs[0][1]
        rows = run("hotspots", layer(np.r_[people[::4], around(UTM + 75, 25, 1.5)]), **at_risk, **options)["hotspots"]
        assert list(holds(rows["shape"][0], UTM + [(75, 75), (20, 20)])) == [True, False]
        assert rows["expected"][0] < rows["n"][0] / 2


def test_weights_alone_can_make_a_hotspot():
    points = scatter(400, 100, 100)
    source = layer(points + UTM, count=np.where(np.hypot(*(points - 30).T) < 10, 8, 1))
    rows = run("hotspots", source, window=PLOT, weight_field="count", simulations=199)["hotspots"]
    assert all(np.hypot(*(shape.Centroid().GetPoint_2D() - UTM - 30)) < 10 for shape in rows["shape"])
    assert rows["weight"][0] > 3 * rows["n"][0]


def test_counts_of_cases_and_controls_are_individuals():
    stream = np.random.RandomState(1)
    places, people = scatter(400, 100, 100) + UTM, stream.geometric(0.01, 400)

    def tested(risk):
        cases = stream.binomial(people, risk)
        options = dict(other=layer(places, count=people - cases), weight_field="count", simulations=199)
        return run("hotspots", layer(places[cases > 0], count=cases[cases > 0]), window=PLOT, **options)

    assert sum(tested(risk)["summary"]["verdict"] != ["random"] for risk in (0.01, 0.02, 0.3, 0.9) * 2) <= 1
    rows = tested(np.where(np.hypot(*(places - UTM - 30).T) < 10, 0.05, 0.01))["hotspots"]
    assert holds(rows["shape"][0], UTM + [(30, 30)])[0]
    assert rows["weight"][0] > 2.5 * rows["expected"][0]
    halves = layer(places, count=people / 2)
    assert "give whole numbers" in refusal("hotspots", halves, other=layer(places, count=people), weight_field="count")


def test_plots_far_apart_are_tested_as_finely_as_near_ones():
    def found(offset):
        points = np.r_[scatter(150, 100, 100), np.r_[scatter(150, 100, 100, 2), around((50, 50), 30, 1)] + offset]
        plots = layer([PLOT, box(100, 100, UTM + offset)])
        rows = run("hotspots", layer(points + UTM), window=plots, simulations=199)["hotspots"]
        assert holds(rows["shape"][0], points[-30:] + UTM).all()
        return rows["z"][0], rows["bandwidth"][0]

    close(found((50_000, -50_000)), found((200, 200)), 0.05)


def test_bad_input_for_hotspots():
    source = layer(scatter(50, 100, 100) + UTM, count=[0] * 50)
    assert "a weight of 0" in refusal("hotspots", source, weight_field="count")
    assert "too small to test" in refusal("hotspots", source, bandwidth=0.01)
    assert "would take the hotspots for the trend" in refusal("hotspots", source, 2, trend="auto")


def gaussian_sums(points, places, sd):
    return np.exp(-((places[:, None] - points) ** 2).sum(2) / (2 * sd**2)).sum(1)


def test_risk_is_the_log_of_the_ratio_of_densities():
    cases, controls = np.r_[scatter(80, 100, 100), around((30, 30), 40, 5)], scatter(300, 60, 100, 2)
    options = dict(window=PLOT, other=layer(controls + UTM), bandwidth=8)
    dataset, said = raster(layer(cases + UTM), "risk", resolution=2, **options)
    places = np.array([(x, y) for y in range(99, 0, -2) for x in range(1, 100, 2)], float)
    near = gaussian_sums(controls, places, 8)
    wanted = np.where(near >= 2, np.log(gaussian_sums(cases, places, 8) / 120 / (near / 300)), -9999)
    assert dataset.ReadAsArray().ravel() == pytest.approx(wanted, abs=1e-3)
    assert "of the window has too few controls" in said
    assert dataset.GetMetadataItem("VERDICT") == "clustered"
    at = run("risk", layer(cases + UTM), at=layer(places[::99] + UTM), simulations=0, **options)["risk"]["log_risk"]
    assert np.nan_to_num(at, nan=-9999) == pytest.approx(wanted[::99], abs=1e-3)


def test_the_bandwidth_of_a_risk_follows_the_ratio_and_not_the_people():
    people = np.random.RandomState(1).permutation(clusters(60, 25, 1.5, 100, 100))
    chance = np.random.RandomState(2).uniform(size=len(people))

    def chosen(is_case):
        cases, controls = (layer(people[kind] + UTM) for kind in (is_case, ~is_case))
        dataset, _ = raster(cases, "risk", other=controls, window=PLOT, resolution=10)
        return float(dataset.GetMetadataItem("BANDWIDTH")), dataset.GetMetadataItem("VERDICT")

    flat, varied = chosen(chance < 0.3), chosen(chance < 0.3 + 0.28 * np.sin(people[:, 0] / 6))
    assert flat[0] > 15
    assert varied[0] < 6
    assert (flat[1], varied[1]) == ("random", "clustered")


def test_a_risk_needs_controls():
    source = layer(scatter(50, 100, 100) + UTM, kind=["case"] * 50)
    assert "needs controls" in refusal("risk", source, 2, ".tif")
    assert "has no points" in refusal("risk", source, 1, ".tif", other_where="kind = 'control'")
    assert "too few to give a risk" in refusal("risk", source, 1, ".tif", other=layer([UTM + 50]), bandwidth=9)


def test_an_adaptive_map_keeps_the_total_and_sharpens_towns():
    source = layer(np.r_[scatter(60, 100, 100), around((50, 50), 400, 2)] + UTM)
    options = dict(window=PLOT, bandwidth=8, resolution=0.25)
    fixed, (adaptive, said) = raster(source, **options)[0].ReadAsArray(), raster(source, adaptive=True, **options)
    cells = adaptive.ReadAsArray()
    close(cells.sum(dtype=float) / 16, 460, 1e-3)
    assert cells.max() > 1.2 * fixed.max()
    assert cells[:100].std() < fixed[:100].std() / 2
    assert "to 40 m" in said


def dots(source, *options):
    """The widths of the dots of a map, and the number of its other strokes."""
    succeed(STIPPLE, "intensity", source, "--window", PLOT, "--bandwidth=9", "--plot=map.svg", "--overwrite", *options)
    paths = re.findall(r'<path [^>]*rgb\(72\.1[^>]* d="([^"]*)"', Path("map.svg").read_text())
    return [np.ptp(np.array(re.findall(r"[\d.]+", path), float)[::2]) for path in paths[1:]]


def test_dots_show_weights_and_repeats_and_leave_the_peaks_clear():
    places = UTM + [(20, 20), (50, 50), (80, 80)]
    weighted = dots(layer(places, count=[1, 4, 9]), "map.tif", "--weight-field=count")
    close(np.array(weighted) / weighted[0], [1, 2, 3], 0.01)
    close(dots(layer(np.repeat(places, [1, 4, 9], 0)), "map.tif"), weighted, 0.01)
    assert len(dots(layer(around(UTM + 50, 5000, 2)), "map.tif")) < 150


def test_a_map_marks_the_places_that_it_was_asked_at():
    def strokes(count):
        dots(layer(scatter(30, 100, 100) + UTM), "--at", layer(scatter(count, 100, 100, 2) + UTM))
        return Path("map.svg").read_text().count("stroke-width")

    assert strokes(7) - strokes(2) == 5 * 4
