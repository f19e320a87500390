"""Events on simulated streets, with and without something to find."""

import numpy as np
from streets import Streets, town
from support import Result, connection
from trials import in_memory


def survey(seed, kind, count, side, on_junctions=0, exposure=False, weights=False, **options):
    stream = np.random.RandomState(seed)
    streets = Streets(*town(side))
    traffic = np.random.RandomState(0).lognormal(0, 0.8, len(streets.pairs)) if exposure else 1 + 0 * streets.lengths
    street, along = streets.scatter(count, stream, traffic)
    spacing = streets.lengths.sum() / count
    if kind == "narrow":
        street[-12:], along[-12:] = 3, stream.uniform(0, min(spacing / 5, streets.lengths[3]), 12)
    elif kind == "broad":  # Pairs on one street, about a spacing apart.
        half = count // 2
        street[:half] = street[-half:]
        along[:half] = abs(along[-half:] + stream.normal(0, spacing, half)) % streets.lengths[street[:half]]
    points = streets.points(street, along)
    points[:on_junctions] = streets.corners[stream.choice(np.flatnonzero(streets.degrees > 2), on_junctions)]
    if exposure:
        options["exposure_field"] = "traffic"
    if weights:
        options["weight_field"] = "size"
    return dict(
        input=in_memory(x=points[:, 0].round(3), y=points[:, 1].round(3), size=stream.geometric(0.3, count)),
        network=in_memory(wkt=[f'"{shape}"' for shape in streets.shapes()], traffic=traffic),
        **options,
    )


def trial(seed, kind, design):
    """Whether each of these rejects: the map's test, that of K and g, the verdict, and that without simulations."""
    options = dict(result="summary", threads=1, seed=seed, **survey(seed, kind, **design))
    tested = Result(connection("network", simulations=199, **options))["summary"]
    plain = Result(connection("network", **options))["summary"]
    verdicts = [rows["verdict"][0] != "random" for rows in (tested, plain)]
    return tested["p_value"][0] <= 0.05, tested["p_k"][0] <= 0.05, *verdicts


DESIGNS = {
    "20 events on 2 km of streets": dict(count=20, side=4),
    "100 events on 7 km of streets": dict(count=100, side=7),
    "Those streets, 70 of the events on junctions": dict(count=100, side=7, on_junctions=70),
    "Those streets, with exposure and group sizes": dict(count=100, side=7, exposure=True, weights=True),
    "200 events on 140 km of streets, bandwidth 150 m": dict(count=200, side=30, bandwidth=150),
}
