"""Intensity, K and hotspots on a network, against closed forms and direct sums."""

import math

import numpy as np
import pytest
from streets import Streets, town
from support import UTM, box, close, layer, line, project, refusal, run, table

TOWN = Streets(*town(5))
EVENTS = TOWN.scatter(60, np.random.RandomState(2))
POINTS = TOWN.points(*EVENTS)
STAR = [line([(0, 0), end]) for end in [(900, 0), (0, 900), (-900, 0), (0, -900)]]
RING = line([(0, 0), (100, 0), (100, 100), (0, 100), (0, 0)])
SHAPES = dict(
    uniform=lambda s: (s <= 1) / 2,
    epanechnikov=lambda s: 0.75 * np.maximum(1 - s * s, 0),
    quartic=lambda s: 15 / 16 * np.maximum(1 - s * s, 0) ** 2,
    gaussian=lambda s: np.exp(-s * s / 2) / math.sqrt(2 * math.pi),
)


def points(xy, **fields):
    xy = np.asarray(xy, float)
    return table(x=xy[:, 0], y=xy[:, 1], **fields)


def analyse(events, shapes, **options):
    return run("network", events if isinstance(events, str) else points(events), network=layer(shapes, None), **options)


def pieces(rows):
    return rows["line"].astype(int) - 1, rows["distance"]


def test_the_verdict_is_the_same_without_the_layer_of_k():
    whole, brief = (analyse(POINTS, TOWN.shapes(), bandwidth=130, **more) for more in ({}, dict(result="summary")))
    np.testing.assert_equal(brief["summary"], whole["summary"])
    assert "K and g run" in whole.said and "K and g run" not in brief.said


@pytest.mark.parametrize("kernel", SHAPES)
def test_sums_equal_the_direct_ones(kernel):
    weights = np.arange(60) % 4 + 0.5
    options = dict(kernel=kernel, bandwidth=130, step=45, weight_field="w", result="intensity")
    grains, sizes = TOWN.grains(400)

    def kernels(places, others):
        return SHAPES[kernel](TOWN.distances(places, others) / 130) / 130

    rows = {
        edge: analyse(points(POINTS, w=weights), TOWN.shapes(), edge=edge, **options)["intensity"]
        for edge in ("none", "location", "event")
    }
    at = pieces(rows["none"])
    close(rows["none"]["intensity"], kernels(at, EVENTS) @ weights, 1e-7)
    # The masses are midpoint sums here, and a jump in the kernel makes those coarse.
    tolerance = 2e-3 if kernel == "uniform" else 2e-6
    close(rows["location"]["intensity"], kernels(at, EVENTS) @ weights / (kernels(at, grains) @ sizes), tolerance)
    close(rows["event"]["intensity"], kernels(at, EVENTS) @ (weights / (kernels(EVENTS, grains) @ sizes)), tolerance)
    close(rows["location"]["expected"], weights.sum() / TOWN.lengths.sum())


def test_a_star_and_a_ring():
    rows = analyse([(0, 0), (800, 0)], STAR, bandwidth=100, kernel="uniform", at=points([(0, 40), (0, 0)]))["intensity"]
    close(rows["intensity"], [1 / (100 + 40 + 3 * 60), 1 / 400])
    # On a ring the kernel is cut where its two sides meet.
    rows = analyse([(10, 0), (100, 30)], [RING], bandwidth=300, kernel="uniform", max_distance=200, steps=4)
    close(rows["intensity"]["intensity"], 2 / 400)
    close(rows["kfunction"]["k"], [0, 0, 200, 200])


def test_heat_on_a_star_a_ring_and_a_town():
    def normal(x, sd):
        return SHAPES["gaussian"](x / sd) / sd

    rows = analyse([(25, 0)], STAR, kernel="heat", bandwidth=60, step=9)["intensity"]
    x, own = rows["distance"], rows["line"] == 1
    wanted = np.where(own, normal(x - 25, 60) - normal(x + 25, 60) / 2, normal(x + 25, 60) / 2)
    assert abs(rows["intensity"] - wanted).max() < 1e-6 * wanted.max()
    rows = analyse([(10, 0)], [RING], kernel="heat", bandwidth=120, step=9)["intensity"]
    close(rows["intensity"], sum(normal(rows["distance"] - 10 + 400 * turn, 120) for turn in range(-4, 5)), 1e-6)
    tiny = [line([TOWN.corners[7], TOWN.corners[7] + (0, 1e-6)]), line([(900, 0), (901, 0)])]
    rows = analyse(np.r_[POINTS, [(900.5, 0)]], TOWN.shapes() + tiny, kernel="heat", bandwidth=70, step=1)["intensity"]
    close(rows["intensity"] @ rows["length"], 61, 1e-5)


@pytest.mark.parametrize("two_types", [False, True])
def test_k_and_g_equal_the_direct_sums(two_types):
    first, second = (
        (tuple(part[:25] for part in EVENTS), tuple(part[25:] for part in EVENTS)) if two_types else (EVENTS, EVENTS)
    )
    apart = TOWN.distances(first, second)
    apart[apart == 0] = np.inf
    # The number of places at a distance is the rate at which the length within it grows.
    streets = np.arange(len(TOWN.pairs))
    start, end = (TOWN.distances(first, (streets, along)) for along in (0 * TOWN.lengths, TOWN.lengths))

    def within(i, radius):
        lengths = np.minimum(TOWN.lengths, np.maximum(radius - start[i], 0) + np.maximum(radius - end[i], 0))
        own, along = first[0][i], first[1][i]
        lengths[own] = min(along, radius) + min(TOWN.lengths[own] - along, radius)
        return lengths.sum()

    pairs = np.argwhere(apart < 170)
    d = apart[tuple(pairs.T)]
    weights = np.array([1 / round((within(i, r) - within(i, r - 1e-6)) / 1e-6) for (i, _), r in zip(pairs, d)])
    weights *= TOWN.lengths.sum() / (25 * 35 if two_types else 60 * 59)
    options = dict(where="kind = 0", other_where="kind = 1") if two_types else {}
    rows = analyse(
        points(POINTS, kind=(np.arange(60) >= 25) * 1),
        TOWN.shapes(),
        bandwidth=99,
        max_distance=160,
        steps=20,
        **options,
    )["kfunction"]
    r = rows["r"][:, None]
    close(rows["k"], (d <= r) @ weights)
    close(rows["g"], (SHAPES["epanechnikov"]((r - d) / 10) + SHAPES["epanechnikov"]((r + d) / 10)) @ weights / 10, 1e-3)


def test_results_survive_splitting_reversing_reordering_and_doubling():
    stream = np.random.RandomState(3)
    redrawn = []
    for start, end in TOWN.corners[TOWN.pairs]:
        cut = start + stream.rand() * (end - start)
        redrawn += [line([cut, start]), line([cut, (cut + end) / 2, end])]
    options = dict(at=points(POINTS), simulations=39)
    wanted = analyse(POINTS, TOWN.shapes(), **options)
    multiline = "MULTILINESTRING(" + ",".join(shape[10:] for shape in redrawn[:9]) + ")"
    got = analyse(POINTS[::-1], [*stream.permutation(redrawn[9:]), multiline, TOWN.shapes()[3]], **options)
    assert "drawn twice" in got.said
    for name, fields in dict(
        intensity="intensity z", kfunction="k g lo hi", summary="bandwidth length n_nodes p_value p_k"
    ).items():
        for field in fields.split():
            close(got[name][field], wanted[name][field], 1e-7)


def test_degrees_give_the_result_of_metres():
    in_degrees = Streets(project(TOWN.corners + UTM, 32632, 4326), TOWN.pairs)
    events = layer(project(POINTS + UTM, 32632, 4326), 4326)
    got = run("network", events, network=layer(in_degrees.shapes(), 4326), bandwidth=130, at=events)
    wanted = analyse(POINTS, TOWN.shapes(), bandwidth=130 * 0.9996, at=points(POINTS))
    close(got["intensity"]["intensity"], wanted["intensity"]["intensity"] * 0.9996, 1e-4)
    assert got["summary"]["n_nodes"] == wanted["summary"]["n_nodes"]


def test_what_meets_and_what_is_said():
    shapes = [
        line([(0, 0), (100, 0), (300, 0)]),
        line([(100, -50), (100, 0), (100, 50)]),
        line([(150, 0), (150, 80)]),
        line([(200, -50), (200, 50)]),
        line([(250, 0.5), (250, 80)]),
        line([(300, 0), (400, 0)]),
    ]

    def parts(**options):
        result = analyse([(10, 0), (50, 0)], shapes, bandwidth=50, result="summary,nodes", **options)
        return (
            result["summary"]["n_parts"][0],
            sorted(result["nodes"]["degree"][result["nodes"]["degree"] > 1]),
            result.said,
        )

    assert parts(junctions="ends")[:2] == (5, [])
    count, degrees, said = parts()
    assert (count, degrees) == (3, [3, 4])
    assert "joined 1 end to the middle" in said and "1 crossing without a shared vertex" in said
    assert "1 free end within 0.5 of a line" in said and "(250, 0.5)" in said
    count, degrees, said = parts(junctions="crossings", join=1)
    assert (count, degrees) == (1, [3, 3, 4, 4]) and "joined 1 free end" in said and "without meeting" not in said
    cut = analyse([(10, 0), (50, 0), (390, 0)], shapes, bandwidth=50, window=box(120, 40, (0, -20)))
    assert (cut["summary"]["n"][0], cut["summary"]["length"][0]) == (2, 160)


def test_the_layers_on_request():
    source = TOWN.layer(street=[f"street {i}" for i in range(len(TOWN.pairs))])
    result = run("network", points(POINTS), network=source, bandwidth=90, result="intensity,lines,events")
    rows, lines = result["intensity"], result["lines"]
    close(lines["intensity"], np.bincount(pieces(rows)[0], rows["intensity"] * rows["length"]) / TOWN.lengths)
    assert (
        list(lines["n"]) == list(np.bincount(EVENTS[0], minlength=len(TOWN.pairs))) and lines["street"][2] == "street 2"
    )
    close(pieces(result["events"]), EVENTS)
    close([shape.Length() for shape in rows["shape"]], rows["length"])


@pytest.mark.parametrize("options", [dict(bandwidth=60), {}], ids=["given", "chosen"])
def test_a_hotspot_runs_through_a_junction(options):
    near = np.r_[np.c_[np.arange(-19, 20, 4), np.zeros(10)], np.c_[np.zeros(10), np.arange(-19, 20, 4)]]
    far = np.c_[np.linspace(-880, 880, 12), np.zeros(12)]
    result = analyse(np.r_[near, far, far[:, ::-1]], STAR, simulations=99, **options)
    spots = result["hotspots"]
    assert (spots["rank"][0], spots["p_value"][0], result["summary"]["verdict"]) == (1, 0.01, ["clustered"])
    assert spots["n"][0] >= 20 and spots["shape"][0].GetGeometryCount() == 4
    close(spots["shape"][0].Length(), spots["length"][0])
    close(spots["expected"][0], spots["length"][0] * 44 / 3600)


def test_exposure_and_junctions_are_no_hotspots():
    stream = np.random.RandomState(4)
    traffic = np.where(np.arange(len(TOWN.pairs)) % 7 == 0, 20.0, 1.0)
    events, roads = points(TOWN.points(*TOWN.scatter(300, stream, traffic))), TOWN.layer(traffic=traffic)
    options = dict(network=roads, simulations=99)
    assert run("network", events, **options)["summary"]["verdict"] == ["clustered"]
    assert run("network", events, exposure_field="traffic", **options)["summary"]["verdict"] == ["random"]
    logged = np.r_[TOWN.corners[stream.choice(np.flatnonzero(TOWN.degrees > 2), 200)] + 0.001, POINTS]
    summary = run("network", points(logged), **options)["summary"]
    assert (summary["n_junction"][0], summary["verdict"]) == (200, ["random"])
    assert summary["bandwidth"][0] > 20


def test_simulated_clusters_keep_their_intensity_and_set_the_bandwidth():
    roads = layer([*STAR[:3], line([(0, 0), (0, -100)])], None)
    rows = run("simulate", "matern-cluster", network=roads, parent_intensity=5, cluster_size=2, radius=300)["points"]
    close(np.bincount(rows["line"].astype(int))[1:] / [900, 900, 900, 100], 10, 0.15)
    for sigma in (4, 16):
        roads = Streets(*town(10)).layer()
        rows = run("simulate", "thomas", network=roads, parent_intensity=0.004, cluster_size=15, sigma=sigma)["points"]
        summary = run("network", table(x=rows["x"], y=rows["y"]), network=roads, kernel="gaussian", result="summary")[
            "summary"
        ]
        assert sigma / 3 < summary["bandwidth"][0] < sigma * 1.5 and summary["verdict"] == ["clustered"]
    assert "cannot be combined" in refusal("simulate", "matern-1", 2, network=roads, intensity=1, hard_core=1)


def test_what_cannot_be_analysed_is_said():
    roads = layer(STAR, None)
    assert "has no lines" in refusal("network", points(POINTS), network=layer(POINTS, None))
    assert "only one event" in refusal("network", points([(5, 0)]), network=roads)
    assert "all 3 events are at one place" in refusal("network", points([(0, 0)] * 3), network=roads)
    assert "check the unit" in refusal("network", points([(5, 0), (9, 0)]), network=roads, bandwidth=50_000)
    assert "check the unit" in analyse([(5, 0), (9, 0)], STAR, bandwidth=0.05, step=9).said
    assert "same features" in refusal("network", points([(5, 0), (9, 0)]), network=roads, other_where="x > 6")
