"""The examples in the manual run and print what it shows."""

import json
import os
import re
import sys
from pathlib import Path

import pytest
from support import BUILD, CRIMES, JOINTS, NESTS, PINES, ROOT, STIPPLE, STREETS, gdal, run, succeed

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


def test_the_option_reference_is_current():
    succeed(sys.executable, ROOT / "plugin/cli/reference.py", STIPPLE, "markdown", "options.md")
    assert Path("options.md").read_text() == (ROOT / "docs/options.md").read_text(), "build the target 'reference'"


def test_every_field_is_documented_and_fits_a_shapefile():
    trees, plots = ROOT / "tests/released/trees.csv", ROOT / "tests/released/plots.csv"
    results = [
        run("transect", JOINTS, length=168, simulations=19, weight_field="distance"),
        run("transect", JOINTS, length=168, result="events,correlation"),
        run("pcf", trees, variance="cluster"),
        run("pcf", NESTS, variance="approximate", simulations=19),
        run("pcf", trees, window=plots, by="plot"),
        run("kfunction", trees, where="kind = 1", other_where="kind = 2"),
        run("kfunction", NESTS, trend="auto"),
        run("bandwidth", NESTS),
        run("intensity", trees, at="POINT(50 50)"),
        run("network", CRIMES, network=STREETS, simulations=19, where="type = 'theft'", other_where="type = 'damage'"),
        run("network", CRIMES, network=STREETS, result="lines,events,nodes"),
        run("fit", JOINTS, length=168),
        run("hotspots", trees, where="kind = 1", other_where="kind = 2", weight_field="size"),
        run("risk", trees, where="kind = 1", other_where="kind = 2", at="POINT(50 50)"),
        run(
            "nearest", trees, where="kind = 1", other_where="kind = 2", simulations=19, result="nearest,summary,points"
        ),
        run("marks", PINES, mark_field="dbh", simulations=19),
        run("simulate", "poisson", count=3, length=9),
        run("simulate", "poisson", count=3, window=plots),
    ]
    usage = json.loads(succeed(STIPPLE, "--json-usage").stdout)["analyses"]
    assert {layer for result in results for layer in result} == {
        item["name"] for one in usage for item in one["layers"]
    }
    copied = {"shape", "wkt", "id"}
    documented = (ROOT / "docs/results.md").read_text()
    for field in {field for result in results for fields in result.values() for field in fields} - copied:
        assert f"`{field}`" in documented
        assert len(field) <= 10
    # In a format without marks, this list tells a result's last field from one that the user has added.
    source = re.sub(r'"\s+"', "", (ROOT / "core/io/write/result_fields.cpp").read_text())
    known = dict(re.findall(r'{"(\w+)",\s+"([\w ]+)"}', source))
    for name, fields in (item for result in results for item in result.items()):
        assert set(fields) - copied <= set(known[name].split()), name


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
