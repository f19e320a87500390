"""Nearest neighbours, marks, and counts at addresses."""

import numpy as np
import pytest
from support import PINES, UTM, box, close, clusters, connection, layer, refusal, run, scatter, table

PLOT = box(100, 60)


def distances(one, other):
    return np.hypot(*(one[:, None] - other).T).T


def to_edge(points):
    return np.minimum(points, (100, 60) - points).min(1)


def kaplan_meier(d, edge, r):
    seen, counts = np.unique(d[d <= edge], return_counts=True)
    left = 1 - counts / (np.minimum(d, edge) >= seen[:, None]).sum(1)
    return [1 - left[seen <= limit].prod() for limit in r]


@pytest.mark.parametrize("rounded", [False, True])
def test_g_equals_the_product_limit(rounded):
    points = np.r_[clusters(20, 6, 3, 100, 60), scatter(60, 100, 60, 5)]
    points = np.round(points) if rounded else points
    result = run(
        "nearest",
        layer(points + UTM),
        window=box(100, 60, UTM),
        max_distance=8,
        steps=16,
        result="nearest,summary,points",
    )
    d = np.sort(distances(points, points))[:, 1]
    close(result["nearest"]["g_nearest"], kaplan_meier(d, to_edge(points), np.arange(1, 17) / 2))
    close(result["summary"]["ce_index"], 2 * d.mean() * np.sqrt(len(d) / 6000))
    close(np.sort(result["points"]["distance"]), np.sort(d), 1e-6)
    close(
        result["points"]["boundary"],
        to_edge(np.array([p.GetPoint_2D() for p in result["points"]["shape"]]) - UTM),
        1e-6,
    )


def test_f_of_a_lattice_is_the_area_of_its_discs():
    points = np.mgrid[2.5:100:5, 2.5:60:5].reshape(2, -1).T
    rows = run("nearest", layer(points), window=PLOT, max_distance=2.5, steps=5)["nearest"]
    assert rows["g_nearest"].max() == 0
    places = np.mgrid[0.05:100:0.1, 0.05:60:0.1].reshape(2, -1).T[::7]
    wanted = kaplan_meier(np.round(np.hypot(*(places % 5 - 2.5).T), 3), to_edge(places), rows["r"])
    assert rows["f_empty"] == pytest.approx(wanted, abs=0.005)
    assert rows["f_empty"] == pytest.approx(np.pi * rows["r"] ** 2 / 25, abs=0.02)
    close(rows["j"], 1 / (1 - rows["f_empty"]))
    close(rows["f_random"], 1 - np.exp(-np.pi * rows["r"] ** 2 / 25))


def test_two_types_measure_to_the_second():
    first, second = scatter(80, 100, 60), clusters(10, 15, 4, 100, 60, 3)
    options = dict(window=PLOT, max_distance=10, steps=10)
    result = run("nearest", layer(first), other=layer(second), simulations=99, **options)
    close(
        result["nearest"]["g_nearest"], kaplan_meier(distances(first, second).min(1), to_edge(first), np.arange(1, 11))
    )
    close(result["nearest"]["f_empty"], run("nearest", layer(second), **options)["nearest"]["f_empty"])
    assert "The two types are farther apart than with random labelling" in result.said


@pytest.mark.parametrize(
    "model, verdict",
    [
        (dict(model="poisson", count=200), "random"),
        (dict(model="thomas", parent_intensity=0.01, cluster_size=4, sigma=1.5), "clustered"),
        (dict(model="matern-2", intensity=0.05, hard_core=2.5), "regular"),
    ],
)
def test_verdicts_of_nearest_neighbours(model, verdict):
    source = connection("simulate", window=PLOT, **model)
    plain, tested = run("nearest", source, window=PLOT), run("nearest", source, window=PLOT, simulations=199)
    assert plain["summary"]["verdict"] == tested["summary"]["verdict"] == [verdict]
    assert (tested["summary"]["p_ce"][0] <= 0.05) == (verdict != "random")
    rows = tested["nearest"]
    for name, field in (("g", "g_nearest"), ("f", "f_empty"), ("j", "j")):
        assert ((rows[field] < rows[f"{name}_lo"]) | (rows[field] > rows[f"{name}_hi"])).any() == (verdict != "random")


def test_nearest_and_marks_survive_shifting_scaling_and_reordering():
    points, sizes = clusters(20, 6, 3, 100, 60), np.random.RandomState(1).gamma(3, 10, 120)
    sizes = sizes[: len(points)]
    for analysis, fields, options in (
        ("nearest", ["g_nearest", "f_empty", "g_hi"], {}),
        ("marks", ["k_mm", "variogram", "hi"], dict(mark_field="size")),
    ):
        wanted = run(analysis, layer(points, size=sizes), window=PLOT, simulations=19, **options)[analysis]
        moved = layer(points[::-1] * 8 + UTM, size=sizes[::-1])
        got = run(analysis, moved, window=box(800, 480, UTM), simulations=19, threads=1, **options)[analysis]
        for field in fields:
            close(got[field], wanted[field], 1e-6)


@pytest.mark.parametrize("kernel", ["uniform", "epanechnikov", "gaussian"])
def test_marks_equal_the_direct_sums(kernel):
    points, sizes = scatter(200, 100, 60), np.random.RandomState(1).gamma(3, 10, 200).round() % 40
    rows = run(
        "marks", layer(points, dbh=sizes), window=PLOT, mark_field="dbh", bandwidth=1.7, kernel=kernel, steps=20
    )["marks"]
    i, j = np.triu_indices(200, 1)
    s = (rows["r"][:, None] - distances(points, points)[i, j]) / 1.7
    w = dict(uniform=1.0 * (abs(s) <= 1), epanechnikov=np.maximum(1 - s * s, 0), gaussian=np.exp(-s * s / 2))[kernel]
    close(rows["k_mm"], w @ (sizes[i] * sizes[j]) / w.sum(1) / sizes.mean() ** 2, 1e-6)
    close(rows["variogram"], w @ (sizes[i] - sizes[j]) ** 2 / 2 / w.sum(1), 1e-6)


def test_verdicts_on_marks():
    assert "more alike than shuffled ones (a quick test" in run("marks", PINES, mark_field="dbh").said
    points = clusters(60, 4, 1, 100, 60)
    sizes = np.random.RandomState(2).gamma(3, 10, len(points))
    assert run("marks", layer(points, size=sizes), mark_field="size", simulations=199)["summary"]["verdict"] == [
        "random"
    ]
    twins = np.repeat(scatter(100, 99, 59), 2, 0) + np.tile([[0, 0], [0.5, 0]], (100, 1))
    unlike = run("marks", layer(twins, size=np.tile([10, 30], 100)), mark_field="size", simulations=199)
    assert unlike["summary"]["verdict"] == ["regular"]
    assert unlike["marks"]["variogram"][0] > unlike["marks"]["v_hi"][0]


def test_bad_marks():
    def source(*marks):
        return table(x=[1, 4, 2, 8], y=[1, 2, 5, 7], dbh=marks)

    options = dict(mark_field="dbh", window=box(10, 10), max_distance=9, bandwidth=1)
    assert "--mark-field is missing" in refusal("marks", source(1, 2, 3, 4), 2)
    assert "looks like a stand-in for no mark" in refusal("marks", source(1, -9999, 3, 4), **options)
    assert "is 5 at every point" in refusal("marks", source(5, 5, 5, 5), **options)
    result = run("marks", source(0, "", 3, 0), **options)
    assert "skipped 1 point with a blank mark" in result.said
    assert result["summary"]["mean"][0] == 1
    assert np.isnan(result["marks"]["k_mm"][0])
    assert "no two points are within 1" in refusal("marks", source(1, 2, 3, 4), **options | dict(max_distance=1))


def test_counts_weigh_the_pairs_between_addresses():
    points, counts = scatter(150, 100, 60), np.random.RandomState(1).poisson(2, 150)
    options = dict(window=PLOT, weight_field="count", correction="none", max_distance=10, steps=5)
    result = run("kfunction", layer(points, count=counts), simulations=99, **options)
    products = np.outer(counts, counts) * (1 - np.eye(150))
    within = [products[distances(points, points) <= r].sum() for r in range(2, 11, 2)]
    close(result["kfunction"]["k"], 6000 * np.array(within) / products.sum())
    assert result["summary"]["verdict"] == ["random"]
    crowded = layer(points, count=np.where(points[:, 0] < 30, 9, 1))
    assert run("pcf", crowded, simulations=99, **options)["summary"]["verdict"] == ["clustered"]
    assert "with a positive weight" in refusal("pcf", layer(points[:3], count=[0, 0, 2]), **options)


def test_equal_counts_change_nothing():
    source = layer(clusters(20, 6, 3, 100, 60), count=[3] * 120)
    plain, counted = (run("pcf", source, window=PLOT, **more)["pcf"]["g"] for more in ({}, dict(weight_field="count")))
    close(counted, plain)
    assert "cannot be combined" in refusal("pcf", source, 2, weight_field="count", trend="auto")


def test_nearest_says_what_it_cannot_see():
    strip = run("nearest", layer(scatter(60, 100, 4)), window=box(100, 4), max_distance=3, steps=4)
    assert list(np.isnan(strip["nearest"]["f_empty"])) == [False, False, True, True]
    assert "no place is farther from the boundary" in strip.said
    assert "can miss a pattern" in run("nearest", layer(scatter(500, 100, 60)), max_distance=20, steps=5).said
