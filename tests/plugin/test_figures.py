"""The files of --plot, and their text."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import (
    ANTELOPE,
    BOREHOLE,
    CRIMES,
    HOLE,
    JOINTS,
    NESTS,
    PINES,
    STIPPLE,
    STREETS,
    box,
    flags,
    layer,
    scatter,
    succeed,
)


@pytest.mark.parametrize("suffix, start", [(".png", b"\x89PNG"), (".svg", b"<?xml"), (".pdf", b"%PDF")])
def test_every_analysis_draws_a_figure_and_a_page(suffix, start):
    plots = layer([box(5, 10), box(5, 10, (5, 0))], name_=["<b>&$x^2$", "%s%n"])
    more = {".png": [], ".svg": ["--report"], ".pdf": ["--hide-events", "--report"]}
    for index, words in enumerate(
        [
            ["transect", JOINTS, "--length", 168, "--simulations", 19],
            ["pcf", layer(scatter(200, 10, 10)), "--window", plots, "--by", "name_"],
            ["kfunction", NESTS],
            ["study", NESTS, "--simulations", 39],
            ["network", CRIMES, "--network", STREETS],
            ["bandwidth", NESTS],
            ["intensity", NESTS, "map.tif"],
            ["simulate", "poisson", "--count", 5, "--length", 9],
            ["fit", JOINTS, "--length", 168, "--simulations", 39],
            ["hotspots", NESTS, "--simulations", 19],
            ["risk", NESTS, "risk.tif", "--where", "season = 'dry'", "--other-where", "season = 'rainy'"],
            ["nearest", NESTS],
            ["marks", PINES, "--mark-field", "dbh"],
            ["types", NESTS, "--type-field", "season", "--simulations", 19],
            ["outbreaks", NESTS, "--time-field", "date", "--simulations", 19],
            ["spacetime", NESTS, "--time-field", "date", "--simulations", 19],
            ["abundance", ANTELOPE],
            ["orientation", BOREHOLE, *flags(HOLE)],
            ["orientation", STREETS],
            ["intensity", NESTS, "years.tif", "--time-field", "date", "--period", "year"],
        ]
    ):
        succeed(STIPPLE, *words, "--plot", f"{index}{suffix}", *more[suffix], *[f"{index}.html"] * bool(more[suffix]))
        assert not more[suffix] or "<h2>Methods</h2>" in Path(f"{index}.html").read_text()
        content = Path(f"{index}{suffix}").read_bytes()
        assert content.startswith(start)
        assert len(content) > 4000


def with_name(name, suffix):
    plots = layer([box(5, 10), box(5, 10, (5, 0))], name_=[name, "c"])
    words = ["pcf", layer(scatter(200, 10, 10)), "--window", plots, "--by", "name_", "--overwrite"]
    succeed(STIPPLE, *words, "--plot", f"out{suffix}")
    return Path(f"out{suffix}")


@pytest.mark.parametrize("name", ["<b>a</b> & b", "Ζώνη", "\u0645\u0642\u0637\u0639"])
def test_names_stay_text(name):
    elements = ElementTree.parse(with_name(name, ".svg")).iter("{http://www.w3.org/2000/svg}text")
    assert name in [element.text.strip("\u202b\u202c") for element in elements]
    assert name in succeed("pdftotext", with_name(name, ".pdf"), "-").stdout


def test_arabic_letters_are_joined_and_run_leftwards():
    def picture(letters):
        return with_name(f"a {letters}", ".png").read_bytes()

    joined, apart = "\ufee3\ufed8\ufec4\ufeca", "\ufee1\ufed5\ufec1\ufec9"
    rightwards = "\u202d{}\u202c".format
    assert picture("\u0645\u0642\u0637\u0639") == picture(rightwards(joined[::-1])) != picture(rightwards(joined))
    assert picture("\u0645\u0642\u0637\u0639") != picture(rightwards(apart[::-1]))
