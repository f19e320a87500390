"""Many types at once, plots that the points name, groups of plots, and two types from one field."""

import numpy as np
import pytest
from support import (
    CRIMES,
    LANSING,
    NESTS,
    SANCTUARY,
    STREETS,
    box,
    close,
    clusters,
    layer,
    polygon,
    refusal,
    run,
    scatter,
    table,
)

SQUARE = dict(window=box(100, 100), simulations=99)
ELL = polygon([(0, 0), (100, 0), (100, 50), (50, 50), (50, 100), (0, 100)])


def typed(xy, **fields):
    x, y = np.asarray(xy, float).T
    return table(x=x, y=y, **fields)


def dealt(count, names="abc", seed=1):
    return np.random.RandomState(seed).choice(list(names), count)


def relations(result):
    rows = result["pairs"]
    return {a + b: one for a, b, one in zip(rows["type_a"], rows["type_b"], rows["relation"]) if one != "none"}


def curve(result, a, b, field="k"):
    rows = result["kfunction"]
    return rows[field][(np.array(rows["type_a"]) == a) & (np.array(rows["type_b"]) == b)]


@pytest.mark.parametrize("correction", ["ohser", "ripley"])
def test_each_curve_is_that_of_kfunction(correction):
    options = dict(window="0,0,924,924", max_distance=90, steps=6, correction=correction)
    result = run("types", LANSING, type_field="species", simulations=19, **options)
    maples = dict(options, where="species = 'maple'")
    close(curve(result, "maple", "maple"), run("kfunction", LANSING, **maples)["kfunction"]["k"], 1e-6)
    close(
        curve(result, "maple", "misc"),
        run("kfunction", LANSING, other_where="species = 'misc'", **maples)["kfunction"]["k"],
        1e-6,
    )
    close(curve(result, "maple", "misc", "expected"), run("kfunction", LANSING, **options)["kfunction"]["k"], 1e-6)


def test_one_pair_stands_out_among_many_and_rare_types():
    points, kinds = scatter(1500, 100, 100), dealt(1500, "abcdef").astype(object)
    kinds[:24] = [f"rare{i // 2}" for i in range(24)]
    guests = np.random.RandomState(2).normal(points[kinds == "b"][:60], 0.4).clip(0, 100)
    result = run(
        "types",
        typed(np.r_[points, guests], kind=[*kinds, *"e" * 60]),
        type_field="kind",
        result="pairs,kfunction,findings",
        **SQUARE,
    )
    rows, curves = result["pairs"], result["kfunction"]
    assert relations(result) == {"be": "together"} and (rows["type_a"][0], rows["p_value"][0]) == ("b", 0.01)
    step = round(rows["r"][0] / curves["r"][0]) - 1
    close(rows["ratio"][0], curve(result, "b", "e")[step] / curve(result, "b", "e", "expected")[step])
    outside = (curves["k"] > curves["hi"]) | (curves["k"] < curves["lo"])
    assert {a + b for a, b in np.c_[curves["type_a"], curves["type_b"]][outside]} == {"be"}
    assert result["findings"]["kind"][:2] == ["clustered", "together"] and "'b' and 'e' go together" in result.said


def test_results_survive_reordering_shifting_and_threads():
    points, kinds = clusters(10, 30, 5, 100, 100), dealt(300)
    kinds, order = kinds[: len(points)], np.random.RandomState(3).permutation(len(points))
    wanted = run("types", typed(points, kind=kinds), type_field="kind", threads=1, **SQUARE)
    got = run(
        "types",
        typed(points[order] + 1000, kind=kinds[order]),
        type_field="kind",
        window=box(100, 100, (1000, 1000)),
        simulations=99,
    )
    for name, field in [("pairs", "z"), ("pairs", "p_value"), ("kfunction", "k"), ("kfunction", "hi")]:
        close(got[name][field], wanted[name][field], 1e-5)


def test_a_shared_compartment_is_no_attraction_within_it():
    points = scatter(900, 100, 100)
    west = points[:, 0] < 40
    cells = typed(points, kind=np.where(west, dealt(900), dealt(900, "cd")), part=west)
    assert relations(run("types", cells, type_field="kind", **SQUARE))["ab"] == "together"
    within = run("types", cells, type_field="kind", within_field="part", **SQUARE)
    assert relations(within) == {} and "in each compartment" in within.said


@pytest.mark.parametrize("window", [box(100, 100), ELL])
def test_shifts_tell_independent_clusters_from_shared_ones(window):
    first, second = (clusters(60, 8, 1.5, 100, 100, seed) for seed in (1, 5))
    guests = np.random.RandomState(9).normal(first, 1)
    trees = typed(np.r_[first, second, guests], kind=np.repeat(list("abc"), [len(first), len(second), len(guests)]))
    options = dict(window=window, simulations=99, max_distance=8)
    assert relations(run("types", trees, type_field="kind", **options))["ab"] == "apart"
    shifted = run("types", trees, type_field="kind", cross_null="shift", **options)
    assert relations(shifted) == {"ac": "together"} and "lie independently" in shifted.said
    for analysis in ("kfunction", "pcf", "nearest"):
        for other, verdict in (("b", "random"), ("c", "clustered")):
            two = dict(options, where="kind = 'a'", other_where=f"kind = '{other}'")
            assert run(analysis, trees, cross_null="shift", **two)["summary"]["verdict"] == [verdict]
        assert "which --cross-null shift asks" in run(analysis, trees, **dict(two, other_where="kind = 'b'")).said


def images(attraction, subjects=10, seed=1):
    stream = np.random.RandomState(seed)
    rows = []
    for subject, image in np.ndindex(subjects, 2):
        hosts = stream.uniform(0, 100, (50, 2))
        near = int(50 * attraction * (subject % 2))
        guests = np.r_[stream.normal(hosts[:near], 1).clip(0, 100), stream.uniform(0, 100, (50 - near, 2))]
        state = ("well", "ill")[subject % 2]
        rows += [(*p, "ab"[i >= 50], f"{subject}-{image}", subject, state) for i, p in enumerate(np.r_[hosts, guests])]
    return table(**dict(zip("x y kind image patient state".split(), zip(*rows))))


GROUPS = dict(
    type_field="kind", by="image", subject_field="patient", group_field="state", window=box(100, 100), max_distance=8
)


def test_groups_of_images_are_compared_by_subject():
    result = run("types", images(0.6), **GROUPS)
    rows = result["groups"]
    assert [rows[field][0] for field in ("type_a", "type_b", "higher", "lower")] == ["a", "b", "ill", "well"]
    assert 0.002 < rows["p_value"][0] < 0.03 and "as by chance in 'ill', against" in result.said
    assert result["summary"]["n_plots"][0] == 20
    assert run("types", images(0), **GROUPS)["groups"]["p_value"].min() > 0.05


def test_designs_that_cannot_be_compared_are_said():
    assert "the group 'ill' has only one subject" in refusal("types", images(0, 3), **GROUPS)
    assert "no p-value can fall much below 0.1" in run("types", images(0, 6), **GROUPS).said
    assert "plot '0-0' has both" in refusal("types", images(0, 4), **dict(GROUPS, group_field="kind"))
    assert "is in both" in refusal("types", images(0, 4), **dict(GROUPS, subject_field="state", group_field="patient"))
    assert "'stat' is a field neither" in refusal("types", images(0, 4), **dict(GROUPS, group_field="stat"))


def test_the_window_may_name_the_plots_and_their_groups():
    plots = layer([box(25, 100, (25 * i, 0)) for i in range(4)], None, plot=list("pqrs"), fenced=["yes", "no"] * 2)
    result = run(
        "types",
        typed(scatter(400, 100, 100), kind=dealt(400)),
        type_field="kind",
        window=plots,
        by="plot",
        group_field="fenced",
    )
    assert set(result["groups"]["higher"] + result["groups"]["lower"]) == {"yes", "no"}


@pytest.mark.parametrize("window", ["one", "each", "bbox"])
def test_plots_that_the_points_name_are_analysed_apart(window):
    points, plots = scatter(200, 100, 100), dealt(200, ["10", "9"])
    given = dict(one=box(100, 100), each=layer([box(100, 100)] * 2, None, image=["9", "10"]), bbox="bbox")[window]
    source, options = typed(points, image=plots), dict(max_distance=20, steps=4)
    rows = run("kfunction", source, by="image", window=given, **options)["kfunction"]
    alone = run(
        "kfunction", typed(points[plots == "9"]), window="bbox" if window == "bbox" else box(100, 100), **options
    )
    assert rows["group"][::4] == ["9", "10", None]
    close(rows["k"][:4], alone["kfunction"]["k"])
    assert "'picture' is no field of" in refusal("kfunction", source, by="picture", window=given)


def test_untidy_types_are_counted():
    kinds = [*dealt(200, ["oak", "ash"]), "", "NA", " oak", "Oak", "oak;ash", "oak;ash", "none"]
    points = scatter(len(kinds), 100, 100)
    points[-1] = points[0]
    result = run("types", layer(points, None, kind=kinds), type_field="kind", **SQUARE)
    assert (result["summary"]["n"][0], result["summary"]["n_types"][0]) == (205, 5)
    for words in (
        "2 points with a blank type",
        "'Oak' and 'oak'",
        "2 types with one point",
        "list of several types",
        "several types share 1 position",
    ):
        assert words in result.said
    assert np.isnan(curve(result, "none", "none")).all() and np.isfinite(curve(result, "none", "oak")).all()


def test_too_many_or_too_few_types_are_said():
    points = scatter(1500, 100, 100)
    many = run("types", typed(points, kind=np.arange(1500) % 300), type_field="kind", steps=2, **SQUARE)
    assert "only the 100 commonest" in many.said and len(many["pairs"]["z"]) == 5050 and many["summary"]["n"][0] == 1500
    assert "holds names or amounts" in refusal("types", typed(points), type_field="x", **SQUARE)
    assert "every point has the type 'a'" in refusal(
        "types", typed(points, kind="a" * 1500), type_field="kind", **SQUARE
    )


@pytest.mark.parametrize(
    "analysis, source, field, value, options",
    [
        ("pcf", NESTS, "season", "dry", dict(window=SANCTUARY, steps=8)),
        ("nearest", NESTS, "season", "dry", dict(window=SANCTUARY, steps=8)),
        ("hotspots", NESTS, "season", "dry", dict(window=SANCTUARY, simulations=19)),
        ("risk", NESTS, "season", "dry", dict(window=SANCTUARY, simulations=19, at=NESTS)),
        ("network", CRIMES, "type", "theft", dict(network=STREETS, bandwidth=100)),
    ],
)
def test_cases_serve_in_place_of_two_filters(analysis, source, field, value, options):
    got = run(analysis, source, type_field=field, cases=value, **options)
    wanted = run(analysis, source, where=f"{field} = '{value}'", other_where=f"{field} <> '{value}'", **options)
    assert got.keys() == wanted.keys()
    for name in wanted:
        np.testing.assert_equal(dict(got[name], shape=None), dict(wanted[name], shape=None))
    assert "choose from" in refusal(analysis, source, type_field=field, cases="wet", **options)
    assert "needs --cases" in refusal(analysis, source, 2, type_field=field, **options)


def test_negative_marks_have_a_variogram():
    points, marks = scatter(200, 100, 100), np.random.RandomState(1).normal(0, 1, 200)
    centred, raised = (
        run("marks", typed(points, size=marks + shift), mark_field="size", **SQUARE) for shift in (0, 10)
    )
    close(centred["marks"]["variogram"], raised["marks"]["variogram"], 1e-6)
    assert np.isnan(centred["marks"]["k_mm"]).all() and "negative marks" in centred.said
    assert centred["summary"]["verdict"] == ["random"]


def test_shifts_leave_the_spacing_that_all_cells_keep():
    cells = scatter(1200, 100, 100)
    cells = cells[~np.tril(np.hypot(*(cells[:, None] - cells).T) < 1.9, -1).any(1)]
    result = run(
        "types",
        typed(cells, kind=dealt(len(cells), "ab")),
        type_field="kind",
        cross_null="shift",
        max_distance=15,
        **SQUARE,
    )
    assert relations(result) == {} and "seldom within 1.9" in result.said


def test_both_sides_of_a_pair_are_told():
    stream, hosts = np.random.RandomState(1), scatter(150, 100, 100)
    turns = stream.uniform(0, 2 * np.pi, 600)
    guests = (np.repeat(hosts, 4, 0) + 2 * np.c_[np.cos(turns), np.sin(turns)]) % 100
    guests = guests[np.hypot(*(guests[:, None] - hosts).T).min(0) > 1.6]
    source = typed(np.r_[hosts, guests], kind=["a"] * 150 + ["b"] * len(guests))
    said = run("types", source, type_field="kind", cross_null="shift", max_distance=4, **SQUARE).said
    assert "But within" in said and "next to no such pairs" in said and "times as many such pairs" in said


def test_what_no_shuffle_can_change_is_not_tested():
    xy, kinds = scatter(300, 100, 100), dealt(300)
    assert "no compartment holds two types" in refusal(
        "types", typed(xy, kind=kinds), type_field="kind", within_field="kind"
    )
    result = run("types", typed(xy, kind=kinds, part=kinds == "a"), type_field="kind", within_field="part", **SQUARE)
    assert np.isnan(result["pairs"]["p_value"]).sum() == 1 and "1 pair of types cannot be tested" in result.said


def test_plots_side_by_side_in_one_window_are_warned_of():
    xy = scatter(300, 100, 100)
    for plots, is_said in [(xy[:, 0] // 34, True), (dealt(300, seed=2), False)]:
        said = run("types", typed(xy, kind=dealt(300), plot=plots), type_field="kind", by="plot", **SQUARE).said
        assert ("the plots lie apart" in said) == is_said


def test_the_empty_part_of_a_frame_does_not_bear_on_a_subject():
    small, large = (
        run("types", images(0.5), **dict(GROUPS, window=box(side, side), correction="none")) for side in (100, 200)
    )
    close(small["subjects"]["ratio"], large["subjects"]["ratio"])
    rows, top = small["subjects"], small["groups"]
    own = (np.array(rows["type_a"]) == top["type_a"][0]) & (np.array(rows["type_b"]) == top["type_b"][0])
    close(rows["ratio"][own & (np.array(rows["group"]) == top["higher"][0])].mean(), top["ratio_hi"][0])


def test_shifts_work_in_a_narrow_corridor():
    corridor = polygon([(0, 0), (10, 0), (100, 90), (100, 100), (90, 100), (0, 10)])
    xy = scatter(1500, 100, 100)
    xy = xy[abs(xy[:, 0] - xy[:, 1]) < 10]
    options = dict(type_field="kind", cases="a", cross_null="shift", window=corridor, simulations=19)
    assert run("kfunction", typed(xy, kind=dealt(len(xy))), **options)["summary"]["verdict"] == ["random"]
