"""The statistics of scanlines, and maps of traces."""

import re
from pathlib import Path

import numpy as np
import pytest
from support import (
    JOINTS,
    STIPPLE,
    UTM,
    box,
    close,
    clusters,
    layer,
    line,
    project,
    raster,
    refusal,
    run,
    succeed,
    table,
)

X = np.sort(clusters(15, 8, 1, 100, 100)[:, 0])


def kuiper(u, weights):
    shares = np.cumsum(weights) / weights.sum()
    return (shares - u).max() + (u - np.r_[0, shares[:-1]]).max()


def test_spacing_and_kuipers_v_leave_gaps_out():
    weights = np.random.RandomState(1).lognormal(size=len(X))
    options = dict(length=100, exclude_range="30,45", weight_field="aperture")
    summary = run("transect", table(distance=X, aperture=weights), **options)["summary"]
    gaps = np.r_[np.diff(X[X < 30]), np.diff(X[X > 45])]
    close([summary["spacing"][0], summary["cv"][0]], [gaps.mean(), gaps.std(ddof=1) / gaps.mean()])
    kept = (X < 30) | (X > 45)
    close(summary["kuiper"], kuiper((X - 15 * (X > 45))[kept] / 85, weights[kept]))
    assert np.isnan(summary["p_kuiper"][0])
    options["exclude_range"] = "55,70"
    backward = run("transect", table(distance=100 - X, aperture=weights), **options)["summary"]
    for field in ("spacing", "cv", "kuiper"):
        close(backward[field], summary[field])


def test_kuipers_p_value_follows_its_known_distribution():
    x = np.random.RandomState(4).uniform(0, 100, (3, 200))
    events = table(hole=[*np.repeat(list("abc"), 200), "d"], distance=[*x.ravel(), 3])
    holes = dict(transects=table(hole=list("abcd"), metres=[100] * 4), id_field="hole", length_field="metres")
    summary = run("transect", events, bandwidth=20, simulations=3999, result="summary", **holes)["summary"]
    scaled = summary["kuiper"][:3, None] * (200**0.5 + 0.155 + 0.24 / 200**0.5) * np.arange(1, 30)
    assert summary["p_kuiper"][:3] == pytest.approx(
        2 * ((4 * scaled**2 - 1) * np.exp(-2 * scaled**2)).sum(1), abs=0.03
    )
    assert np.isnan([summary[field][3] for field in ("spacing", "cv", "kuiper", "p_kuiper")]).all()


def test_apertures_alone_can_reject():
    x = np.sort(np.random.RandomState(2).uniform(0, 100, 200))
    source = table(distance=x, aperture=np.where(abs(x - 50) < 15, 5, 1))
    plain, weighted = (
        run("transect", source, length=100, simulations=99, **more) for more in ({}, dict(weight_field="aperture"))
    )
    assert plain["summary"]["p_kuiper"][0] > 0.05
    assert weighted["summary"]["p_kuiper"][0] == 0.01


@pytest.mark.parametrize("bins", ["log", "linear"])
def test_the_correlation_count_sums_over_stretches(bins):
    rows = run(
        "transect",
        table(distance=X),
        length=100,
        exclude_range="20,25",
        result="correlation",
        bins=bins,
        simulations=99,
    )["correlation"]
    a, b = rows["r_from"], rows["r_to"]
    counts = expected = 0
    for x, length in ((X[X < 20], 20), (X[X > 25], 75)):
        d = abs(x[:, None] - x)[np.triu_indices(len(x), 1)]
        counts += ((d > a[:, None]) & (d <= b[:, None])).sum(1)
        low, high = np.minimum(a, length), np.minimum(b, length)
        expected += len(d) * (high - low) * (2 * length - low - high) / length**2
    close(rows["g"], counts / expected)
    close(b / a if bins == "log" else b - a, b[0] / a[0] if bins == "log" else b[0])
    assert (rows["g"] > rows["hi"])[rows["r"] < 2].any()


def test_rounded_events_have_a_count_of_one():
    x = np.round(np.random.RandomState(3).uniform(0, 1000, 4000))
    close(run("transect", table(distance=x), length=1000, result="correlation")["correlation"]["g"], 1, 0.04)


def test_intervals_have_no_spacing_or_pairs():
    options = dict(length=100, weight_field="count")
    source = table(distance=range(100), count=np.random.RandomState(1).poisson(3, 100))
    assert np.isnan(run("transect", source, **options)["summary"]["spacing"][0])
    assert "the rows are intervals" in refusal("transect", source, result="correlation", **options)


def drawing(*words):
    """The strokes and letters of a figure, without those of the map."""
    succeed(STIPPLE, *words, "--plot", "figure.svg", "--overwrite")
    return Path("figure.svg").read_text()


def test_a_sliver_does_not_set_the_height_of_the_profile():
    def height(*lengths):
        holes = table(hole=range(len(lengths)), metres=lengths)
        events = table(hole=[0] * len(X), distance=X)
        options = [
            "--transects",
            holes,
            "--id-field=hole",
            "--length-field=metres",
            "--bandwidth=4",
            "--simulations=99",
        ]
        profile = max(
            re.findall(r'stroke-width[=:]"?1\.3[^>]* d="([^"]*)"', drawing("transect", events, *options)), key=len
        )
        return np.ptp(np.array(re.findall(r"[\d.]+", profile), float)[1::2])

    assert height(100, 0.05) > 0.7 * height(100, 100)


def test_the_figure_shows_the_count_when_it_is_asked_for():
    words = ["transect", JOINTS, "--length=168", "--result"]
    assert (
        len(
            {
                drawing(*words, "summary"),
                drawing(*words, "correlation"),
                drawing(*words, "correlation", "--bins=linear"),
            }
        )
        == 3
    )


def trace_map(source, **options):
    dataset, said = raster(source, **options)
    return dataset.ReadAsArray().astype(float), dataset, said


@pytest.mark.parametrize(
    "kernel, across",
    [
        ("uniform", lambda s: 2 / np.pi * np.maximum(1 - s * s, 0) ** 0.5),
        ("epanechnikov", lambda s: 8 / (3 * np.pi) * np.maximum(1 - s * s, 0) ** 1.5),
        ("quartic", lambda s: 16 / (5 * np.pi) * np.maximum(1 - s * s, 0) ** 2.5),
        ("gaussian", lambda s: np.exp(-s * s / 2) / np.sqrt(2 * np.pi)),
    ],
)
def test_a_long_line_gives_the_kernels_cross_section(kernel, across):
    source = layer([line(UTM + [(-50, 50), (37, 50), (37.01, 50), (150, 50)])], aperture=[3])
    options = dict(window=box(100, 100, UTM), bandwidth=6, kernel=kernel, resolution=1, weight_field="aperture")
    cells, dataset, said = trace_map(source, **options)
    wanted = 3 * across((np.arange(0.5, 100) - 50) / 6) / 6
    assert abs(cells[:, 40:60] - wanted[:, None]).max() < 1e-3 * wanted.max()
    assert dataset.GetMetadataItem("UNIT") == "m per m2"
    assert "dropped 100 m of line outside the window" in said


def test_parallel_traces_give_a_flat_map_up_to_the_edge():
    traces = layer([line(UTM + [(x, -5), (x + 1, 105)]) for x in np.arange(-4.75, 105, 0.5)])
    cells, _, _ = trace_map(traces, window=box(100, 100, UTM), bandwidth=20, resolution=2, per="km")
    close(cells, 2e6, 0.02)


def test_the_map_of_traces_keeps_their_length_in_any_crs():
    starts, steps = np.random.RandomState(1).uniform(20, 80, (2, 300, 2))
    ends = np.c_[starts, starts + (steps - 50) / 3].reshape(-1, 2, 2) + UTM
    options = dict(window=layer([box(100, 100, UTM)]), edge="event", resolution=1, crs="EPSG:32632")
    cells, dataset, _ = trace_map(layer([line(pair) for pair in ends]), **options)
    close(cells.sum(), np.hypot(*(steps - 50).T).sum() / 3, 1e-4)
    assert 5 < float(dataset.GetMetadataItem("BANDWIDTH")) < 20
    close(trace_map(layer([line(project(pair, 32632, 4326)) for pair in ends[::-1]], 4326), **options)[0], cells, 1e-4)


def test_points_are_preferred_to_lines_and_bad_lines_are_said():
    file = layer([line([(0, 0), (9, 9)]), line([(0, 9), (9, 1)]), None], name="traces")
    said = raster(file)[1]
    assert "skipped 1 feature without a line" in said and "hull of the lines" in said and "point" not in said
    assert "auto or a length" in refusal("intensity", file, suffix=".tif", bandwidth="scott")
    assert "the lines span" in refusal("intensity", file, suffix=".tif", window=box(5, 5, (50, 50)))
    assert "analyses intensity and transect" in refusal("pcf", file)
    layer([(1, 1), (5, 2), (3, 7)], file=file, name="points")
    assert "3 points" in raster(file, bandwidth=3)[1]


def test_many_events_give_one_answer_with_or_without_the_criterion():
    stream = np.random.RandomState(4)
    distances = stream.normal(np.repeat(stream.uniform(0, 5000, 600), 100), 2) % 5000
    events = table(distance=[*distances, *distances[:50]])
    whole, brief = (run("transect", events, length=5000, **more) for more in ({}, dict(result="summary")))
    for field in ("t0", "bw_lo", "bw_hi", "verdict"):
        assert list(brief["summary"][field]) == list(whole["summary"][field])
    assert [line for line in whole.said.splitlines() if "spatial index" not in line] == brief.said.splitlines()
