"""The examples in the manual run and print what it shows."""

import json
import os
import re
import sys
from pathlib import Path

import pytest
from support import (
    ANTELOPE,
    BOREHOLE,
    BUILD,
    CRIMES,
    HOLE,
    JOINTS,
    NESTS,
    PINES,
    ROOT,
    STIPPLE,
    STREETS,
    TOWN_CRASHES,
    TOWN_STREETS,
    gdal,
    run,
    succeed,
    table,
)

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# Blocks marked bash build or install, and are left to scripts/check-install.
RUNNERS = {"sh": ["bash", "-eo", "pipefail", "-c"], "python": [sys.executable, "-c"], "r": ["Rscript", "-e"]}


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S)


def can_run(language, code):
    """R must use the same GDAL as the build, which in a conda environment Debian's does not."""
    if language == "r":
        return not Path(sys.prefix, "conda-meta").exists() or Path(sys.prefix, "lib/R/library/sf").exists()
    return int(gdal.VersionInfo()) >= 3_130_000 or not re.search(r"\bgdal (stipple|pipeline)|gdal\.alg", code)


@pytest.mark.parametrize("page", [page for page in PAGES if RUNNERS.keys() & dict(blocks(page))], ids=lambda p: p.name)
def test_examples(page, monkeypatch):
    os.symlink(ROOT / "sample_data", "sample_data")
    monkeypatch.setenv("PATH", f"{STIPPLE.parent}:{os.environ['PATH']}")
    printed = ""
    for language, code in blocks(page):
        if language in RUNNERS and not can_run(language, code):
            printed = None
        elif language in RUNNERS:
            done = succeed(*RUNNERS[language], code)
            printed = done.stdout + done.stderr
        elif language == "text" and printed is not None:
            assert not set(code.splitlines()) - set(printed.splitlines()), printed
        elif language in ("cpp", "cmake"):
            assert any(code in file.read_text() for file in ROOT.glob("tests/install/*"))


def test_links_lead_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text()):
            assert (page.parent / file).exists(), (page, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", (page.parent / file).read_text(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", ["options", "layers"])
def test_the_reference_is_current(page):
    succeed(sys.executable, ROOT / "plugin/cli/reference.py", STIPPLE, page, "page.md")
    assert Path("page.md").read_text() == (ROOT / f"docs/{page}.md").read_text(), "build the target 'reference'"


def test_every_declared_field_is_written_and_fits_a_shapefile():
    trees, plots = ROOT / "tests/released/trees.csv", ROOT / "tests/released/plots.csv"
    two_kinds = dict(where="kind = 1", other_where="kind = 2")
    two_crimes = dict(where="type = 'theft'", other_where="type = 'damage'", weight_field="x")
    roads = dict(name_field="name", exposure_field="traffic", simulations=19)
    cells = table(x=range(40), y=[k * k % 17 for k in range(40)], kind="aabbb" * 8, image="pqrs" * 10, state="xy" * 20)
    dates = table(day=[f"2020-03-{1 + k % 9:02}" for k in range(30)])
    days = [f"2020-03-{1 + k // 3:02}" for k in range(60)]
    timed, roadside = table(distance=range(60), day=days), table(x=range(60), y=[0] * 60, day=days)
    runs = [
        ("transect", JOINTS, dict(length=168, simulations=19, weight_field="distance")),
        ("transect", JOINTS, dict(length=168, result="events,correlation,findings")),
        ("transect", dates, dict(distance_field="day", start="2020-01-01", end="2020-12-31", simulations=19)),
        ("pcf", trees, dict(variance="cluster")),
        ("pcf", NESTS, dict(variance="approximate", simulations=19)),
        *((name, trees, dict(window=plots, by="plot", trend="auto", simulations=19)) for name in ("pcf", "kfunction")),
        *((name, trees, two_kinds) for name in ("pcf", "kfunction")),
        ("bandwidth", NESTS, {}),
        ("study", trees, dict(simulations=39)),
        ("intensity", trees, dict(at="POINT(50 50)")),
        ("network", CRIMES, dict(network=STREETS, simulations=19, **two_crimes)),
        ("network", CRIMES, dict(network=STREETS, result="intensity,lines,events,nodes", at="POINT(50 50)")),
        (
            "network",
            TOWN_CRASHES,
            dict(network=TOWN_STREETS, result="junctions,links,hotspots,summary,events", **roads),
        ),
        ("transect", TOWN_CRASHES, dict(transects=TOWN_STREETS, exposure_field="traffic")),
        ("fit", JOINTS, dict(length=168)),
        ("hotspots", trees, dict(weight_field="size", **two_kinds)),
        ("risk", trees, dict(at=plots, weight_field="size", result="risk,hotspots,summary", **two_kinds)),
        ("intensity", trees, dict(at=plots)),
        ("nearest", trees, dict(simulations=19, result="nearest,summary,points", **two_kinds)),
        ("marks", PINES, dict(mark_field="dbh", simulations=19)),
        ("types", cells, dict(type_field="kind", by="image", group_field="state", simulations=19)),
        ("fit", trees, dict(covariates=table(x=[50], y=[50]), **two_kinds)),
        ("outbreaks", timed, dict(length=60, time_field="day", result="outbreaks,summary,events")),
        ("outbreaks", NESTS, dict(time_field="date", simulations=19)),
        ("spacetime", NESTS, dict(time_field="date", simulations=19)),
        ("hotspots", NESTS, dict(time_field="date", simulations=19)),
        ("transect", timed, dict(length=60, time_field="day", simulations=19)),
        ("network", roadside, dict(network="LINESTRING(0 0,60 0)", time_field="day", simulations=19)),
        ("abundance", ANTELOPE, dict(result="summary,detection,events")),
        ("orientation", BOREHOLE, HOLE),
        ("simulate", "poisson", dict(count=3, length=9)),
        ("simulate", "poisson", dict(count=3, network=STREETS)),
    ]
    written = {
        (name if layer != "findings" else "", layer, field)
        for name, source, options in runs
        for layer, fields in run(name, source, **options).items()
        for field in fields
    }
    declared = {
        (one["name"] if layer["name"] != "findings" else "", layer["name"], field)
        for one in json.loads(succeed(STIPPLE, "--json-usage").stdout)["analyses"]
        for layer in (one["places"][-1] if one["places"] else one)["layers"]
        for group in layer["fields"]
        for field in group["names"]
    }
    assert declared - written == set()
    assert [field for _, _, field in declared if len(field) > 10] == []


def test_bash_completes_analyses_options_and_choices():
    def completed(*words):
        script = f'source {BUILD}/stipple.bash; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))\n'
        return succeed(
            "bash",
            "-c",
            script + '_stipple stipple "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}"',
            "-",
            "stipple",
            *words,
        ).stdout.split()

    assert completed("tr") == ["transect"]
    assert completed("pcf", "in.gpkg", "--corr") == ["--correction"]
    assert completed("pcf", "in.gpkg", "--correction", "r") == ["ripley"]
    assert completed("simulate", "th") == ["thomas"]
