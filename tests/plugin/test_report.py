"""The page of --report, as text and in headless Chromium."""

import base64
import html
import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from browser import Browser
from support import (
    BUILD,
    CRIMES,
    JOINTS,
    NESTS,
    SANCTUARY,
    STIPPLE,
    STREETS,
    box,
    call,
    clusters,
    days_as_text,
    flags,
    gdal,
    layer,
    refusal,
    run,
    scatter,
    succeed,
    table,
)

HAS_LEAFLET = "STIPPLE_LEAFLET_DIR-NOTFOUND" not in (BUILD / "CMakeCache.txt").read_text()


@pytest.fixture(scope="module")
def browser():
    if not shutil.which("chromium") or not HAS_LEAFLET:
        pytest.skip("this system has no Chromium or no Leaflet")
    with Browser() as one:
        yield one


def page(analysis, source, **options):
    result = run(analysis, source, report="page.html", overwrite=True, **options)
    return result, Path("page.html").read_text()


def assert_quiet(browser):
    assert browser.faults == []
    assert [url for url in browser.requests if not url.startswith("data:")] == [Path("page.html").resolve().as_uri()]


@pytest.mark.parametrize(
    "source, options, shape, told",
    [
        (NESTS, dict(window=SANCTUARY), "path.leaflet-interactive", ".leaflet-popup-content"),
        (CRIMES, dict(network=STREETS), "path.leaflet-interactive", ".leaflet-popup-content"),
        (NESTS, dict(window=SANCTUARY), ".rank", ".leaflet-popup-content"),
        (JOINTS, dict(length=168), ".span", ".told"),
    ],
    ids=["window", "network", "label", "transect"],
)
@pytest.mark.parametrize("width", [1100, 360])
def test_a_hotspot_tells_its_numbers_when_clicked(browser, source, options, shape, told, width):
    result, _ = page("hotspots", source, simulations=199, **options)
    browser.open("page.html", width)
    browser.click(shape)
    assert re.match(f"Rank: 1[A-Z].*vents: {result['hotspots']['n'][0]:.0f}Times", browser.texts(told)[0])
    assert browser.texts("tr.chosen td")[0] == "1"
    assert browser.value("document.documentElement.scrollWidth") <= width
    assert_quiet(browser)


def test_the_table_sorts_and_works_by_keyboard(browser):
    counts = page("study", layer(clusters(12, 30, 1, 100, 100)), window=box(100, 100), simulations=99)[0]["hotspots"][
        "n"
    ]
    assert len(counts) > 5 and list(counts) != sorted(counts)
    browser.open("page.html")
    for sign, order in ((1, "ascending"), (-1, "descending")):
        browser.click("th:nth-child(2) button")
        assert [int(text) for text in browser.texts("td:nth-child(2)")] == sorted(counts)[::sign]
        assert browser.texts(f"th[aria-sort={order}]") == ["Events"]
    while browser.value("document.activeElement.parentElement.tagName") == "TH":
        browser.press("Tab")
    browser.press("Enter")
    assert f"Events: {counts.max():.0f}" in browser.texts(".leaflet-popup-content")[0]
    assert_quiet(browser)

    browser.save("page.pdf")
    printed = " ".join(succeed("pdftotext", "-layout", "page.pdf", "-").stdout.split())
    assert "Verdict: clustered" in printed and f"{len(counts)} {counts[-1]:.0f} " in printed and "Holm, S." in printed


def test_what_users_wrote_stays_text(browser):
    label = "</script><img src=x onerror=document.title=6*7>&amp;"
    points = np.r_[scatter(150, 100, 100), scatter(60, 10, 10)]
    source = layer(points, file="<b>plot.gpkg", kind=["oak"] * 150 + [label] * 60)
    page("study", source, window=box(100, 100), type_field="kind", simulations=99)
    browser.open("page.html")
    assert browser.value("document.title") == "<b>plot: Study of events" == browser.texts("h1")[0]
    assert label in browser.texts("td") and any(label in text for text in browser.texts("#findings p"))
    assert_quiet(browser)


def test_the_page_has_all_that_was_said_in_its_order():
    result, text = page("hotspots", NESTS, simulations=19, seed=7, result="findings")
    assert re.findall(r'<section id="(\w+)"', text) == ["findings", "places", "figures", "remarks", "methods"]
    for statement in result["findings"]["text"]:
        assert html.escape(statement, False) in text
    assert "simulations: 19; level: 0.05; seed: 7" in text and f"GDAL {gdal.__version__}" in text
    assert text.count("<tr data-rank") > 0


def test_hidden_events_leave_no_trace():
    """Moving a lone event within its square changes no picture of the outbreaks, and no position is written."""
    points, days = np.r_[scatter(150, 1000, 1000), 500 + scatter(12, 8, 8)] + 70_000, [*range(150), *[40] * 12]
    options = dict(time_field="day", simulations=99, max_distance=100, max_duration=5, window="70000,70000,71000,71000")
    pictures = {}
    for hidden in (True, False):
        for shift in (0, 4):
            moved = points + np.outer(np.arange(162) == 0, (shift, 0))
            result, text = page(
                "outbreaks",
                table(x=moved[:, 0], y=moved[:, 1], day=days_as_text(days)),
                **options,
                **dict(hide_events=True) if hidden else {},
            )
            pictures[hidden, shift] = re.findall(r"png;base64,([^\"]+)", text)
            assert (f">{result['outbreaks']['x'][0]:.0f}"[:5] in text, "place at (705" in text) == (not hidden,) * 2
            assert ("What this page still reveals" in text) == hidden
    assert pictures[True, 0] == pictures[True, 4] and pictures[False, 0] != pictures[False, 4]

    text = page(
        "outbreaks", table(x=points[:, 0], y=points[:, 1], day=days_as_text(days)), hide_events=True, **options
    )[1]
    for data in re.findall(r'data-map="([^"]*)"', text):
        assert [len(path) for shape in json.loads(html.unescape(data))["shapes"] for path in shape["paths"]] == [5]


def test_a_hidden_map_shows_no_lone_event():
    def pictures(shift):
        points = np.r_[500 + scatter(200, 100, 100), [(200 + shift, 200)]]
        words = ["--window", "0,0,1000,1000", "--bandwidth", 30, "--where", "x <> 123.456", "--overwrite"]
        succeed(
            STIPPLE,
            "intensity",
            table(x=points[:, 0], y=points[:, 1]),
            "map.tif",
            *words,
            "--report",
            "page.html",
            "--hide-events",
        )
        assert "123.456" not in Path("page.html").read_text()
        return re.findall(r"png;base64,([^\"]+)", Path("page.html").read_text())

    assert pictures(0) == pictures(100) != []


def test_hidden_events_are_not_named_in_warnings():
    source = table(x=[*range(50), 987_654], y=[*(k * k % 47 for k in range(50)), 3])
    assert "987654" in page("kfunction", source)[1]
    text = page("kfunction", source, hide_events=True)[1]
    assert "987654" not in text and "withholds 1 message" in text


def test_a_million_events_fit_in_five_megabytes():
    succeed(STIPPLE, "simulate", "poisson", "many.csv", "--count", 10**6, "--window", "0,0,1000,1000")
    succeed(
        STIPPLE,
        "intensity",
        "many.csv",
        "map.tif",
        *flags(dict(bandwidth=1, window="bbox", size="9,9", report="page.html")),
    )
    pictures = re.findall(r"png;base64,([^\"]+)", Path("page.html").read_text())
    assert Path("page.html").stat().st_size < 5e6 and all(
        base64.b64decode(one).startswith(b"\x89PNG") for one in pictures
    )


def test_a_report_is_guarded_like_any_output():
    assert "must end in .html" in refusal("pcf", NESTS, 2, report="page.pdf")
    assert "needs --report" in refusal("pcf", NESTS, 2, hide_events=True)
    Path("page.html").write_text("mine")
    assert "--overwrite" in call(STIPPLE, "pcf", NESTS, "--report", "page.html").stderr
    assert Path("page.html").read_text() == "mine"
