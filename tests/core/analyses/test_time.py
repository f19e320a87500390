"""Outbreaks, repeats, the courses of hotspots and bands for periods, in every kind of place."""

import numpy as np
import pytest
from support import UTM, box, close, days_as_text, layer, line, raster, refusal, run, scatter, table

LIMITS = dict(time_field="date", max_distance=10, max_duration=7, simulations=99)
BANDS = dict(time_field="date", distances="2,10", lags="0,3,10", simulations=99)


def events(extra=0, day=100, seed=1):
    """300 events in 200 days, and some more around (30, 40) in three days."""
    stream = np.random.RandomState(seed)
    xy = np.r_[scatter(300, 100, 100, seed), stream.normal((30, 40), 1.5, (extra, 2))]
    return xy, np.r_[0, 199, stream.randint(200, size=298), day + np.arange(extra) % 3]


def dated(xy, days, **fields):
    return table(x=xy[:, 0], y=xy[:, 1], date=days_as_text(days), **fields)


def test_an_outbreak_has_its_dates_its_counts_and_its_events():
    xy, days = events(12)
    result = run("outbreaks", dated(xy, days, row=range(312)), result="outbreaks,summary,events", **LIMITS)
    rows = result["outbreaks"]
    assert (rows["start"], rows["end"], list(rows["p_value"])) == (["2020/04/10"], ["2020/04/12"], [0.01])
    near = np.hypot(*(xy - (rows["x"][0], rows["y"][0])).T) <= rows["radius"][0] * (1 + 1e-6)
    during = (days >= 100) & (days <= 102)
    c, e = (near & during).sum(), near.sum() * during.sum() / 312
    close([rows[key][0] for key in ("n", "expected", "ratio")], [c, e, c / e])
    close(rows["llr"], [c * np.log(c / e) + (312 - c) * np.log((312 - c) / (312 - e))])
    members = result["events"]
    assert list(members["outbreak"] == 1) == list(near & during)
    assert all(rows["shape"][0].Contains(members["shape"][i]) for i in np.flatnonzero(near & during))
    assert f"from 2020-04-10 to 2020-04-12. It has {c} events where" in result.said


@pytest.mark.parametrize("analysis, options, field", [("outbreaks", LIMITS, "llr"), ("spacetime", BANDS, "ratio")])
def test_results_survive_reordering_shifting_and_reversing_time(analysis, options, field):
    xy, days = events(12)
    plain, order = run(analysis, dated(xy, days), **options)["summary"], np.random.RandomState(2).permutation(312)
    mixed = run(analysis, dated(xy[order], days[order]), **options)["summary"]
    assert (mixed[field], mixed["p_value"]) == (plain[field], plain["p_value"])
    close(run(analysis, dated(xy + UTM, 900 - days), **options)["summary"][field], plain[field])


def test_only_what_lasts_until_the_end_is_going_on():
    assert run("outbreaks", dated(*events(12)), ongoing=True, **LIMITS)["summary"]["verdict"] == ["random"]
    source = dated(*events(12, 197))
    now = run("outbreaks", source, ongoing=True, **LIMITS)
    assert now["outbreaks"]["end"] == ["2020/07/18"] and "With a run every day" in now.said
    close(now["outbreaks"]["recurrence"], 1 / now["outbreaks"]["p_value"])
    later = run("outbreaks", source, ongoing=True, until="2020-08-31", **LIMITS)
    assert later["summary"]["verdict"] == ["random"] and "no event falls in the last 44 days" in later.said


def test_an_outbreak_casts_no_shadow_on_steady_places():
    stream = np.random.RandomState(1)
    places = np.repeat([(0, 0), (50, 0), (0, 50), (50, 50), (90, 90)], [700, 150, 150, 300, 300], 0)
    days = np.r_[stream.randint(30, size=650), stream.randint(60, size=950)]
    result = run(
        "outbreaks", dated(places + stream.rand(1600, 2), days), **dict(LIMITS, max_distance=2, max_duration=30)
    )
    assert (
        len(result["outbreaks"]["x"]) and (result["outbreaks"]["x"] < 2).all() and (result["outbreaks"]["y"] < 2).all()
    )


def test_doubts_about_an_outbreak_are_said():
    xy, days = events(14, 180)
    assert (
        "It may be over, as its last event was by"
        in run("outbreaks", dated(xy, days), ongoing=True, **dict(LIMITS, max_duration=30)).said
    )
    xy[300:], days[300:] = (30, 40), 105
    result = run("outbreaks", dated(xy, days), **LIMITS)
    assert "All have one place and time. That day is often written" in result.said and result["outbreaks"][
        "distinct"
    ] == [1]
    weeks = run("outbreaks", dated(*events(12, 195)), period="week", until="2020-07-17", **LIMITS)
    assert weeks["outbreaks"]["end"] == ["2020/07/17"]
    assert "as if those were surveys" in run("outbreaks", dated(xy, days // 20 * 20), **LIMITS).said


def test_with_weekdays_an_outbreak_expects_by_its_weekdays():
    xy, days = events(12)
    rows = run("outbreaks", dated(xy, days), weekdays=True, **LIMITS)["outbreaks"]
    near = np.hypot(*(xy - (rows["x"][0], rows["y"][0])).T) <= rows["radius"][0] * (1 + 1e-6)
    same = [days % 7 == day % 7 for day in (100, 101, 102)]
    close(rows["expected"], [sum((near & own).sum() * (abs(days[own] - 101) < 2).sum() / own.sum() for own in same)])


def test_a_hotspot_is_not_judged_by_another_and_may_have_passed():
    stream = np.random.RandomState(1)
    xy = np.vstack(
        [scatter(200, 1000, 100), *(stream.normal((x, 50), 3, (n, 2)) for x, n in [(200, 300), (500, 60), (800, 80)])]
    )
    days = np.r_[np.arange(200), stream.randint(150, 200, 300), np.arange(60) * 3 + 8, stream.randint(135, 150, 80)]
    result = run("hotspots", dated(xy, days), time_field="date", simulations=99, window=box(1000, 100))
    rows = result["hotspots"]
    courses = {round(one.Centroid().GetX() / 100): word for one, word in zip(rows["shape"], rows["course"])}
    assert [courses[k] for k in (2, 5, 8)] == ["growing", "steady", "fading"] and "has faded since" in result.said


def test_close_pairs_are_the_direct_counts():
    xy, days = events(12)
    i, j = np.triu_indices(312, 1)
    counts = np.zeros((3, 4))
    bands = np.searchsorted([2, 10], np.hypot(*(xy[i] - xy[j]).T)), np.searchsorted([0, 3, 10], abs(days[i] - days[j]))
    np.add.at(counts, bands, 1)
    result = run("spacetime", dated(xy, days), **BANDS)
    close(result["pairs"]["n"], counts[:2, :3].ravel())
    close(result["pairs"]["expected"], (np.outer(counts.sum(1), counts.sum(0)) / len(i))[:2, :3].ravel())
    assert result["summary"]["verdict"] == ["clustered"] and "times as many pairs as by chance" in result.said
    assert run("spacetime", dated(*events()), **BANDS)["summary"]["verdict"] == ["random"]


def test_a_weekly_rhythm_is_no_finding_with_weekdays():
    xy, days = events()
    days = np.where(xy[:, 0] < 50, days // 7 * 7, days)
    assert run("spacetime", dated(xy, days), time_field="date", distances=30, lags=0)["summary"]["p_value"] < 0.01
    fair = run("spacetime", dated(xy, days), time_field="date", distances=30, lags=0, weekdays=True)
    assert fair["summary"]["verdict"] == ["random"]


@pytest.mark.parametrize("place", ["network", "transects"])
def test_distances_on_a_bent_line_are_those_along_it(place):
    xy, days = events(12)
    along = 10 * xy[:, 0]
    bent = np.where(along[:, None] < 495, np.c_[along, 0 * along], np.c_[1000 - along, 0 * along + 10])
    bent[abs(along - 500) < 5] = np.c_[0 * along + 495, along - 495][abs(along - 500) < 5]
    road = {place: layer([line(UTM + [(0, 0), (495, 0), (495, 10), (0, 10)])])}
    source, straight = layer(bent + UTM, date=days_as_text(days)), table(distance=along, date=days_as_text(days))
    for analysis, options, name, field in [
        ("outbreaks", dict(LIMITS, max_distance=40), "outbreaks", "llr"),
        ("spacetime", BANDS, "pairs", "n"),
    ]:
        got = run(analysis, source, **road, **options)[name]
        close(got[field], run(analysis, straight, length=1000, **options)[name][field])
        assert name == "pairs" or 0 < got["shape"][0].Length() <= 80.01


@pytest.mark.parametrize("place", ["window", "network", "transects"])
def test_each_hotspot_has_its_course(place):
    stream = np.random.RandomState(1)
    xy = np.vstack(
        [scatter(600, 1000, 100), *(stream.normal((x, 50), 3, (n, 2)) for x, n in [(200, 80), (500, 60), (800, 45)])]
    )
    days = np.r_[
        stream.randint(200, size=600), stream.randint(120, 200, 80), np.arange(60) * 3 + 10, stream.randint(80, size=45)
    ]
    xy[:, 1] = xy[:, 1] if place == "window" else 0
    shape = box(1000, 100, UTM) if place == "window" else layer([line([UTM, UTM + (1000, 0)])])
    result = run(
        "hotspots", layer(xy + UTM, date=days_as_text(days)), time_field="date", simulations=99, **{place: shape}
    )
    rows = result["hotspots"]
    courses = {round((one.Centroid().GetX() - UTM[0]) / 100): word for one, word in zip(rows["shape"], rows["course"])}
    assert [courses[k] for k in (2, 5, 8)] == [
        "growing",
        "steady",
        "fading",
    ] and "is growing: it had" in result.said


def test_each_band_is_the_map_of_its_period():
    xy, days = events()
    kept = (days < 60) | (days > 90)
    options = dict(window=box(100, 100), bandwidth=15, resolution=5)
    bands, said = raster(dated(xy[kept], days[kept]), time_field="date", period="month", **options)
    assert [bands.GetRasterBand(k + 1).GetDescription() for k in range(7)] == [f"2020-{k:02}-01" for k in range(1, 8)]
    values, february = bands.ReadAsArray(), xy[(days >= 31) & (days < 60)]
    close(values[1], raster(table(x=february[:, 0], y=february[:, 1]), **options)[0].ReadAsArray(), 1e-5)
    assert (values[2] == 0).all() and "a band for each of 7 months" in said


def test_what_time_cannot_show_is_said():
    xy, days = events()
    assert "all events are in the day of 2020-01-01" in refusal("outbreaks", dated(xy, 0 * days), **LIMITS)
    assert "in rising order" in refusal("spacetime", dated(xy, days), 2, time_field="date", lags="7,3")
    assert "none is within --since" in refusal("outbreaks", dated(xy, days), since="2021", **LIMITS)
    assert "over the limit of 1000 bands" in refusal("intensity", dated(xy, days * 9), suffix=".tif", time_field="date")
