"""What a user is handed: nested hotspots, populations, ranges of distance, and places in their own coordinates."""

import re
from pathlib import Path

import numpy as np
import pytest
from streets import Streets, town
from support import (
    NESTS,
    SANCTUARY,
    STIPPLE,
    UTM,
    box,
    close,
    clusters,
    connection,
    gdal,
    grid,
    layer,
    ogr,
    raster,
    refusal,
    run,
    scatter,
    succeed,
    table,
)

PLOT = box(100, 100, UTM)
CORNERS = np.indices((8, 8)).reshape(2, -1).T * 12.5
PEOPLE = np.random.RandomState(5).randint(50, 900, 64)


def holds(shape, points):
    return np.array([shape.Intersects(ogr.CreateGeometryFromWkt(f"POINT({x!r} {y!r})")) for x, y in points.tolist()])


def patch(count, corner, side, seed=7):
    return scatter(count, side, side, seed) + corner


def test_a_peak_in_a_broad_hotspot_is_its_child_and_a_weak_one_is_not_hidden():
    broad, peak, weak = patch(900, (10, 10), 45), patch(50, (40, 20), 2), patch(35, (80, 80), 9)
    points = np.r_[scatter(400, 100, 100), broad, peak, weak] + UTM
    result = run("hotspots", layer(points), window=PLOT, simulations=199)
    rows = result["hotspots"]
    np.testing.assert_array_equal(rows["parent"], [np.nan, np.nan, 1])
    assert all(holds(shape, own + UTM).mean() > 0.85 for shape, own in zip(rows["shape"], (broad, weak, peak)))
    assert rows["shape"][0].Contains(rows["shape"][2]) and rows["area"][0] < 1.3 * 45**2
    assert list(rows["n"]) == [holds(shape, points).sum() for shape in rows["shape"]]
    close(rows["ratio"], rows["n"] / rows["expected"])
    # The first is compared with the whole window, the second with the rest, and the child with its parent.
    whole, rest, parent = rows["expected"] / rows["area"]
    assert whole == pytest.approx(len(points) / 1e4) and 0.04 < rest < 0.06 and 0.45 < parent < 0.55
    assert all(holds(shape, np.array([top]))[0] for shape, top in zip(rows["shape"], zip(rows["x"], rows["y"])))
    assert "Hotspot 3, inside hotspot 1, is at" in result.said


def test_hotspots_nest_along_a_line_whichever_way_it_runs():
    stream = np.random.RandomState(2)
    x = np.r_[stream.uniform(0, 1000, 200), stream.uniform(600, 800, 400), stream.uniform(700, 703, 50)]
    rows, back = (run("hotspots", table(distance=d), length=1000, simulations=199)["hotspots"] for d in (x, 1000 - x))
    assert len(rows["n"]) == 2 and rows["parent"][1] == 1
    assert np.c_[rows["dist_from"], rows["dist_to"]] == pytest.approx(np.array([(600, 800), (700, 703)]), abs=8)
    assert list(rows["n"]) == [((x >= a) & (x <= b)).sum() for a, b in zip(rows["dist_from"], rows["dist_to"])]
    close(1000 - back["dist_to"], rows["dist_from"], 0.01)


def test_a_lake_makes_no_hotspots_of_its_shores():
    points = scatter(2500, 100, 100)
    result = run("hotspots", layer(points[np.hypot(*(points - 45).T) > 28] + UTM), window=PLOT, simulations=199)
    assert result["summary"]["verdict"] == ["clustered"] and len(result["hotspots"]["n"]) == 0


def test_a_raised_majority_is_told_and_an_overwhelming_hotspot_hides_none():
    points = np.r_[scatter(400, 100, 100), scatter(720, 60, 100, 2)] + UTM
    assert re.search(r"a rate [34](\.\d)? times lower", run("hotspots", layer(points), window=PLOT).said)
    points = np.r_[scatter(300, 100, 100), patch(8000, (10, 10), 8), patch(40, (70, 70), 10)] + UTM
    rows = run("hotspots", layer(points), window=PLOT, simulations=99)["hotspots"]
    assert holds(rows["shape"][1], points[-40:]).mean() > 0.8 and rows["ratio"][1] > 5


def test_a_hotspot_among_counts_per_interval_is_made_of_whole_intervals():
    counts = np.random.RandomState(1).poisson(np.where(np.arange(100) // 10 == 3, 30, 8))
    source = table(distance=np.arange(100) * 10 + 5, count=counts)
    rows = run("hotspots", source, length=1000, weight_field="count", simulations=199)["hotspots"]
    close([rows["dist_from"][0], rows["dist_to"][0], rows["weight"][0]], [300, 400, counts[30:40].sum()])


def cases_in_blocks(extra, seed=1):
    """Everybody lives in the south-western corner of their block. The extra cases are in the block at (25, 37.5)."""
    stream = np.random.RandomState(seed)
    blocks = np.r_[stream.choice(64, 400, p=PEOPLE / PEOPLE.sum()), [19] * extra].astype(int)
    return CORNERS[blocks] + stream.uniform(0.1, 3, (len(blocks), 2)) + UTM


def people_raster():
    return grid(PEOPLE.reshape(8, 8).T[::-1] * 1.0, (UTM[0], 12.5, 0, UTM[1] + 100, 0, -12.5))


def blocks(people=PEOPLE):
    return layer([box(12.5, 12.5, corner + UTM) for corner in CORNERS], people=people)


@pytest.mark.parametrize("kind", ["polygons", "points", "controls"])
def test_people_counted_by_block_give_hotspots_of_whole_blocks(kind):
    centres = layer(CORNERS + 6.25 + UTM, people=PEOPLE)
    options = dict(
        polygons=dict(population=blocks(), population_field="people"),
        points=dict(population=centres, population_field="people", window=PLOT),
        controls=dict(other=centres, weight_field="people", window=PLOT),
    )[kind]

    def tested(cases):
        return run("hotspots", layer(cases, people=np.ones(len(cases))), simulations=199, **options)

    assert sum(tested(cases_in_blocks(0, seed))["summary"]["verdict"] != ["random"] for seed in range(16)) <= 3
    cases = cases_in_blocks(40)
    rows = tested(cases)["hotspots"]
    inside = holds(rows["shape"][0], CORNERS + 6.25 + UTM)
    assert inside[19] and inside.sum() <= 3
    close(rows["area"][0], 12.5**2 * inside.sum(), 1e-6)
    assert rows["n"][0] == holds(rows["shape"][0], cases).sum()
    # Controls are the people who are no cases, and a population has the cases in it.
    here, anywhere = (rows["n"][0], 440) if kind == "controls" else (0, 0)
    close(rows["expected"][0], 440 * (PEOPLE[inside].sum() + here) / (PEOPLE.sum() + anywhere))


@pytest.mark.parametrize("kind", ["polygons", "raster", "controls"])
@pytest.mark.parametrize("record", [np.floor, np.round])
def test_rounded_cases_are_compared_with_people_who_are_rounded_alike(kind, record):
    def tested(seed):
        stream = np.random.RandomState(seed)
        xy = CORNERS[stream.choice(64, 4000, p=PEOPLE / PEOPLE.sum())] + stream.uniform(0, 12.5, (4000, 2))
        at_risk = dict(
            polygons=lambda: dict(population=blocks(), population_field="people"),
            raster=lambda: dict(population=people_raster()),
            controls=lambda: dict(other=layer(xy[1500:] + UTM)),
        )[kind]()
        return run("hotspots", layer(record(xy[:1500] / 6.25) * 6.25 + UTM), window=PLOT, simulations=99, **at_risk)

    results = [tested(seed) for seed in range(5)]
    assert all("rounded to 6.25 m" in result.said for result in results)
    assert sum(result["summary"]["verdict"] != ["random"] for result in results) <= 1


def test_untidy_populations():
    cases, options = layer(cases_in_blocks(0)), dict(population_field="people", simulations=19)
    said = run("hotspots", cases, population=blocks([None, 0, *PEOPLE[2:].tolist()][::-1]), **options).said
    assert "1 polygon with a blank 'people'" in said and "has no people under" in said
    said = run("hotspots", cases, population=blocks(), window=box(100, 95, UTM), **options).said
    assert "8 polygons cut by the window" in said
    assert f"population of {(PEOPLE * np.where(CORNERS[:, 1] > 80, 0.6, 1)).sum():g} in" in said
    assert "most of them" in refusal("hotspots", cases, population=blocks(np.arange(64) < 3), **options)
    assert "need --population-field" in refusal("hotspots", cases, population=blocks())
    assert "needs --population" in refusal("hotspots", cases, 2, population_field="people")


def test_a_population_raster_is_the_trend():
    cells = people_raster()
    cases = layer(np.r_[scatter(300, 100, 100) + UTM, cases_in_blocks(0)[:50]])
    first, second = (run("hotspots", cases, window=PLOT, **{name: cells}) for name in ("population", "trend"))
    assert first["summary"]["p_value"] == second["summary"]["p_value"]


def test_a_risk_has_its_hotspots_beside_the_raster():
    cases = layer(cases_in_blocks(60))
    options = dict(population=blocks(), population_field="people", bandwidth=6)
    for _ in range(2):
        result = run("risk", cases, "risk.gpkg", overwrite=True, **options)
    assert sorted(result) == ["hotspots", "summary"]
    assert holds(result["hotspots"]["shape"][0], UTM + [(30, 40)])[0]
    cells = raster(cases, "risk", **options)[0].ReadAsArray()
    np.testing.assert_allclose(gdal.Open("risk.gpkg").ReadAsArray(), cells)
    assert 1 < cells.max() < 3
    layers = gdal.OpenEx(connection("risk", input=cases, **options), gdal.OF_VECTOR)
    assert layers.GetLayer("hotspots").GetFeatureCount() == len(result["hotspots"]["n"])
    assert sorted(run("risk", cases, "hotspots.gpkg", **options)) == ["hotspots", "summary"]
    assert list(run("risk", cases, at=cases, **options)) == ["risk"]
    run("kfunction", cases, "project.gpkg", result="summary")
    added = run("risk", cases, "project.gpkg", update=True, **options)
    assert "only the raster" in added.said and list(added) == ["summary"] and "correction" in added["summary"]


def test_polygons_get_their_count_and_mean_intensity():
    points = clusters(12, 30, 4, 100, 100)
    shapes = [box(50, 100, UTM), box(80, 100, UTM + (50, 0)), box(5, 5, UTM + 200)]
    options = dict(window=PLOT, bandwidth=9)
    result = run("intensity", layer(points + UTM), at=layer(shapes, name="wards", ward=list("abc")), **options)
    rows, cells = result["intensity"], raster(layer(points + UTM), **options)[0].ReadAsArray()
    assert rows["ward"] == list("abc") and rows["shape"][1].Area() == 8000
    np.testing.assert_array_equal(rows["n"], [(points[:, 0] < 50).sum(), (points[:, 0] > 50).sum(), np.nan])
    close(rows["intensity"][:2], [cells[:, :256].mean(), cells[:, 256:].mean()], 2e-3)
    assert "1 polygon of --at partly outside" in result.said and "null for 1 polygon" in result.said


@pytest.mark.parametrize("record", [np.round, np.trunc])
def test_degrees_with_few_decimals_are_allowed_for(record):
    window = "SRID=4326;POLYGON((-3.1 -20,-3 -20,-3 -19.92,-3.08 -19.9,-3.1 -20))"

    def tested(analysis, seed, **options):
        lon, lat = (record((scatter(3000, 0.1, 0.1, seed) + (-3.1, -20)) * 500) / 500).round(3).T
        return run(analysis, table(lon=lon, lat=lat), window=window, **options)

    results = [tested("kfunction", seed) for seed in range(6)]
    results += [tested("hotspots", seed, simulations=99) for seed in range(4)]
    assert all("rounded to 221 m" in result.said for result in results)
    assert sum(result["summary"]["verdict"] != ["random"] for result in results) <= 1


def test_repeats_that_alone_make_a_pattern_clustered_are_said_to():
    points, streets = scatter(200, 100, 100), Streets(*town(5))
    on_streets = streets.points(*streets.scatter(100, np.random.RandomState(1)))
    for analysis, source, place in [
        ("kfunction", layer(np.r_[points, points[:40]] + UTM), dict(window=PLOT)),
        ("transect", table(distance=np.r_[points[:, 0], points[:60, 0]]), dict(length=100)),
        ("network", layer(np.r_[on_streets, on_streets[:50]], None), dict(network=streets.layer())),
    ]:
        assert re.search(r"only because of \d+ repeated .* calls it random", run(analysis, source, **place).said)
    assert "only because" not in run("kfunction", NESTS, window=SANCTUARY).said


def test_one_peak_among_many_events_is_found_and_placed():
    points = np.r_[scatter(40_000, 100, 100), patch(80, (30, 70), 3)] + UTM
    _, said = raster(layer(points), window=PLOT, bandwidth=5, size="8,8")
    place = re.search(r"Verdict: clustered.*\nThe clearest excess is a square of \S+ m at \((\S+), (\S+)\)", said)
    assert np.array(place.groups(), float) == pytest.approx(UTM + (31.5, 71.5), abs=2)
    x = np.r_[scatter(20_000, 1000, 1)[:, 0], np.linspace(400, 402, 70)]
    ends = re.search(
        r"clearest excess is from (\S+) to (\S+)\. It", run("transect", table(distance=x), length=1000).said
    )
    assert np.array(ends.groups(), float) == pytest.approx([400, 402], abs=2)


@pytest.mark.parametrize("options", [{}, dict(simulations=199)])
def test_a_hard_core_inside_clusters_gives_both_ranges_and_a_gradient_may_be_a_trend(options):
    points = clusters(25, 40, 3, 100, 100)
    points = points[~np.triu(np.hypot(*(points[:, None] - points).T) < 1.2, 1).any(0)]
    result = run("kfunction", layer(points + UTM), window=PLOT, result="findings", **options)
    rows = result["findings"]
    assert rows["kind"][1:3] == ["regular", "clustered"] and "trend" not in rows["text"][2]
    assert rows["r_from"][1] == 0 and 0.8 < rows["r_to"][1] <= rows["r_from"][2] < 2 and 5 < rows["r_to"][2] < 15
    ramp = scatter(1500, 1, 1) ** (0.4, 1) * 100 + UTM
    assert "may be only a trend" in run("kfunction", layer(ramp), window=PLOT, **options).said


def test_a_belt_is_examined_to_where_its_covariance_is_a_tenth():
    rows = run("pcf", layer(scatter(100, 2000, 10) + UTM), window=box(2000, 10, UTM))["pcf"]
    close(rows["set_cov"][-1], 2000, 1e-3)


def test_the_default_map_of_a_gradient_takes_the_likelihoods_bandwidth():
    source = layer(scatter(100, 1, 1) ** (0.6, 1) * 100 + UTM)
    (auto, said), (likelihood, _) = (raster(source, window=PLOT, bandwidth=rule) for rule in ("auto", "likelihood"))
    assert auto.GetMetadataItem("BANDWIDTH") == likelihood.GetMetadataItem("BANDWIDTH")
    assert "the likelihood's choice" in said


def test_places_are_told_and_drawn_in_the_users_own_coordinates():
    lon, lat = (np.r_[scatter(300, 0.1, 0.1), patch(60, (0.0295, 0.0695), 0.001)] + (10, 50)).T
    window = "SRID=4326;POLYGON((10 50,10.1 50,10.1 50.1,10 50.1,10 50))"
    said = succeed(STIPPLE, "hotspots", table(lon=lon, lat=lat), "--window", window, "--plot=map.svg").stderr
    place = re.search(r"Hotspot 1 is at \((10\.\d{1,4}), (50\.\d{1,4})\)", said)
    assert np.array(place.groups(), float) == pytest.approx([10.03, 50.07], abs=1e-3)
    assert {"Longitude", "50.04", "10.04", "1 km"} <= set(re.findall(r">([^<>]+)</text>", Path("map.svg").read_text()))
    days = np.r_[scatter(100, 365, 1)[:, 0], np.linspace(100.1, 104.9, 40)]
    times = np.datetime64("2021-01-01") + (days * 86400).astype("timedelta64[s]")
    result = run("hotspots", table(when=times), distance_field="when", start="2021-01-01", end="2022-01-01")
    assert re.search(r"Hotspot 1 is from 2021/04/(09|1[01]).* to 2021/04/1[5-8]", result.said)
    assert "2021/04/09" < result["hotspots"]["start"][0] < "2021/04/12" < result["hotspots"]["end"][0] < "2021/04/19"
