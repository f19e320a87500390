"""The examples in the manual run and print what it shows, and the source keeps to its layers."""

import json
import os
import re
import sys
from pathlib import Path

import pytest
from support import BUILD, ROOT, STIPPLE, run, succeed

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
# Blocks marked bash build or install, and are left to scripts/check-install.
RUNNERS = {"sh": ["bash", "-eo", "pipefail", "-c"], "python": [sys.executable, "-c"], "r": ["Rscript", "-e"]}
LAYERS = [
    "geometry/base",
    "geometry",
    "core/models",
    "core/estimators",
    "core/options",
    "core/io",
    "core/include",
    "core/analyses",
    "plugin",
]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if RUNNERS.keys() & dict(blocks(page))], ids=lambda p: p.name)
def test_examples(page, monkeypatch):
    os.symlink(ROOT / "sample_data", "sample_data")
    monkeypatch.setenv("PATH", f"{STIPPLE.parent}:{os.environ['PATH']}")
    printed = ""
    for language, code in blocks(page):
        if language in RUNNERS:
            done = succeed(*RUNNERS[language], code)
            printed = done.stdout + done.stderr
        elif language == "text":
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
    nests, joints = ROOT / "sample_data/gorilla_nests.geojson", ROOT / "sample_data/scanline_joints.csv"
    results = [
        run("transect", joints, length=168, simulations=19),
        run("transect", joints, length=168, result="events"),
        run("pcf", nests, variance="approximate"),
        run("kfunction", nests, trend="auto"),
        run("bandwidth", nests),
    ]
    documented = (ROOT / "docs/results.md").read_text()
    for field in {field for result in results for fields in result.values() for field in fields} - {"shape"}:
        assert f"`{field}`" in documented and len(field) <= 10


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

    assert completed("tr") == ["transect"] and completed("pcf", "in.gpkg", "--corr") == ["--correction"]
    assert completed("pcf", "in.gpkg", "--correction", "r") == ["ripley"] and completed("simulate", "th") == ["thomas"]


def test_includes_point_one_way_and_no_door_knows_an_analysis():
    def level(path):
        return next(index for index, folder in enumerate(LAYERS) if path.startswith(folder + "/"))

    names = [analysis["name"] for analysis in json.loads(succeed(STIPPLE, "--json-usage").stdout)["analyses"]]
    for file in [
        file
        for top in ("geometry", "core", "plugin")
        for file in (ROOT / top).rglob("*")
        if file.suffix in (".h", ".cpp", ".py")
    ]:
        path, source = str(file.relative_to(ROOT)), file.read_text()
        assert all(level(included) <= level(path) for included in re.findall(r'#include "(.*)"', source)), path
        assert not path.startswith("plugin") or not any(f'"{name}"' in source for name in names), path
