"""A study is its parts, with one level for all their tests."""

import os
import shlex
import threading

import numpy as np
import pytest
from support import (
    CRIMES,
    JOINTS,
    NESTS,
    SANCTUARY,
    STIPPLE,
    STREETS,
    TOWN_CRASHES,
    TOWN_STREETS,
    Result,
    close,
    clusters,
    days_as_text,
    gdal,
    refusal,
    run,
    scatter,
    succeed,
    table,
)

SQUARE = dict(window="0,0,100,100", simulations=199)


def events(points, seed=1):
    stream, count = np.random.RandomState(seed), len(points)
    fields = dict(species=stream.choice(list("abc"), count), girth=stream.rand(count).round(3))
    return table(x=points[:, 0], y=points[:, 1], day=days_as_text(stream.randint(200, size=count)), **fields)


ALL = dict(time_field="day", type_field="species", mark_field="girth", **SQUARE)
LAYERS = dict(
    hotspots="hotspots",
    kfunction="kfunction",
    types="type_pairs",
    marks="marks",
    spacetime="time_pairs",
    outbreaks="outbreaks",
)


def assert_repeatable(result):
    """Each command gives what the study has of that part."""
    rows = result["summary"]
    for name, command, verdict in zip(rows["analysis"], rows["command"], rows["verdict"]):
        words = shlex.split(command)
        succeed(STIPPLE, *words[1:], "--overwrite")
        if name in LAYERS:
            alone = Result(words[3])
            assert alone["summary"]["verdict"][0] == verdict and command in result.said
            for field, values in alone[LAYERS[name].split("_")[-1]].items():
                if field != "shape":
                    np.testing.assert_array_equal(result[LAYERS[name]][field], values)


def test_every_part_is_what_its_command_gives():
    result = run("study", events(clusters(20, 10, 2, 100, 100)), "all.gpkg", **ALL)
    assert result["summary"]["analysis"] == ["intensity", *LAYERS]
    assert_repeatable(result)
    close(gdal.Open("all.gpkg").ReadAsArray(), gdal.Open("intensity.tif").ReadAsArray())
    kinds = set(zip(result["findings"]["analysis"], result["findings"]["kind"]))
    assert {("hotspots", "hotspot"), ("kfunction", "clustered"), ("types", "random"), ("study", "note")} <= kinds
    assert {kind for name, kind in kinds if name == "intensity"} == {"note"}


@pytest.mark.parametrize(
    "source, options",
    [
        (CRIMES, dict(network=STREETS)),
        (
            TOWN_CRASHES,
            dict(network=TOWN_STREETS, network_where="traffic > 0", exposure_field="traffic", name_field="name"),
        ),
        (JOINTS, dict(length=168)),
        (NESTS, dict(window=SANCTUARY, where="\"group\" = 'major'", type_field="season", cases="dry")),
    ],
    ids=["network", "roads", "transect", "cases"],
)
def test_other_places_and_cases(source, options):
    result = run("study", source, simulations=99, **options)
    assert ("risk" in result["summary"]["analysis"]) == ("cases" in options) != ("intensity" in result)
    assert_repeatable(result)


def test_a_test_that_passes_only_by_itself_is_a_lead():
    for seed in range(1, 60):
        result = run("study", events(scatter(60, 100, 100, seed), seed), **ALL)
        p, adjusted = result["summary"]["p_value"][1:], result["summary"]["p_verdict"][1:]
        order = np.argsort(p, kind="stable")
        close(adjusted[order], np.minimum(1, np.maximum.accumulate(p[order] * np.arange(6, 0, -1))))
        if p.min() <= 0.05 < adjusted.min():
            break
    assert "Take it as a lead" in result.said and "None of 6 tests" in result.said
    assert set(result["findings"]["kind"]) == {"random", "note"} and set(result["summary"]["verdict"][1:]) == {"random"}
    assert len(result["hotspots"]["n"]) == len(result["outbreaks"]["n"]) == 0
    assert_repeatable(result)


def test_the_input_is_read_once():
    content = open(events(scatter(80, 100, 100))).read()
    os.mkfifo("pipe")
    threading.Thread(target=lambda: open("pipe", "w").write(content), daemon=True).start()
    with open("pipe") as pipe:
        done = succeed(STIPPLE, "study", "-", "--time-field", "day", "--simulations", 99, stdin=pipe)
    assert done.stdout.startswith("analysis,kind") and "\noutbreaks," in done.stdout
    assert done.stderr.count("convex hull") == 1


def test_usable_columns_are_pointed_out():
    source = events(scatter(80, 100, 100))
    said = run("study", source, **SQUARE).said
    assert all(hint in said for hint in ("--time-field 'day' (", "--type-field 'species' (", "--mark-field 'girth' ("))
    assert "usable" not in run("study", source, **ALL).said


def test_each_part_says_what_it_leaves_aside():
    source, people = events(scatter(80, 100, 100)), table(x=[25, 75, 25, 75], y=[25, 25, 75, 75], n=[500] * 4)
    said = run("study", source, weight_field="girth", time_field="day", **SQUARE).said
    assert said.count("counts each row once") == 2
    said = run("study", source, cases="a", **ALL).said
    assert said.count("The cases are 'a'") == 3 and said.count("the cases and all the others together") == 4
    assert "a case of its own" in refusal("study", source, 2, cases="a", weight_field="girth", **ALL)
    result = run("study", source, population=people, population_field="n", **SQUARE)
    assert (
        result["summary"]["analysis"] == ["intensity", "risk", "hotspots"]
        and "cannot allow for a population" in result.said
    )


def test_lines_have_a_map_and_their_sets():
    assert run("study", STREETS, window="0,0,1300,1300")["summary"]["analysis"] == ["intensity", "orientation"]


def test_what_cannot_be_studied_names_its_remedy():
    source = events(scatter(80, 100, 100))
    assert "at least 119 are needed" in refusal("study", source, 2, **dict(ALL, simulations=99))
    assert "'when'" in refusal("study", source, time_field="when", **SQUARE)
    assert "is not for events on a network" in refusal("study", CRIMES, 2, network=STREETS, type_field="type")
    assert "--distance-field 'distance' and --length" in refusal("study", JOINTS)
