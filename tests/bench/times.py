"""Outbreaks and repeats, at one size and at ten times as many events."""

import time

import numpy as np
from support import UTM, Result, close, clusters, days_as_text, layer
from timing import print_table, shown, stipple


def year_of(count, side):
    """Places in districts of 50, and days."""
    xy = clusters(count // 50, 50, 800, side, side)
    return xy, np.random.RandomState(3).randint(365, size=len(xy))


def dated(count, side):
    xy, days = year_of(count, side)
    return layer(xy + UTM, date=days_as_text(days))


def plain_scan(xy, days, radius, duration):
    """The greatest log likelihood ratio, from every disc with every run of days."""
    firsts, lengths = np.indices((365, duration)).reshape(2, -1)
    ends, n, best = np.minimum(firsts + lengths + 1, 365), len(xy), 0
    before = days[:, None] < np.arange(366)
    in_runs = before.sum(0)[ends] - before.sum(0)[firsts]
    for centre in xy:
        distances = np.hypot(*(xy - centre).T)
        running = np.cumsum(before[np.argsort(distances)[: np.sum(distances <= radius)]], axis=0)
        found, expected = running[:, ends] - running[:, firsts], np.arange(1, len(running) + 1)[:, None] * in_runs / n
        with np.errstate(all="ignore"):
            scores = found * np.log(found / expected) + (n - found) * np.log((n - found) / (n - expected))
        best = scores.max(initial=best, where=(found > expected) & (found >= 2))
    return best


def aim_rows():
    ours = stipple("outbreaks", dated(2400, 25_000), 3, time_field="date", max_distance=2000, max_duration=30)
    start = time.perf_counter()
    close(Result(ours.output)["summary"]["llr"], plain_scan(*year_of(2400, 25_000), 2000, 30), 1e-6)
    seconds = time.perf_counter() - start
    job = "`outbreaks` of about 2,400 events, to 2 km and 30 days, 999 simulations"
    beside = f"A plain NumPy scan of the data alone: {seconds:.1f} s"
    yield [job, shown(ours), beside, f"**{seconds / ours.seconds:.1f}** times as fast; the aim is 7"]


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
    print_table(["Job", "Stipple", "Beside", "Ratio"], aim_rows())
    print_table(["With 999 simulations", "Time and memory", "Ten times the events and the area"], rows())
