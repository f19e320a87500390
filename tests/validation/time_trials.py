"""Dated events in towns, with and without an outbreak or repeats."""

import numpy as np
from support import box, days_as_text
from trials import analyse, in_memory
from type_trials import tissue

WEEK = np.array([1, 1, 2, 3, 3, 1, 1])


def pattern(stream, count=300, seasons=False, weeks=False, addresses=0, local=False, moving=0):
    """A year of events. With `local` the weekly rhythm is only in the west. `moving` drifts all places eastwards."""
    xy, year = tissue(stream, count), np.arange(364)
    if addresses:
        xy = xy[(addresses * stream.rand(count) ** 2).astype(int)]
    rates = (1 + 0.8 * seasons * np.sin(2 * np.pi * year / 364)) * WEEK[year % 7] ** weeks
    days = stream.choice(year, count, p=rates / rates.sum())
    if local:
        days = np.where(xy[:, 0] < 50, days // 7 * 7 + stream.randint(2, size=count), days)
    return xy + np.outer(days / 364 - 0.5, (moving, 0)), days


def is_found(seed, is_null, analysis, weekdays=False, months=False, **design):
    stream = np.random.RandomState(seed)
    xy, days = pattern(stream, **design)
    if not is_null and analysis in ("outbreaks", "ongoing"):
        first = 357 if analysis == "ongoing" else stream.randint(357)
        xy, days = np.r_[xy, stream.normal(xy[0], 1, (7, 2))], np.r_[days, first + stream.randint(7, size=7)]
    elif not is_null and analysis == "spacetime":
        more = len(days) // 12
        xy = np.r_[xy, stream.normal(xy[:more], 0.5)]
        days = np.r_[days, np.minimum(days[:more] + stream.randint(8, size=more), 363)]
    elif analysis == "course":
        spot = pattern(stream, **dict(design, count=120))[1].reshape(40, 3)
        xy, days = np.r_[xy, stream.normal(xy[0], 0.7, (40, 2))], np.r_[days, spot[:, : 1 if is_null else 2].max(1)]
    dates = [text[:7] if months else text for text in days_as_text(days)]
    source = in_memory(x=xy[:, 0], y=xy[:, 1], date=dates)
    options = dict(time_field="date", simulations=199, seed=seed, **dict(weekdays="yes") if weekdays else {})
    if analysis == "course":
        options.pop("weekdays", None)
        courses = analyse("hotspots", source, "hotspots", window=box(140, 140, (-20, -20)), bandwidth=3, **options)[
            "course"
        ]
        return any(course != "steady" for course in courses)
    if analysis == "ongoing":
        analysis, options = "outbreaks", dict(options, ongoing="yes", until=days_as_text([363])[0])
    return analyse(analysis, source, "summary", **options)["verdict"][0] != "random"


DESIGNS = {
    "An even year": {},
    "Only 40 events": dict(count=40),
    "Seasons and a weekly rhythm": dict(seasons=True, weeks=True),
    "Those, at 60 repeated addresses": dict(seasons=True, weeks=True, addresses=60),
    "Seasons, with dates known to the month": dict(seasons=True, months=True),
    "Half of the area busy on two days of the week": dict(local=True),
    "That, with `--weekdays`": dict(local=True, weekdays=True),
    "The towns move by 1 s.d. in the year": dict(moving=5),
    "The towns move by 4 s.d.": dict(moving=20),
}
ANALYSES = ["outbreaks", "ongoing", "spacetime", "course"]


def trial(seed, is_null, name, analysis):
    return is_found(seed, is_null, analysis, **DESIGNS[name])
