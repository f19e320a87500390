"""The source keeps to the layout that docs/architecture.md describes."""

import json
import re

from support import ROOT, STIPPLE, succeed

LAYERS = """geometry/base geometry/index geometry/plane geometry/line geometry/network core/models core/estimators
core/inference core/io core/options core/inputs core/include core/analyses plugin""".split()
SOURCES = {
    str(file.relative_to(ROOT)): file.read_text()
    for top in ("geometry", "core", "plugin")
    for file in (ROOT / top).rglob("*")
    if file.suffix in (".h", ".cpp", ".py")
}


def level(path):
    return next(index for index, folder in enumerate(LAYERS) if path.startswith(folder + "/"))


def test_includes_point_one_way():
    for path, source in SOURCES.items():
        assert [name for name in re.findall(r'#include "(.*)"', source) if level(name) > level(path)] == [], path


def test_nothing_below_the_options_names_one():
    for path, source in SOURCES.items():
        if level(path) < LAYERS.index("core/options"):
            assert re.findall(r'^[^/\n]*"[^"\n]*--(?!formats)[a-z].*', source, re.M) == [], path


def test_one_file_calls_the_system():
    headers = r"#include <(unistd|fcntl|io|windows|dlfcn|pthread|signal|sys/\w+)\.h>|#include <csignal>"
    assert [path for path, source in SOURCES.items() if re.search(headers, source)] == ["core/io/system.cpp"]


def test_no_door_knows_an_analysis():
    names = [analysis["name"] for analysis in json.loads(succeed(STIPPLE, "--json-usage").stdout)["analyses"]]
    for path, source in SOURCES.items():
        if path.startswith("plugin"):
            assert [name for name in names if f'"{name}"' in source] == [], path
