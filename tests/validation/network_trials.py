"""Events on simulated streets, with and without something to find."""

import numpy as np
from streets import Streets, town
from support import UTM, Result, connection, project
from trials import in_memory


def survey(seed, kind, count, side, on_junctions=0, exposure=0, weights=False, decimals=None, **options):
    """Events follow the traffic to the power `exposure`. With `decimals` they are written in degrees."""
    stream = np.random.RandomState(seed)
    streets = Streets(*town(side))
    traffic = np.random.RandomState(0).lognormal(0, 0.8, len(streets.pairs))
    street, along = streets.scatter(count, stream, traffic**exposure)
    spacing = streets.lengths.sum() / count
    if kind == "narrow":
        street[-12:], along[-12:] = 3, stream.uniform(0, min(spacing / 5, streets.lengths[3]), 12)
    elif kind == "broad":  # Pairs on one street, about a spacing apart.
        half = count // 2
        street[:half] = street[-half:]
        along[:half] = abs(along[-half:] + stream.normal(0, spacing, half)) % streets.lengths[street[:half]]
    points = streets.points(street, along)
    junctions, flow = streets.junctions(traffic)
    odds = flow**exposure / (flow**exposure).sum() if exposure else None
    points[:on_junctions] = streets.corners[stream.choice(junctions, on_junctions, p=odds)]
    if exposure:
        options["exposure_field"] = "traffic"
    if weights:
        options["weight_field"] = "size"
    if decimals:
        options["input_crs"] = "EPSG:4326"
        points = project(points + UTM, 32632, 4326)
        streets = Streets(project(streets.corners + UTM, 32632, 4326), streets.pairs)
    x, y = points.round(decimals or 3).T
    return dict(
        input=in_memory(x=x, y=y, size=stream.geometric(0.3, count)),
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


def second_period(seed, mean, k):
    """The crashes in a second period at the ten top junctions by count, by estimate and by excess; the same less what
    their traffic explains; and whether the junctions are said to differ. Their own risks have the variance k."""
    stream = np.random.RandomState(seed)
    streets = Streets(*town(15))
    traffic = np.random.RandomState(0).lognormal(0, 1.2, len(streets.pairs))
    junctions, flow = streets.junctions(traffic)
    flow = flow * streets.degrees[junctions]
    usual = mean * flow**0.6 / (flow**0.6).mean()
    first, second = stream.poisson(usual * (stream.gamma(1 / k, k, len(usual)) if k else 1), (2, len(usual)))
    x, y = np.repeat(streets.corners[junctions], first, axis=0).T
    network = in_memory(wkt=[f'"{shape}"' for shape in streets.shapes()], traffic=traffic)
    options = dict(exposure_field="traffic", exposure_power="auto", bandwidth=200, site_radius=1, threads=1)
    result = Result(
        connection("network", input=in_memory(x=x, y=y), network=network, result="junctions,findings", **options)
    )
    rows = result["junctions"]
    at = np.array([shape.GetPoint_2D() for shape in rows["shape"]])
    own = np.linalg.norm(at[:, None] - streets.corners[junctions], axis=2).argmin(1)
    tops = [own[np.lexsort((stream.rand(len(own)), -rows[key]))[:10]] for key in ("n", "estimate", "excess")]
    differ = any("junctions. Those differ" in text for text in result["findings"]["text"])
    return *(second[top].sum() for top in tops), *((second - usual)[top].sum() for top in tops), differ


DESIGNS = {
    "20 events on 2 km of streets": dict(count=20, side=4),
    "100 events on 7 km of streets": dict(count=100, side=7),
    "Those streets, 70 of the events on junctions": dict(count=100, side=7, on_junctions=70),
    "The same on those streets, at 5 decimals of a degree": dict(count=100, side=7, on_junctions=70, decimals=5),
    "The same on those streets, at 4 decimals": dict(count=100, side=7, on_junctions=70, decimals=4),
    "Those streets, with exposure and group sizes": dict(count=100, side=7, exposure=1, weights=True),
    "300 events anywhere on 31 km of streets, at 3 decimals": dict(count=300, side=14, decimals=3),
    "300 events on 7 km of streets, a power of 0.6 that is fitted": dict(
        count=300, side=7, exposure=0.6, exposure_power="auto"
    ),
    "The same on those streets, half on junctions, at 5 decimals": dict(
        count=300, side=7, on_junctions=150, decimals=5, exposure=0.6, exposure_power="auto"
    ),
    "200 events on 140 km of streets, bandwidth 150 m": dict(count=200, side=30, bandwidth=150),
}
