"""Dates as people have them."""

import datetime

import numpy as np
import pytest
from support import close, days_as_text, gdal, refusal, run, scatter, table

XY = scatter(200, 100, 100)
DAYS = np.r_[0, 399, np.random.RandomState(1).randint(400, size=198)]
DATES = [datetime.datetime(2020, 1, 1, 23, 30) + datetime.timedelta(int(day)) for day in DAYS]
OPTIONS = dict(time_field="date", distances="10,30", lags="0,1,20", simulations=19)


def source(dates):
    return table(x=XY[:, 0], y=XY[:, 1], date=dates)


def pairs(dates, **options):
    return run("spacetime", source(dates), **OPTIONS, **options)


@pytest.mark.parametrize(
    "dates",
    [
        *(
            [one.strftime(form) for one in DATES]
            for form in ["%d/%m/%Y", "%m/%d/%Y %I:%M %p", "%d.%m.%Y %H:%M", "%d %b %Y", "%Y%m%d"]
        ),
        [one.isoformat() + ("-04:00" if 3 < one.month < 11 else "-05:00") for one in DATES],
        [
            one.isoformat() + "+09:00" if k % 4 else one.replace(hour=14).isoformat() + "Z"
            for k, one in enumerate(DATES)
        ],
        *([one.strftime("%Y%m%d%H%M%S")[:digits] for one in DATES] for digits in (10, 12, 14)),
        DAYS + 43831,
        (DAYS + 18262) * 86400 + 500,
        (DAYS + 18262) * 86_400_000,
    ],
    ids=lambda dates: str(dates[1]),
)
def test_every_notation_gives_the_same_days(dates):
    result = pairs(dates)
    assert (result["summary"]["since"], result["summary"]["until"]) == (["2020-01-01"], ["2021-02-03"])
    close(result["pairs"]["n"], pairs(days_as_text(DAYS))["pairs"]["n"])


def test_a_layer_has_its_own_dates():
    file = source(DATES)
    gdal.VectorTranslate(
        "dated.gpkg",
        gdal.OpenEx(file, open_options=["AUTODETECT_TYPE=YES", "X_POSSIBLE_NAMES=x", "Y_POSSIBLE_NAMES=y"]),
    )
    close(run("spacetime", "dated.gpkg", **OPTIONS)["pairs"]["n"], pairs(DATES)["pairs"]["n"])


@pytest.mark.parametrize(
    "form, period", [("%Y-%m", "month"), ("%b %Y", "month"), ("%Y-%m-01", "month"), ("%Y", "year")]
)
def test_coarse_dates_set_the_period(form, period):
    result = pairs([one.strftime(form) for one in DATES])
    assert result["summary"]["period"] == [period] and f"known only to the {period}" in result.said
    close(result["pairs"]["n"], pairs(DATES, period=period)["pairs"]["n"])
    assert "would be usual" not in result.said


def test_the_ends_of_months_are_months_and_limits_keep_a_month_whole():
    ends = [str(np.datetime64(one, "M") + np.timedelta64(1, "M") - np.timedelta64(1, "D")) for one in DATES]
    result = pairs(ends, since="2020-03-15", until="2020-07-02")
    assert [result["summary"][key] for key in ("period", "since", "until")] == [
        ["month"],
        ["2020-03-01"],
        ["2020-07-31"],
    ]
    assert result["summary"]["n"] == [((DAYS >= 60) & (DAYS < 213)).sum()] and "all of that is kept" in result.said


@pytest.mark.parametrize(
    "odd, left, words",
    [
        ([""] * 3, 197, "left out 3 events without a date"),
        (["1900-01-01"] * 4, 196, "left out 4 events dated 1900-01-01"),
        (["1970-01-01"] * 2, 198, "left out 2 events dated 1970-01-01"),
        (["2020-05"] * 5, 195, "left out 5 events whose day is not known"),
        (["2002-05-06"], 200, "far from all the others, such as 2002-05-06"),
        ([f"2020-{1 + k % 12:02}-01" for k in range(40)], 200, "are the first of a month"),
        ([f"2020-{1 + k % 12:02}-15" for k in range(40)], 200, "are the 15th of a month"),
    ],
)
def test_odd_dates_are_counted(odd, left, words):
    result = pairs(days_as_text(DAYS)[: -len(odd)] + odd)
    assert result["summary"]["n"] == [left] and words in result.said


def test_tidy_dates_get_no_warning_and_doubled_rows_do():
    assert "warning" not in pairs(DATES).said
    twice = table(x=[*XY[:, 0], *XY[:3, 0]], y=[*XY[:, 1], *XY[:3, 1]], date=DATES + DATES[:3])
    assert "3 events with the place and the time of another" in run("spacetime", twice, **OPTIONS).said


def test_what_is_no_date_or_two_dates_is_refused():
    either = [f"{1 + k % 12}/{1 + k % 7}/2020" for k in range(200)]
    assert "2020-" in refusal("spacetime", source(either), **OPTIONS)
    assert "'soon'" in refusal("spacetime", source(DATES[:-1] + ["soon"]), **OPTIONS)
    assert "is not a date" in refusal("spacetime", source(DAYS), **OPTIONS)
