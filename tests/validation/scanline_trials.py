"""Kuiper's test and the correlation count, on the surveys of line_trials."""

import line_trials
from support import Result, connection


def trial(seed, kind, design):
    """Whether Kuiper's test rejects on the first line, and whether the count leaves its envelope."""
    options = line_trials.survey(seed, kind, **design) | dict(bandwidth=design["length"] / 100, threads=1)
    result = Result(connection("transect", result="summary,correlation", simulations=199, seed=seed, **options))
    count = result["correlation"]
    outside = (count["g"] > count["hi"] * (1 + 1e-9)) | (count["g"] < count["lo"] * (1 - 1e-9))
    return result["summary"]["p_kuiper"][0] <= 0.05, outside.any()


DESIGNS = {
    "A scanline of 20 events": dict(count=20, length=100),
    "150, with apertures and gaps": dict(count=150, length=168, weights="groups", exclude_range="30,40,100,105"),
    "300, rounded to three spacings": dict(count=300, length=100, step=1),
    "300 on 3 lines": dict(count=300, length=600, lines=3),
    "A scanline of 5,000 events": dict(count=5000, length=5000),
}
