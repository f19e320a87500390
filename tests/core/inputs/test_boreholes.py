"""Boreholes, logs that start at different depths, and lines that were walked with a GPS receiver."""

import re

import numpy as np
import pytest
from support import UTM, box, close, crs, layer, line, project, refusal, run, table, text

DEPTHS = np.sort(np.random.RandomState(1).uniform(1, 99, 25))
COLLAR = np.r_[UTM, 300]


def down(plunge, depths, azimuth=90, collar=COLLAR):
    p, a = np.radians([plunge, azimuth])
    return collar + np.outer(depths, np.round([np.cos(p) * np.sin(a), np.cos(p) * np.cos(a), -np.sin(p)], 15))


def picks(places):
    return ["POINT Z({!r} {!r} {!r})".format(*place) for place in np.asarray(places).tolist()]


def trace(places):
    return "LINESTRING Z(" + ",".join("{!r} {!r} {!r}".format(*place) for place in np.asarray(places).tolist()) + ")"


def survey(events, **options):
    return run("transect", events, **{"bandwidth": 10, "result": "events,summary,intensity", **options})


@pytest.mark.parametrize("plunge", [0, 60, 90, -30])
def test_a_hole_is_as_long_as_it_was_drilled(plunge):
    hole, places = layer([trace(down(plunge, [0, 40, 100]))]), down(plunge, DEPTHS)
    columns = table(x=places[:, 0], y=places[:, 1], elevation=places[:, 2])
    feet = table(x=places[:, 0], y=places[:, 1], **{"z (ft)": places[:, 2] / 0.3048})
    for events in (layer(picks(places)), columns, feet, table(distance=DEPTHS)):
        result = survey(events, transects=hole, true_length=True)
        close(result["events"]["distance"], DEPTHS, 1e-8)
        close(result["summary"]["length"], [100])
        assert "warning" not in result.said
        close([shape.GetPoint() for shape in result["events"]["shape"]], places, 1e-12)
        middles = [np.mean([shape.GetPoint(0), shape.GetPoints()[-1]], 0) for shape in result["intensity"]["shape"]]
        close(middles, down(plunge, result["intensity"]["distance"]), 1e-12)
    simulated = run("simulate", "poisson", "drawn.gpkg", transects=hole, true_length=True, count=9)["points"]
    close(survey("drawn.gpkg", transects=hole, true_length=True)["events"]["distance"], simulated["distance"], 1e-8)


def test_without_true_length_a_slope_is_named():
    events = table(distance=DEPTHS / 2)
    holes = [trace(down(plunge, [0, 100])) for plunge in (60, 5, 90)]
    assert "50 m long in plan but 100 m along its slope" in survey(events, transects=layer(holes[:1]), quiet=True).said
    assert "--true-length" not in survey(events, transects=layer(holes[1:2])).said
    assert "add --true-length" in refusal("transect", events, transects=layer(holes[2:]))
    assert "1 vertical, which --true-length" in survey(events, transects=layer(holes[1:])).said


def test_what_true_length_cannot_do():
    options = dict(true_length=True, bandwidth=10)
    flat, steep, vertical = layer([UTM + (25, 0)]), *(layer([trace(down(p, [0, 100]))]) for p in (60, 90))
    result = survey(flat, transects=steep, **options)
    close(result["events"]["distance"], [50], 1e-8)
    assert "no Z values" in result.said
    assert "no place on a vertical line" in refusal("transect", flat, transects=vertical, **options)
    assert "without a Z value" in refusal("transect", flat, transects=layer([line([UTM, UTM + 9])]), **options)
    assert "needs --transects" in refusal("transect", flat, 2, length=9, **options)


def test_a_fan_of_holes_in_pieces():
    """All three lie in one vertical plane, and each is stored as pieces out of order."""
    plunges = dict(a=45, b=70, c=90)
    pieces = [(name, trace(down(p, ends))) for name, p in plunges.items() for ends in ([30, 70], [0, 30], [100, 70])]
    holes = layer([shape for _, shape in pieces], hole=[name for name, _ in pieces], rate=[2, 1, 1] * 3)
    beside = np.vstack([down(p, [*DEPTHS, 101]) + (0, 0.01, 0) for p in plunges.values()])
    options = dict(transects=holes, id_field="hole", true_length=True, exposure_field="rate", plot="fan.png")
    result = survey(layer(picks(beside)), window=box(999, 999, UTM - 99), **options)
    assert result["events"]["transect"] == list(np.repeat(list(plunges), 26))
    assert result["events"]["status"] == (["used"] * 25 + ["past the end"]) * 3
    close(result["events"]["distance"], [*DEPTHS, 100] * 3, 1e-8)
    close(result["events"]["off_line"][:25], [0.01] * 25, 1e-6)
    profile = result["intensity"]
    close(profile["expected"], np.where(abs(profile["distance"] - 50) < 20, 2, 1) * 75 / 420)
    assert "branch" not in result.said and "overlap" not in result.said


def test_heights_in_another_unit_than_the_plan():
    places = down(60, [0, 100, *DEPTHS])
    degrees = np.c_[project(places[:, :2], 32632, 4326), places[:, 2]]
    feet = places / (1, 1, 1200 / 3937)
    assert crs("EPSG:32632+6360").IsCompound()
    for code, stored in ((4326, degrees), ("EPSG:32632+6360", feet)):
        result = survey(layer(picks(stored[2:]), code), transects=layer([trace(stored[:2])], code), true_length=True)
        close(result["events"]["distance"], DEPTHS, 2e-4)


LOGS = dict(id_field="hole", distance_field="depth", start_field="from", end_field="to")


def test_logs_from_different_depths_are_not_clustered():
    verdicts = []
    for seed in range(10):
        depths = np.random.RandomState(seed).uniform([40] * 60 + [120] * 80, [100] * 60 + [200] * 80)
        log = table(hole="A" * 60 + "B" * 80, depth=depths)
        result = survey(log, transects=text("hole,from,to\nA,40,100\nB,120,200\n"), **LOGS)
        verdicts.append(result["summary"]["verdict"][0])
    assert verdicts.count("random") >= 8 and list(result["summary"]["length"]) == [60, 80]
    close(result["events"]["distance"], depths)
    whole = survey(
        log, transects=text("hole,to\nA,100\nB,200\n"), id_field="hole", distance_field="depth", length_field="to"
    )
    assert whole["summary"]["verdict"][0] == "clustered" and "--start-field" in whole.said


@pytest.mark.parametrize(
    "content, options, length",
    [
        ("hole,from,to\nA,40,60\nA,55,70\nA,80,100\nA,,\n", {}, 50),
        ("hole,from,to\nA,0+040,0+100\n", {}, 60),
        ("hole,from (cm),to (cm)\nA,4000,10000\n", {}, 60),
        ("hole,from,run\nA,40,60\n", dict(end_field=None, length_field="run"), 60),
        ("hole,to\nA,100\n", dict(start_field=None, start=30), 70),
        ('hole,from,to,wkt\nA,40,95,"LINESTRING(0 0,100 0)"\n', {}, 55),
        ('hole,from,wkt\nA,40,"LINESTRING(0 0,100 0)"\n', dict(end_field=None), 60),
        ('hole,from,to,wkt\nA,40,60,"LINESTRING(0 0,100 0)"\nA,80,100,"LINESTRING(0 0,100 0)"\n', {}, 40),
        ('hole,from,to,wkt\nA,40,100,"LINESTRING(40 0,100 0)"\n', {}, 60),
        ('hole,from,to,wkt\nA,40,70,"LINESTRING(40 0,70 0)"\nA,70,100,"LINESTRING(70 0,100 0)"\n', {}, 60),
    ],
    ids=range(10),
)
def test_the_forms_of_a_log(content, options, length):
    options = {key: value for key, value in {**LOGS, **options}.items() if value is not None}
    result = survey(text("hole,depth (m)\nA,10\nA,45\nA,90\n"), transects=text(content), **options)
    close(result["summary"]["length"], [length])
    assert [status == "used" for status in result["events"]["status"]] == [False, True, True]
    assert re.search("warning: .* left out 1", result.said)
    if "wkt" in content:
        close([shape.GetX() for shape in result["events"]["shape"][1:]], [45, 90])


def test_watches_with_their_own_dates():
    watches = text("hole,from,to\nA,2020-01-11,2020-01-31\nB,2020-02-01,2020-03-01\n")
    result = survey(table(hole="AB", depth=["2020-01-15", "2020-02-10"]), transects=watches, start="2020-01-01", **LOGS)
    assert (list(result["summary"]["length"]), list(result["events"]["distance"])) == ([20, 29], [14, 40])


@pytest.mark.parametrize(
    "content, words",
    [
        ("hole,from,to\nA,100,40\n", "logged from 100 to 40"),
        ("hole,from,to\nA,40,\n", "row 2"),
        ('hole,from,to,wkt\nA,0,100,"LINESTRING(0 0,50 0)"\n', "its line is 50 long"),
        ('hole,from,to,wkt\nA,,,"LINESTRING(0 0,50 0)"\n', "has a blank in --start-field"),
    ],
)
def test_logs_that_cannot_be(content, words):
    assert words in refusal("transect", table(hole="A", depth=[45]), transects=text(content), **LOGS)


def walk(seed, drifts=False):
    """1,000 m east with a pause of 120 fixes, and 300 random sightings."""
    random = np.random.RandomState(seed)
    way = np.c_[np.arange(0, 1001, 5.0), np.zeros(201)]
    pause = random.normal(0, 0.7, (120, 2)).cumsum(0) if drifts else random.normal(0, 2, (120, 2))
    seen = np.c_[random.uniform(0, 1000, 300), random.normal(0, 3, 300)]
    return layer(UTM + seen), layer([line(UTM + np.r_[way[:100], way[100] + pause, way[101:]])])


@pytest.mark.parametrize("drifts", [False, True])
def test_a_pause_is_named_and_the_advice_removes_it(drifts):
    verdicts = []
    for seed in range(6):
        seen, track = walk(seed, drifts)
        tolerance = re.search(r"--simplify (\S+)", survey(seen, transects=track, quiet=True).said)[1]
        result = survey(seen, transects=track, simplify=tolerance)
        close(result["summary"]["length"], [1000], 0.015)
        assert "to and fro" not in result.said
        verdicts.append(result["summary"]["verdict"][0])
    assert verdicts.count("random") >= 5


def test_a_pause_that_is_a_small_part_of_a_long_walk():
    random = np.random.RandomState(1)
    track = layer([line(UTM + np.r_[[(0, 0)], random.normal((9000, 0), 2, (100, 2)), [(20_000, 0)]])])
    for count, is_named in ((3000, True), (30, False)):
        seen = table(distance=random.uniform(0, 20_000, count))
        assert ("to and fro" in survey(seen, transects=track, bandwidth=900).said) == is_named


def test_fixes_that_are_closer_than_their_error():
    fixes = np.c_[np.arange(1001), np.zeros(1001)] + np.random.RandomState(1).normal(0, 0.7, (1001, 2))
    options = dict(transects=layer([line(UTM + fixes)]))
    tolerance = re.search(r"--simplify (\S+)", survey(table(distance=DEPTHS), **options).said)[1]
    close(survey(table(distance=DEPTHS), simplify=tolerance, **options)["summary"]["length"], [1000], 0.01)


def test_noisy_heights_are_no_slope():
    heights = np.random.RandomState(1).normal(300, 1.5, 501)
    track = layer([trace(np.c_[UTM[0] + np.arange(0, 1001, 2), [UTM[1]] * 501, heights])])
    assert "--true-length" not in survey(table(distance=DEPTHS), transects=track).said
    assert "small ups and downs" in survey(table(distance=DEPTHS), transects=track, true_length=True).said
    close(
        survey(table(distance=DEPTHS), transects=track, true_length=True, simplify=10)["summary"]["length"],
        [1000],
        1e-3,
    )


def test_zigzags_and_switchbacks_are_no_pause_and_keep_their_corners():
    switchbacks = [(0, -500), *((30 * (i % 2), 3 * i) for i in range(40)), (0, 700)]
    lanes = [(50 * ((i + 1) // 2 % 2), 2 * (i // 2)) for i in range(40)]
    for corners in (switchbacks, lanes):
        options = dict(transects=layer([line(UTM + corners)]))
        plain, straightened = (survey(table(distance=DEPTHS), **options, **more) for more in ({}, dict(simplify=1)))
        assert "--simplify" not in plain.said
        close(straightened["summary"]["length"], plain["summary"]["length"])
