"""The power of the exposure, and junctions and links ranked by empirical Bayes."""

import math

import numpy as np
import pytest
from streets import Streets, town
from support import close, layer, line, refusal, run, table

TOWN = Streets(*town(8))
TRAFFIC = np.random.RandomState(0).lognormal(8, 1, len(TOWN.pairs))
# Three avenues run north, and cross two streets.
GRID = [line([(x, -200), (x, 0), (x, 200), (x, 400)]) for x in (0, 200, 400)]
GRID += [line([(-200, y), (0, y), (200, y), (400, y), (1400, y)]) for y in (0, 200)]
NAMES = ["Ash Avenue", "Bay Avenue", "Cedar Avenue", "First Street", "Second Street"]


def points(xy, **fields):
    x, y = np.asarray(xy, float).T
    return table(x=x, y=y, **fields)


def test_two_lines_give_the_power_in_closed_form():
    """Four times the exposure on half the length has the same count, so the power is a half."""
    lines = layer([line([(0, 0), (1000, 0)]), line([(0, 900), (500, 900)])], None, traffic=[10, 40])
    events = points(
        np.r_[np.c_[np.linspace(1, 999, 200), np.zeros(200)], np.c_[np.linspace(1, 499, 200), np.full(200, 900)]]
    )
    for analysis, place in (("network", dict(network=lines)), ("transect", dict(transects=lines))):
        options = dict(exposure_field="traffic", bandwidth=100, **place)
        for power in ("auto", 0.5):
            result = run(analysis, events, exposure_power=power, **options)
            close(result["summary"]["exp_power"], 0.5)
            close(np.sort(result["intensity"]["expected"])[[0, -1]], [0.2, 0.4], 1e-4)
            assert "consider --exposure-power" not in result.said
        assert (
            "makes quiet lines stand out for that alone, so consider --exposure-power auto"
            in run(analysis, events, **options).said
        )
        assert "needs --exposure-field" in refusal(analysis, events, 2, exposure_power="auto", **place)


def test_a_fitted_power_takes_away_the_false_hotspots_of_quiet_roads():
    events = points(TOWN.points(*TOWN.scatter(800, np.random.RandomState(1), TRAFFIC**0.5)))
    options = dict(network=TOWN.layer(traffic=TRAFFIC, same=0 * TRAFFIC + 5), simulations=99)
    assert len(run("hotspots", events, exposure_field="traffic", **options)["hotspots"]["n"]) > 0
    fitted = run("hotspots", events, exposure_field="traffic", exposure_power="auto", **options)["summary"]
    assert fitted["verdict"] == ["random"] and abs(fitted["exp_power"][0] - 0.5) < 0.1
    flat = run("hotspots", events, exposure_field="same", exposure_power="auto", **options)
    assert flat["summary"]["exp_power"][0] == 1 and "its power is left at 1" in flat.said


def log_likelihood(counts, means, k):
    terms = [math.lgamma(n + 1 / k) - math.lgamma(1 / k) for n in counts]
    return np.sum(terms + counts * np.log(k * means) - (counts + 1 / k) * np.log1p(k * means))


@pytest.mark.parametrize("kind", ["junctions", "links"])
def test_estimates_are_those_of_the_likeliest_negative_binomial(kind):
    stream = np.random.RandomState(2)
    junctions, flow = TOWN.junctions(TRAFFIC)
    heaped = np.repeat(TOWN.corners[junctions], stream.poisson(stream.gamma(2, flow**0.7 / 200)), axis=0)
    events = np.r_[heaped, TOWN.points(*TOWN.scatter(500, stream, TRAFFIC**0.7 * stream.gamma(2, 1, len(TRAFFIC))))]
    options = dict(network=TOWN.layer(traffic=TRAFFIC), exposure_field="traffic", exposure_power=0.7, bandwidth=99)
    result = run("network", points(events), site_radius=0, result="junctions,links", **options)
    assert result["junctions"]["n"].sum() == len(heaped) and result["links"]["n"].sum() == 500
    close(result["links"]["length"].sum(), TOWN.lengths.sum())

    rows = result[kind]
    n, mean, estimate = rows["n"], rows["expected"], rows["estimate"]
    k = ((estimate - mean) / (mean * (n - estimate)))[0]
    close(estimate, (mean + k * mean * n) / (1 + k * mean))
    close(rows["excess"], estimate - mean)
    assert list(rows["rank"]) == list(range(1, len(n) + 1)) and (np.diff(rows["excess"]) < 1e-8).all()
    for rate, spread in [(1.002, 1), (0.998, 1), (1, 1.002), (1, 0.998)]:
        assert log_likelihood(n, mean * rate, k * spread) < log_likelihood(n, mean, k)
    if kind == "junctions":
        close(np.sort(rows["exposure"]), np.sort(flow * TOWN.degrees[junctions] / 2))
        close(mean / mean.sum(), rows["exposure"] ** 0.7 / (rows["exposure"] ** 0.7).sum())


def test_sites_and_hotspots_are_named_by_their_streets():
    background = np.r_[np.c_[np.arange(-150, 1400, 100), np.zeros(16)], np.c_[np.zeros(6), np.arange(-150, 400, 100)]]
    events = np.r_[background, [(200, 215)] * 25, [(190, 200)] * 5, np.c_[np.linspace(240, 360, 20), np.zeros(20)]]
    options = dict(network=layer(GRID, None, street=NAMES), name_field="street", unit="m", bandwidth=60, simulations=99)
    result = run("network", points(events), result="junctions,links,hotspots,events", plot="sites.svg", **options)
    junction, link = "Bay Avenue and Second Street", "First Street between Bay Avenue and Cedar Avenue"
    assert (result["junctions"]["name"][0], result["junctions"]["n"][0]) == (junction, 30)
    assert result["junctions"]["shape"][0].GetPoint_2D() == (200, 200)
    assert (result["links"]["name"][0], result["links"]["n"][0]) == (link, 22)
    close(result["links"]["length"][0], 160)
    assert "Second Street, 804 to 1000 m east of Cedar Avenue" in result["links"]["name"]
    assert list(np.flatnonzero(result["events"]["junction"] == 1)) == list(range(22, 52))
    assert (result["events"]["link"][52:] == 1).all()
    assert result["hotspots"]["name"][:2] == [junction, "First Street"]
    for words in (f"Junction 1 is {junction}. It has 30 events", f"Link 1 is {link}", f"Hotspot 1 is on {junction}"):
        assert words in result.said
    figure = open("sites.svg").read()
    assert "J1  30 events" in figure and f": {link}" in figure and f"#1  {junction}" in figure


def test_a_link_is_placed_by_the_junction_that_its_road_comes_from():
    paths = [[(0, -99), (0, 0), (0, 99)], [(0, 0), (100, 0)], [(100, 0), (100, 300)]]
    network = layer(list(map(line, paths)), None, street=["Main Road", "Lane", "Long Drive"])
    options = dict(network=network, name_field="street", link_length=100, site_radius=0, bandwidth=50, result="links")
    names = run("network", points([(50, 0), (60, 0)]), **options)["links"]["name"]
    assert names[0] == "Lane, 0 to 100 east of Main Road" and len(set(names)) == 6
    assert "Long Drive, 300 to 400 north of the junction of Lane and Main Road" in names


def test_junctions_do_not_differ_for_holding_more_road_or_for_scatter():
    stream = np.random.RandomState(5)
    even = run(
        "network",
        points(TOWN.points(*TOWN.scatter(8000, stream))),
        network=TOWN.layer(),
        bandwidth=99,
        result="junctions",
    )
    assert "junctions. Chance can explain" in even.said
    junctions, flow = TOWN.junctions(TRAFFIC)
    odds = flow * TOWN.degrees[junctions]
    beside = stream.normal(TOWN.corners[stream.choice(junctions, 1000, p=odds / odds.sum())], 2)
    events = points(np.r_[beside, TOWN.points(*TOWN.scatter(1000, stream, TRAFFIC))])
    options = dict(network=TOWN.layer(traffic=TRAFFIC), exposure_field="traffic", exposure_power="auto", bandwidth=99)
    result = run("network", events, unit="m", result="summary,junctions", **options)
    assert abs(result["summary"]["exp_power"][0] - 1) < 0.1 and "Those differ" not in result.said


def test_coarse_positions_give_no_power_and_no_test_of_sites():
    events = points((TOWN.points(*TOWN.scatter(500, np.random.RandomState(6), TRAFFIC)) / 80).round() * 80)
    options = dict(network=TOWN.layer(traffic=TRAFFIC), exposure_field="traffic", bandwidth=150)
    assert "no power of the exposure can be fitted" in refusal("network", events, exposure_power="auto", **options)
    said = run("network", events, result="links", **options).said
    assert "does not let those be compared" in said and "Link 1" not in said and "--exposure-power" not in said


def test_sites_that_differ_by_chance_are_not_singled_out():
    events = points([(x, y) for x in (0, 200, 400) for y in (0, 200)] * 3 + [(0, 0)])
    result = run("network", events, network=layer(GRID, None), bandwidth=60, result="junctions,links")
    close(result["junctions"]["estimate"], 19 / 6)
    assert list(result["junctions"]["n"]) == [4, 3, 3, 3, 3, 3] and result["junctions"]["name"][0] is None
    assert "so their ranks mean little" in result.said and "Junction 1" not in result.said


def test_the_ranking_survives_reordering_and_reversing_the_lines():
    events = points(TOWN.points(*TOWN.scatter(400, np.random.RandomState(3), TRAFFIC)))
    names = np.array([f"Road {i // 5}" for i in range(len(TRAFFIC))])
    order = np.random.RandomState(4).permutation(len(names))
    networks = [
        TOWN.layer(street=list(names)),
        Streets(TOWN.corners, TOWN.pairs[order, ::-1]).layer(street=list(names[order])),
    ]
    wanted, got = (
        run("network", events, network=one, name_field="street", result="junctions,links") for one in networks
    )
    for kind in ("junctions", "links"):
        assert got[kind]["name"] == wanted[kind]["name"]
        close(got[kind]["estimate"], wanted[kind]["estimate"], 1e-6)
