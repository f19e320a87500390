"""Road data as authorities publish it: doubled, rounded, on several levels, and with events that name their roads."""

import numpy as np
import pytest
from streets import Streets, town
from support import UTM, close, layer, line, project, refusal, run, table, text

TOWN = Streets(*town(7))
ENDS = [(100, 0), (-100, 0)]


def points(xy, **fields):
    x, y = np.asarray(xy, float).T
    return table(x=x, y=y, **fields)


def roads(shapes, **fields):
    return table(wkt=[f'"{shape}"' for shape in shapes], **fields)


def analyse(events, network, **options):
    return run(
        "network",
        events if isinstance(events, str) else points(events),
        network=network,
        **{"bandwidth": 100, **options},
    )


@pytest.mark.parametrize("lesser", [0, 100])
def test_a_road_that_is_drawn_twice_has_its_greater_traffic_in_any_order(lesser):
    shapes = np.array([line([(0, 0), (1000, 0)]), line([(1000, 0), (2000, 0)]), line([(2000, 0), (1000, 0)])])
    events = np.c_[np.linspace(5, 1995, 90), np.ones(90)]
    for order in ([0, 1, 2], [0, 2, 1], [1, 0, 2]):
        network = roads(shapes[order], aadt=np.array([1000, lesser, 2000])[order])
        result = analyse(events, network, exposure_field="aadt", result="summary,intensity,lines")
        assert (result["summary"]["n"][0], result["summary"]["length"][0]) == (90, 2000)
        close(np.sort(result["intensity"]["expected"])[[0, -1]], [0.03, 0.06])
        assert list(result["lines"]["n"][np.argsort(order)]) == [45, 45 if lesser else 0, 45]
        assert ("with the greatest of its exposures" if lesser else "that are on no other line too") in result.said


def test_both_directions_of_a_street_get_its_events_and_its_intensity():
    events = TOWN.points(*TOWN.scatter(80, np.random.RandomState(1)))
    once = analyse(events, roads(TOWN.shapes()), result="lines")["lines"]
    both = Streets(TOWN.corners, np.r_[TOWN.pairs, TOWN.pairs[:, ::-1]])
    twice = analyse(events, roads(both.shapes()), result="lines")["lines"]
    for field in ("n", "intensity"):
        close(twice[field], np.tile(once[field], 2))


def test_a_trace_crosses_a_doubled_road_once():
    traces = roads([line([(x, -5), (x, 5)]) for x in (100, 300, 700)])
    doubled = roads([line([(0, 0), (900, 0)]), line([(900, 0), (0, 0)])])
    assert analyse(traces, doubled)["summary"]["n"][0] == 3


@pytest.mark.parametrize("decimals", [0, 1, 2, 3])
@pytest.mark.parametrize("angle", [0.1, 0.5, 1.2, 2.5])
def test_lines_overlap_and_meet_within_their_rounding(decimals, angle):
    way, aside = np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
    paths = [np.outer([0, 1000], way), np.outer([800, 500, 200], way), [333 * way, 333 * way + 100 * aside]]
    network = roads([line((path + UTM).round(decimals)) for path in map(np.array, paths)])
    result = analyse(np.outer([100, 600], way) + UTM, network)
    assert abs(result["summary"]["length"][0] - 1100) < 3 * 10.0**-decimals
    assert (result["summary"]["n_parts"][0], result["summary"]["n_nodes"][0]) == (1, 4)
    assert "drawn twice" in result.said and "joined" in result.said


def test_side_roads_in_degrees_join_their_main_road():
    sides = [line([(x, 50), (x, 50.003)]) for x in (9.005, 9.01, 9.015)]
    network, events = layer([line([(9, 50), (9.02, 50)]), *sides], 4326), layer([(9.005, 50.001), (9.01, 50.002)], 4326)
    assert analyse(events, network)["summary"]["n_parts"][0] == 1
    assert analyse(events, network, junctions="ends")["summary"]["n_parts"][0] == 4


def test_a_roundabout_counts_but_a_building_or_a_boundary_does_not():
    arms = [line([(30, 0), (600, 0)]), line([(-30, 0), (-600, 0)])]
    areas = [
        "POLYGON((30 0,0 40,-30 0,0 -40,30 0))",
        "POLYGON((90 9,99 9,99 19,90 9))",
        "POLYGON((600 0,0 500,-600 0,600 0))",
    ]
    result = analyse(ENDS, roads(arms + areas), result="summary,lines")
    assert (result["summary"]["n_parts"][0], result["summary"]["length"][0]) == (1, 1340)
    assert "took 1 polygon" in result.said and "skipped 2 features" in result.said
    assert result["lines"]["shape"][2].Length() == 200


@pytest.mark.parametrize("levels", [["1", "1.0", "0", ""], ["yes", "YES", "", "no"], ["-1", "-1", "0", "0"]])
def test_a_bridge_passes_over_and_its_ramp_joins_it(levels):
    paths = [[(-500, 0), (0, 0)], [(0, 0), (500, 0)], [(0, -500), (0, 0), (0, 500)], [(500, 0), (900, 0)]]
    network = roads(map(line, paths), level=levels)
    assert analyse(ENDS, network)["summary"]["n_parts"][0] == 1
    result = analyse(ENDS, network, level_field="level", result="nodes")
    assert sorted(result["nodes"]["part"]) == [1, 1, 2, 2] and "kept lines apart at 1 crossing" in result.said


def test_different_heights_at_a_junction_are_said():
    def said(height, **options):
        shapes = [f"LINESTRING Z(-500 0 0,0 0 {height},500 0 0)", "LINESTRING Z(0 -500 0,0 0 0,0 500 0)"]
        return analyse(ENDS, roads(shapes, level=[1, 0]), **options).said

    assert "different heights at 1 junction" in said(6) and "--level-field" in said(6)
    assert "heights" not in said(0.2) + said(6, level_field="level")


def test_streams_and_fences_of_openstreetmap_are_said():
    nodes = "".join(f'<node id="{i + 1}" lat="{50 + i // 2 / 500}" lon="{9 + i % 2 / 100}"/>' for i in range(4))
    ways = "".join(
        f'<way id="{i}"><nd ref="{i}"/><nd ref="{i + 1}"/><tag k="{key}" v="{value}"/></way>'
        for i, key, value in [(1, "highway", "primary"), (3, "waterway", "ditch")]
    )
    extract, events = text(f'<osm version="0.6">{nodes}{ways}</osm>', ".osm"), layer([(9.002, 50), (9.007, 50)], 4326)
    assert '--network-where "highway IS NOT NULL"' in analyse(events, extract).said
    filtered = analyse(events, extract, network_where="highway IS NOT NULL")
    assert "highway" not in filtered.said and filtered["summary"]["n_parts"][0] == 1


@pytest.mark.parametrize("decimals", [4, 5, 6])
@pytest.mark.parametrize("code", [4326, 32632])
def test_junctions_are_known_within_the_rounding_of_the_events(decimals, code):
    stream = np.random.RandomState(decimals)
    heaped = TOWN.corners[stream.choice(np.flatnonzero(TOWN.degrees > 2), 150)]
    lon, lat = project(np.r_[heaped, TOWN.points(*TOWN.scatter(100, stream))] + UTM, 32632, 4326).round(decimals).T
    network = layer(Streets(project(TOWN.corners + UTM, 32632, code), TOWN.pairs).shapes(), code)
    result = analyse(table(lon=lon, lat=lat), network, simulations=99)
    assert 145 <= result["summary"]["n_junction"][0] <= 170
    assert result["summary"]["verdict"] == ["random"] and "--snap 30" not in result.said


def test_coarse_rounding_is_no_clustering_but_doubled_records_are_said():
    events = (TOWN.points(*TOWN.scatter(400, np.random.RandomState(6))) / 20).round() * 20
    result = analyse(events, roads(TOWN.shapes()), bandwidth="auto")
    assert result["summary"]["verdict"] == ["random"] and result["summary"]["bandwidth"][0] >= 20
    assert "rounded to 20" in result.said and "doubled records" not in result.said
    assert "doubled records" in analyse(np.tile(events, (2, 1)), roads(TOWN.shapes())).said


def test_events_of_other_streets_are_counted():
    events = np.r_[np.c_[np.arange(20, 900, 20), np.full(44, 8)], [(200, 90), (500, -140)]]
    network = roads([line([(0, 0), (1000, 0)])])
    assert "2 of the 46 lie farther than 30 m" in analyse(events, network, unit="m").said
    assert "warning: events lie" not in analyse(events[:44], network, unit="m").said
    assert analyse(events, network, unit="m", snap=30)["summary"]["n"][0] == 44


def test_an_event_goes_to_the_road_that_it_names():
    paths = [[(0, 10), (900, 10)], [(0, -10), (450, -10)], [(450, -10), (900, -10)]]
    network = roads(map(line, paths), road=["A1 north", "7", "7"])
    events = points(
        [(100, 1), (200, 1), (600, 1), (300, -1), (400, 1), (500, 1)], road=["7", "7.0", "7", "A1 north", "", "B2"]
    )
    result = analyse(events, network, id_field="road", result="lines")
    assert list(result["lines"]["n"]) == [2, 2, 1] and "left out 1 that name no known line" in result.said
    assert '"road"' in refusal("network", points(ENDS), network=network, id_field="road").replace("'", '"')
