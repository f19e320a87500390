"""Untidy shapes, and events on transects."""

import numpy as np
import pytest
from support import box, close, layer, line, refusal, run, scatter, table

BENT = "LINESTRING(0 0,60 0,60 40)"


def events(source, transects, **options):
    result = run("transect", source, transects=transects, bandwidth=5, result="events,summary", **options)
    return result["events"], result["summary"]


def test_points_in_any_wrapping():
    shapes = [
        "MULTIPOINT(1 1,2 2)",
        "POINT ZM(3 3 9 9)",
        "GEOMETRYCOLLECTION(POINT(4 5),MULTIPOINT Z(6 5 1))",
        None,
        "POINT EMPTY",
        "LINESTRING(0 0,1 1)",
    ]
    result = run("kfunction", layer(shapes), window=box(10, 10))
    wanted = run("kfunction", layer([(1, 1), (2, 2), (3, 3), (4, 5), (6, 5)]), window=box(10, 10))
    close(result["kfunction"]["k"], wanted["kfunction"]["k"])
    assert "skipped 3 records" in result.said


@pytest.mark.parametrize(
    "odd, extra", [(None, 0), ("POINT EMPTY", 0), ("POINT Z(1 2 3)", 1), ("MULTIPOINT(1 2,3 4)", 2)]
)
def test_a_large_geopackage_is_read_whole(odd, extra):
    points = scatter(3000, 10, 10)
    result = run("kfunction", layer([*points[:1500], odd, *points[1500:]]), window=box(10, 10))
    assert result["summary"]["n"][0] == 3000 + extra
    same = np.r_[points, [(1, 2), (3, 4)]][: 3000 + extra]
    close(
        result["kfunction"]["k"],
        run("kfunction", table(x=same[:, 0], y=same[:, 1]), window=box(10, 10))["kfunction"]["k"],
    )


def test_windows_with_curves_holes_and_either_direction():
    points = layer([(1, 1), (2, 2), (0, 3)])
    circle = run("pcf", points, window="CURVEPOLYGON(CIRCULARSTRING(-5 0,5 0,-5 0))")["summary"]
    close([circle["area"][0], circle["perimeter"][0]], [25 * np.pi, 10 * np.pi], 1e-5)
    untidy = layer(
        [
            "POLYGON Z((0 0 1,0 9 1,9 9 1,9 0 1,0 0 1),(4 4 1,5 4 1,5 5 1,4 5 1,4 4 1))",
            None,
            box(2, 2, (8, 0)),
            "POLYGON((20 0,22 2,22 0,20 2,20 0))",
        ]
    )
    result = run("pcf", points, window=untidy)
    assert result["summary"]["area"][0] == 84
    assert "repaired 1 invalid polygon" in result.said
    assert run("pcf", points, window="bbox")["summary"]["area"][0] == 4
    assert run("pcf", points, window="hull")["summary"]["area"][0] == 1.5


def test_the_one_layer_of_the_right_geometry_is_taken():
    file = layer([(10, 1), (20, 1)], name="nests")
    layer([box(50, 9)], file=file, name="plot")
    layer([BENT], file=file, name="route")
    assert run("pcf", file, window=file)["summary"]["area"][0] == 450
    assert list(events(file, file)[0]["distance"]) == [10, 20]
    layer([(1, 1), (2, 2), (3, 5)], file=file, name="trees")
    assert "'nests'" in refusal("pcf", file, window=file)
    assert run("pcf", file, window=file, input_layer="trees")["summary"]["n"][0] == 3


@pytest.mark.parametrize(
    "transect",
    [
        BENT,
        "MULTILINESTRING((0 0,60 0),(60 40,60 0))",
        "LINESTRING Z(0 0 1,0 0 1,30 0 2,30 0 2,60 0 3,60 40 9)",
        "COMPOUNDCURVE((0 0,60 0),(60 0,60 40))",
    ],
)
def test_events_on_ends_and_vertices_count_once(transect):
    rows, summary = events(layer([(0, 0), (60, 0), (60, 40), (61, -1), (-1, 0), (60, 41), (30, 9)]), transect, snap=3)
    assert rows["status"] == ["used"] * 4 + ["past the end"] * 2 + ["too far"]
    assert list(rows["distance"][:4]) == [0, 60, 100, 60]
    assert (summary["n"][0], summary["length"][0]) == (4, 100)


def test_reversing_the_line_mirrors_the_profile():
    points = layer(scatter(80, 59, 1))
    there, back = (run("transect", points, transects=wkt, step=1) for wkt in (BENT, "LINESTRING(60 40,60 0,0 0)"))
    close(back["intensity"]["intensity"][::-1], there["intensity"]["intensity"])


def test_a_gap_gives_each_part_its_own_end_correction():
    options = dict(bandwidth=4, step=1, kernel="uniform")
    result = run(
        "transect", layer([(9.8, 0), (20.1, 0)]), transects="MULTILINESTRING((0 0,10 0),(20 0,30 0))", **options
    )
    assert result["summary"]["length"][0] == 20
    close(result["intensity"]["intensity"][9:11], [1 / 4.5, 1 / 4.5])
    assert result["intensity"]["shape"][10].GetPoint_2D(0) == (20, 0)


def test_closed_and_self_crossing_lines():
    rows, _ = events(layer([(-1, -1), (0, 5)]), "LINESTRING(0 0,10 0,10 10,0 10,0 0)")
    assert rows["status"] == ["used", "used"]
    assert list(rows["distance"]) == [0, 35]
    rows, summary = events(layer([(5, 0)]), "LINESTRING(0 0,10 0,10 5,5 5,5 -5)")
    assert list(rows["distance"]) == [5]
    assert summary["length"][0] == 30


def test_names_tie_events_and_empty_transects_keep_their_row():
    lines = layer(
        [line([(0, 0), (10, 0)]), line([(10, 0), (20, 0)]), line([(0, 5), (10, 5)]), line([(0, 9), (9, 9)])],
        line_id=[1, 2, 3, 4],
    )
    _, summary = events(layer([(10, 0), (3, 1)]), lines)
    assert list(summary["n"]) == [2, 0, 0, 0]
    assert list(summary["mean"]) == [0.2, 0, 0, 0]
    rows, summary = events(table(x=[3, 4, 5], y=[1, 1, 1], Line_ID=["3", "1.0", "8"]), lines, id_field="line_id")
    assert rows["transect"] == ["3", "1", None]
    assert rows["status"][2] == "unknown transect"
    assert "--id-field" in refusal("transect", table(distance=[1, 2]), transects=lines)


def test_true_lengths_start_and_weights():
    holes = layer([line([(0, 0), (30, 0)])], hole=["A"], drilled=[60])
    source = table(hole=["A"] * 4, distance=[100, 130, 160, 161], count=[2, 3, "", 1])
    rows, summary = events(source, holes, id_field="hole", length_field="drilled", start=100, weight_field="count")
    assert rows["status"] == ["used", "used", "no weight", "past the end"]
    assert rows["shape"][1].GetPoint_2D() == (15, 0)
    assert summary["mean"][0] == 5 / 60
    _, summary = events(
        table(hole=["B", "A"], distance=[5, 50]),
        table(hole=["A", "B"], depth=[60, 8]),
        id_field="hole",
        length_field="depth",
    )
    assert list(summary["length"]) == [60, 8]
    assert list(summary["n"]) == [1, 1]
    assert "-2" in refusal("transect", table(distance=[1], count=[-2]), length=9, weight_field="count")


def test_traces_and_terzaghi_weights():
    traces = layer(
        [
            line([(10, -1), (10, 1)]),
            line([(20 - 3**0.5, -1), (20 + 3**0.5, 1)]),
            line([(30, 0), (34, 0)]),
            line([(40, 5), (40, 0)]),
            line([(45, 1), (45, 2)]),
            "MULTILINESTRING((50 -1,50 1),(55 -1,55 1))",
        ]
    )
    rows, summary = events(traces, BENT, terzaghi=True)
    used = np.array(rows["status"]) == "used"
    close(rows["distance"][used], [10, 20, 32, 40, 50, 55])
    close(rows["weight"][used], [1, 2, 1 / np.sin(np.radians(15)), 1, 1, 1])
    assert rows["status"][4] == "no crossing"
    assert summary["n"][0] == 6


def test_a_window_a_polygon_and_a_range_cut_alike():
    x = scatter(150, 100, 1)[:, 0]
    source, options = table(distance=x), dict(transects="LINESTRING(0 0,100 0)", max_distance=5)
    parts = [
        run("transect", table(distance=part), length=length, max_distance=5, bandwidth=3)
        for part, length in ((x[x < 40], 40), (x[x > 55] - 55, 45))
    ]
    counts = [part["summary"]["n"][0] for part in parts]
    wanted = np.average([part["kfunction"]["k"][-1] for part in parts], weights=counts)
    for cut in (
        dict(exclude_range="40,55"),
        dict(exclude=box(15, 2, (40, -1))),
        dict(window=layer([box(40, 2, (0, -1)), box(99, 2, (55, -1))], None)),
    ):
        result = run("transect", source, **options, **cut)
        close([result["kfunction"]["k"][-1], result["summary"]["length"][0]], [wanted, 85])
        assert not ((result["intensity"]["distance"] > 40) & (result["intensity"]["distance"] < 55)).any()


def test_each_transect_can_have_its_own_bandwidth():
    x = scatter(200, 10, 1)[:, 0] ** 2
    result = run(
        "transect",
        table(line=["a"] * 200 + ["b"] * 100 + ["c"], distance=[*x, *x[:100], 5]),
        length=100,
        id_field="line",
        bandwidth="each",
    )
    alone = run("transect", table(distance=x[:100]), length=100)
    assert result["summary"]["bandwidth"][1] == alone["summary"]["bandwidth"][0]
    assert set(result["criterion"]["transect"]) == {"a", "b"}
    assert "1 transect with too few" in result.said


def test_repeats_are_counted_and_leave_bandwidths_alone():
    points = scatter(150, 10, 10) ** 2
    for analysis, options in (
        ("bandwidth", dict(window=box(100, 100))),
        ("transect", dict(transects=line([(0, 0), (100, 0)]))),
    ):
        once, twice = (run(analysis, layer(p), **options) for p in (points, np.r_[points, points]))
        close(twice["summary"]["t0"], once["summary"]["t0"])
        assert "150 repeated positions" in twice.said
    assert run("pcf", layer(np.r_[points, points[:7]]), window=box(100, 100))["summary"]["n_repeats"][0] == 7


def test_copies_that_differ_by_rounding_are_repeats():
    points = scatter(150, 10, 10) ** 2
    once, twice = (run("bandwidth", layer(p), window=box(100, 100)) for p in (points, np.r_[points, points + 3e-14]))
    close(twice["summary"]["t0"], once["summary"]["t0"])


def test_mixed_layers_and_doubled_lines_get_warnings():
    said = run("transect", layer([(1, 0), line([(5, -1), (5, 1)])]), transects=BENT, bandwidth=5).said
    assert "mixes kinds of geometry" in said
    doubled = layer([BENT, BENT], line=["a", "a"])
    assert "drawn twice" in run("transect", layer([(1, 0)]), transects=doubled, id_field="line", bandwidth=5).said
