"""Joints weighed by their angle to the line, their sets, and scanlines across a map of traces."""

import numpy as np
import pytest
from support import UTM, box, close, layer, line, project, refusal, run, table

STREAM = np.random.RandomState(2)
DEPTHS = np.sort(STREAM.uniform(0, 50, 80)).round(2)
DIPS = (np.tile([20, 75], 40) + STREAM.uniform(-6, 6, 80)).round()
AZIMUTHS = (np.tile([200, 110], 40) + STREAM.uniform(-6, 6, 80)).round()
PLANES = dict(dip_field="dip", azimuth_field="azimuth")
HOLE = dict(length=50, heading="30,60")


def pole(dip, azimuth):
    dip, azimuth = np.radians(dip), np.radians(azimuth)
    return np.array([np.sin(dip) * np.sin(azimuth), np.sin(dip) * np.cos(azimuth), np.cos(dip)])


def terzaghi(heading):
    return 1 / np.maximum(abs(heading @ pole(DIPS, AZIMUTHS)), np.sin(np.radians(15)))


WEIGHTS = terzaghi(pole(30, 210))


def log(**columns):
    return table(**{"distance": DEPTHS, "dip": DIPS, "azimuth": AZIMUTHS, **columns})


def weights(source, **options):
    return run("transect", source, terzaghi=True, result="events", **options)["events"]["weight"]


def test_the_heading_is_given_or_comes_from_the_line():
    result = run("transect", log(), terzaghi=True, result="events,summary", **PLANES, **HOLE)
    close(result["events"]["weight"], WEIGHTS)
    close(result["summary"]["mean"], WEIGHTS.sum() / 50)
    assert f"{(WEIGHTS > 3.8637).sum()} crossings at under 15 degrees, of 80" in result.said
    assert "vertical ones that strike 30 and those that dip 60 towards 30" in result.said

    x, y, z = np.r_[UTM, 0] - 50 * pole(30, 210)
    close(weights(log(), transects=layer([f"LINESTRING Z({UTM[0]} {UTM[1]} 0,{x} {y} {z})"]), **PLANES), WEIGHTS, 1e-8)
    close(weights(log(), transects="LINESTRING Z(0 0 0,0 0 -50)", **PLANES), terzaghi(pole(0, 0)))
    bent = np.where(DEPTHS < 20, terzaghi(pole(90, 90)), terzaghi(pole(90, 0)))
    close(weights(log(), transects="LINESTRING(0 0,20 0,20 30)", **PLANES), bent)
    collars = dict(
        transects=table(hole="ab", m=[50, 50], az=["N30E", ""], down=[60, 90]), id_field="hole", length_field="m"
    )
    both = weights(log(hole="a" * 40 + "b" * 40), heading="az,down", **collars, **PLANES)
    close(both, np.r_[WEIGHTS[:40], terzaghi(pole(0, 0))[40:]])


def test_strikes_and_quadrants():
    options = dict(dip_field="dip", strike_field="azimuth", **HOLE)
    close(weights(log(azimuth=AZIMUTHS - 90), **options), WEIGHTS)
    assert "by the right-hand rule, so that a strike of 0 dips east" in run("orientation", log(), **options).said
    quadrants = [f"S{abs(one - 180):g}{'W' if one > 180 else 'E'}" for one in AZIMUTHS]
    close(weights(log(azimuth=quadrants), **PLANES, **HOLE), WEIGHTS)
    strikes = [f"N{270 - one:g}W" if one > 180 else f"N{one - 90:g}E" for one in AZIMUTHS]
    sided = [f"{dip:g}{'SW' if one > 180 else 'SE'}" for dip, one in zip(DIPS, AZIMUTHS)]
    close(weights(log(azimuth=strikes, dip=sided), **options), WEIGHTS)
    assert "does not say which way" in refusal("orientation", log(azimuth=strikes), **options)


@pytest.mark.parametrize(
    "columns, options, status, words",
    [
        (dict(dip=AZIMUTHS, azimuth=DIPS), {}, 1, "not swapped"),
        (dict(azimuth=[-999, *AZIMUTHS[1:]]), {}, 1, "cannot be an azimuth"),
        (dict(dip=["steep", *DIPS[1:]]), {}, 1, "is not an angle"),
        (dict(dip=["20N", *DIPS[1:]]), {}, 1, "does not go with"),
        ({}, dict(heading="30"), 2, "an azimuth from 0 to 360 and a plunge"),
        ({}, dict(heading=None), 2, "--heading AZIMUTH,PLUNGE"),
        ({}, dict(azimuth_field=None), 2, "needs the direction of the dip"),
    ],
)
def test_bad_angles_are_refused(columns, options, status, words):
    options = {key: value for key, value in {**PLANES, **HOLE, **options}.items() if value}
    assert words in refusal("orientation", log(**columns), status, **options)


def test_sets_equal_their_sums_and_one_can_be_studied():
    result = run("orientation", log(), "sets.gpkg", **PLANES, **HOLE)
    sets = result["sets"]
    assert list(result["events"]["set"]) == [2, 1] * 40 and list(sets["n"]) == [40, 40]
    for row, own in enumerate([slice(1, None, 2), slice(0, None, 2)]):
        poles = pole(DIPS[own], AZIMUTHS[own])
        mean = np.linalg.eigh(poles * WEIGHTS[own] @ poles.T)[1][:, -1]
        close(abs(pole(sets["dip"][row], sets["azimuth"][row]) @ mean), 1, 1e-12)
        close(sets["spacing"][row], 50 / WEIGHTS[own].sum())
        angles = np.degrees(np.arccos(abs(mean @ poles)))
        close(sets["spread"][row], np.average(angles**2, weights=WEIGHTS[own]) ** 0.5)
    close(sets["strike"], sets["azimuth"] - 90)
    assert run("transect", "sets.gpkg", where="set = 2", length=50)["summary"]["n"] == 40
    assert f"Set 1 dips {sets['dip'][0]:.0f}° towards {sets['azimuth'][0]:.0f}°" in result.said
    assert result.said.count("100% of its weight is within 15° of the line") == 1

    assert list(run("orientation", log(), sets=1, **PLANES, **HOLE)["events"]["set"]) == [0, 1] * 40
    assert "only 2 peaks" in run("orientation", log(), sets=4, **PLANES, **HOLE).said
    blank = run("orientation", log(dip=["", *DIPS[1:]]), **PLANES, **HOLE)
    assert blank["events"]["status"][0] == "no orientation" and "left out 1 with a blank dip" in blank.said


def test_one_hole_makes_up_for_what_another_misses():
    holes = dict(transects=table(hole="vh", m=[50, 50], az=[0, 0], down=[90, 0]), id_field="hole", length_field="m")
    planes = table(
        hole="v" * 50 + "h" * 25, distance=[*range(50), *range(25)], dip=[0] * 50 + [90] * 25, azimuth=[0] * 75
    )
    result = run("orientation", planes, heading="az,down", **holes, **PLANES)
    close(result["sets"]["spacing"], [1, 2])
    assert "no weight is capped" in result.said
    assert (
        "leaves 1 line with no row"
        in run("orientation", planes, where="dip = 0", heading="az,down", **holes, **PLANES).said
    )
    assert "taken to rise" in run("orientation", log(), length=50, heading="30,-60", **PLANES).said


def test_close_sets_and_arcs_are_pointed_out():
    def said(dips):
        planes = table(
            distance=np.linspace(0, 50, 400), dip=dips.round(), azimuth=np.random.RandomState(1).normal(90, 3, 400)
        )
        return run("orientation", planes, length=50, heading="270,50", **PLANES).said

    assert "try --sets 2" in said(np.random.RandomState(2).normal([30, 50] * 200, 3))
    assert "along an arc" in said(np.linspace(5, 85, 400))


def test_many_crossings_of_a_few_traces_are_no_set():
    turns = np.radians([3, 50, 52, 100, 140, 170])
    traces = layer([line(UTM + 50 + np.outer((-80, 80), (np.cos(one), np.sin(one)))) for one in turns])
    assert "No set stands clear" in run("orientation", traces, window=layer([box(100, 100, UTM)]), scanlines=1).said


def grid_of_traces(code=32632):
    """Traces every 2 m that run north, and every 5 m that run east, all longer than the window."""
    ends = [[(x, -5), (x, 105)] for x in np.arange(1, 100, 2)] + [[(-5, y), (105, y)] for y in np.arange(2, 100, 5)]
    return layer([line(project(UTM + pair, 32632, code)) for pair in ends], code), layer([box(100, 100, UTM)])


@pytest.mark.parametrize("code", [32632, 4326])
def test_traces_have_their_own_direction(code):
    traces, window = grid_of_traces(code)
    result = run("orientation", traces, window=window)
    close(result["sets"]["spacing"], [2, 5], 1e-3)
    close(abs(np.sin(np.radians(result["sets"]["azimuth"]))), [0, 1], 0.02)
    assert list(result["events"]["set"]) == [1] * 50 + [2] * 20 and result.crs["events"] == str(code)
    close(run("orientation", traces, window=window, scanlines="2,60")["sets"]["spacing"], [2, 5], 0.02)
    assert "hull of the traces" in run("orientation", traces).said


def test_scanlines_cross_the_main_set_and_say_that_they_repeat_it():
    traces, window = grid_of_traces()
    result = run("transect", traces, window=window, scanlines="10m", bandwidth=10)
    assert list(result["summary"]["n"]) == [50] * 10 and "towards the azimuth 90" in result.said
    close(result["summary"]["length"], 100)
    assert "met by 10.0 lines on average" in result.said
    assert list(run("transect", traces, window=window, scanlines="40,0", bandwidth=10)["summary"]["n"]) == [20] * 3
    assert "needs events that are lines" in refusal("transect", layer([UTM, UTM + 1]), 2, scanlines=5)
    assert "check its unit" in refusal("transect", traces, window=window, scanlines="1mm")
