"""Surveys along transects, with and without something to find."""

import numpy as np
from support import Result, connection
from trials import in_memory


def survey(seed, kind, count, length, lines=1, step=0, weights="", exposure=0, **options):
    """The options of a run on simulated events. `length` is of all the lines together, and `exposure` is a power."""
    stream = np.random.RandomState(seed)
    shares = np.random.RandomState(0).lognormal(0, 0.8, (2, lines))
    ends = np.round(length * shares[0] / shares[0].sum(), 2)
    effort = shares[1] if exposure else np.ones(lines)
    spacing = length / count

    def scattered(n):
        odds = ends * effort**exposure
        line = stream.choice(lines, n, p=odds / odds.sum())
        return line, stream.uniform(0, ends[line])

    line, x = scattered(count)
    if kind == "narrow":  # Twelve events within a fifth of the spacing.
        line[:12], x[:12] = ends.argmax(), ends.max() / 3 + stream.uniform(0, spacing / 5, 12)
    elif kind == "broad":  # Pairs of events about one spacing apart.
        half = count // 2
        line[:half], x[:half] = line[-half:], abs(x[-half:] + stream.normal(0, spacing, half)) % ends[line[-half:]]
    if step:
        x = np.floor(x / step) * step if weights in ("counts", "values") else np.round(x / step) * step
    columns = dict(line=line, distance=x)
    if weights == "groups":
        columns["weight"] = stream.geometric(0.3, count)
    elif weights:
        rows, cell = np.unique(np.c_[line, x], axis=0, return_inverse=True)
        total = np.bincount(cell, stream.lognormal(0, 0.5, count) if weights == "values" else None)
        columns = dict(line=rows[:, 0].astype(int), distance=rows[:, 1], weight=total)
    if weights:
        options["weight_field"] = "weight"
    if exposure:
        options["exposure_field"] = "effort"
    transects = in_memory(line=range(lines), metres=ends, effort=effort)
    return dict(input=in_memory(**columns), transects=transects, id_field="line", length_field="metres", **options)


def summary(**options):
    return Result(connection("transect", result="summary", threads=1, **options))["summary"]


def trial(seed, kind, design):
    """Whether each of these rejects: the profile's test, K's, the verdict, and the verdict without simulations."""
    options = survey(seed, kind, **design)
    tested, plain = summary(simulations=199, seed=seed, **options), summary(**options)
    p_k = tested["p_k"][0]
    verdicts = [rows["verdict"][0] != "random" for rows in (tested, plain)]
    return tested["p_value"][0] <= 0.05, p_k if np.isnan(p_k) else p_k <= 0.05, *verdicts


def hotspot_found(seed, length, planted, options):
    """Whether a hotspot covers the middle of the events planted in 100 m of a road that has two events a kilometre."""
    stream = np.random.RandomState(seed)
    x = np.r_[stream.uniform(0, length, length // 500), length / 3 + stream.uniform(-50, 50, planted)]
    source = connection(
        "transect",
        input=in_memory(distance=x),
        length=length,
        simulations=199,
        seed=seed,
        result="hotspots",
        threads=1,
        **options,
    )
    spots = Result(source)["hotspots"]
    return ((spots["dist_from"] < length / 3 + 50) & (spots["dist_to"] > length / 3 - 50)).any()


DESIGNS = {
    "20 events in 100 m": dict(count=20, length=100),
    "150 events in 168 m": dict(count=150, length=168),
    "The same, bandwidth 3 m": dict(count=150, length=168, bandwidth=3),
    "The same, with group sizes and gaps": dict(count=150, length=168, weights="groups", exclude_range="30,40,100,105"),
    "300 events in 100 m, rounded to 1 m": dict(count=300, length=100, step=1),
    "600 events counted per metre of 200 m": dict(count=600, length=200, step=1, weights="counts"),
    "Values per metre of 200 m": dict(count=600, length=200, step=1, weights="values"),
    "300 events on 10 lines, with exposure": dict(count=300, length=20_000, lines=10, exposure=1),
    "The same, a power of 0.6 that is fitted": dict(
        count=300, length=20_000, lines=10, exposure=0.6, exposure_power="auto"
    ),
    "600 events on 300 lines": dict(count=600, length=30_000, lines=300),
    "1,000 events in 500 km, bandwidth 100 m": dict(count=1000, length=500_000, bandwidth=100),
    "5,000 events in 500 km, rounded to 100 m": dict(count=5000, length=500_000, step=100),
}
