"""Outbreaks and repeats, at one size and at ten times as many events."""

import numpy as np
from support import UTM, clusters, days_as_text, layer
from timing import print_table, shown, stipple


def dated(count, side):
    """A year of events, in districts of 50."""
    xy = clusters(count // 50, 50, 800, side, side)
    return layer(xy + UTM, date=days_as_text(np.random.RandomState(3).randint(365, size=len(xy))))


def rows():
    for analysis, count, side, job, options in [
        ("outbreaks", 2400, 25_000, "to 2 km and 30 days", dict(max_distance=2000, max_duration=30)),
        ("spacetime", 100_000, 100_000, "with its defaults", {}),
    ]:
        small, large = (
            stipple(analysis, dated(count * more, side * more**0.5), 1, time_field="date", **options)
            for more in (1, 10)
        )
        yield [f"`{analysis}` of about {count:,} events, {job}", shown(small), shown(large)]


def report():
    print_table(["With 999 simulations", "Time and memory", "Ten times the events and the area"], rows())
