"""A question is asked in the same way in every place, and its answer is data as well as words."""

import json

import numpy as np
import pytest
from support import (
    CRIMES,
    JOINTS,
    NESTS,
    SANCTUARY,
    SCANLINE,
    STIPPLE,
    STREETS,
    Result,
    call,
    close,
    refusal,
    run,
    scatter,
    succeed,
    table,
    text,
)

PLACES = {"network": (CRIMES, dict(network=STREETS)), "transect": (JOINTS, dict(transects=SCANLINE))}


def same(got, wanted, without=()):
    assert list(got) == list(wanted)
    for field in set(wanted) - {"shape", *without}:
        np.testing.assert_equal(got[field], wanted[field], field)


@pytest.mark.parametrize("whole", PLACES)
def test_each_question_gives_the_layers_of_the_whole_analysis(whole):
    events, place = PLACES[whole]
    plain, tested = run(whole, events, **place), run(whole, events, simulations=99, **place)

    intensity = run("intensity", events, **place)
    assert set(intensity) == {"intensity", "criterion", "summary"}
    same(intensity["intensity"], plain["intensity"])
    assert "analysis hotspots" in intensity.said and "--simulations" not in intensity.said

    hotspots = run("hotspots", events, simulations=99, **place)
    assert list(hotspots) == ["hotspots", "summary"] and len(hotspots["hotspots"]["z"])
    same(hotspots["hotspots"], tested["hotspots"])
    assert hotspots["summary"]["p_verdict"] == tested["summary"]["p_value"]

    k = run("kfunction", events, simulations=99, **place)
    assert list(k) == ["kfunction", "summary"]
    close(k["kfunction"]["k"], tested["kfunction"]["k"])
    assert np.isfinite(k["kfunction"]["hi"]).all() and k["summary"]["p_verdict"] == k["summary"]["p_k"] == 0.01
    assert np.isnan(k["summary"]["bandwidth"]) and "otspot" not in k.said


@pytest.mark.parametrize("question", ["intensity", "hotspots", "kfunction"])
@pytest.mark.parametrize("whole", PLACES)
def test_a_question_on_lines_draws_and_its_stored_string_repeats_it(question, whole):
    events, place = PLACES[whole]
    first = run(question, events, plot="figure.svg", **place)
    assert first.metadata["STIPPLE_CONNECTION"].startswith(f"STIPPLE:{question} ")
    same(Result(first.metadata["STIPPLE_CONNECTION"])[question], first[question])
    if question == "hotspots":
        assert "from 999 simulations" in first.said


def test_the_defaults_that_a_form_passes_for_other_places_do_no_harm():
    of_window = dict(correction="ohser", lambda2="unbiased", start="0m", alpha="0.050000000000000003", seed=1)
    assert "k" in run("kfunction", CRIMES, network=STREETS, **of_window)["kfunction"]
    assert "l" in run("kfunction", NESTS, junctions="vertices", **of_window)["kfunction"]
    assert "--start is for events on lines" in refusal("kfunction", NESTS, 2, start=5)


@pytest.mark.parametrize("question", ["hotspots", "kfunction"])
def test_one_event_on_a_network_is_too_few_to_test(question):
    assert "only one event" in refusal(question, "POINT(5 0)", network="LINESTRING(0 0,10 0)")


def test_a_row_for_each_event_has_the_inputs_order_and_fields():
    x, y = scatter(40, 100, 100).T
    x[3] = 500
    source = table(tag=[f"t{i}" for i in range(40)], x=x, y=y, distance=x, source_id=range(100, 140))
    kept = np.arange(40) != 3
    rows = run("nearest", source, window="0,0,100,100", result="points")["points"]
    gaps = np.hypot(x[kept] - x[kept, None], y[kept] - y[kept, None]) + np.diag(np.full(39, np.inf))
    close(rows["distance"], gaps.min(1))
    assert list(rows["source_id"]) == list(np.flatnonzero(kept) + 1)
    assert rows["tag"] == [f"t{i}" for i in np.flatnonzero(kept)]
    assert list(rows["source_id1"]) == list(rows["source_id"] + 99)

    for analysis, place in [("transect", dict(length=100)), ("network", dict(network="LINESTRING(0 0,100 0)"))]:
        rows = run(analysis, source, result="events", **place)["events"]
        assert rows["tag"] == [f"t{i}" for i in range(40)] and list(rows["source_id"]) == list(range(1, 41))
        close(rows["distance1"], x)


def test_a_copied_number_that_reads_in_two_ways_stops_nothing():
    source = text("distance\tprice\n1\t7\n2\t1,250\n5\t\n", ".tsv")
    result = run("transect", source, length=9, bandwidth=2, result="events")
    assert result["events"]["price"] == ["7", "1,250", None] and "written as text" in result.said


def test_the_findings_are_the_words_that_are_printed():
    result = run("pcf", NESTS, simulations=39, result="summary,findings")
    rows = result["findings"]
    printed = result.said.splitlines()
    assert sorted(line[0].lower() + line[1:] for line in rows["text"]) == sorted(p[0].lower() + p[1:] for p in printed)
    assert set(rows["analysis"]) == {"pcf"}
    assert rows["kind"][0] == "clustered" and rows["p_value"][0] == result["summary"]["p_verdict"][0] == 0.025
    assert rows["kind"][1] == "clustered" and rows["r_from"][1] == 0
    assert rows["text"][1].startswith(f"Within {round(rows['r_to'][1], -1):.0f} m")
    assert all(kind == "note" for kind, line in zip(rows["kind"], rows["text"]) if line.startswith("Warning"))


@pytest.mark.parametrize(
    "analysis, source, options",
    [
        ("intensity", NESTS, dict(window=SANCTUARY)),
        ("bandwidth", NESTS, dict(window=SANCTUARY)),
        ("nearest", NESTS, dict(window=SANCTUARY)),
        ("fit", JOINTS, dict(length=168, simulations=0)),
        ("hotspots", NESTS, dict(window=SANCTUARY, simulations=19)),
    ],
)
def test_the_verdict_is_the_first_finding(analysis, source, options):
    rows = run(analysis, source, result="findings", **options)["findings"]
    assert rows["kind"][0] == "clustered" and rows["text"][0].startswith("Verdict") and rows["p_value"][0] <= 0.05
    assert ("hotspot" in rows["kind"]) == (analysis == "hotspots")


def test_the_json_log_has_each_statement_with_its_type():
    lines = succeed(STIPPLE, "intensity", NESTS, "map.tif", "--json-log").stderr.splitlines()
    entries = [json.loads(line) for line in lines]
    assert {entry["type"] for entry in entries} == {"progress", "notice", "warning", "finding"}
    verdict, _, reach, *_ = (entry for entry in entries if entry["type"] == "finding")
    assert verdict["kind"] == reach["kind"] == "clustered" and verdict["p_value"] < 0.001 and reach["r_to"] > 0
    failed = call(STIPPLE, "intensity", "absent.csv", "other.tif", "--json-log")
    assert json.loads(failed.stderr)["type"] == "error" and failed.returncode == 1
