"""The network analysis, on simulated streets of the sizes of a district and of a state, or on real ones."""

import os

import numpy as np
from growth import tenfold
from streets import Streets, town
from support import Result, layer, run, table
from timing import measure, print_table, shown, stipple


def simulated(side, block, count):
    streets = Streets(*town(side, block=block))
    return layer(streets.points(*streets.scatter(count, np.random.RandomState(1))), None), streets.layer()


def as_csv(events, lines):
    """The events and the straight segments, for spatstat."""
    points = np.array([shape.GetPoint_2D() for shape in next(iter(Result(events).values()))["shape"]])
    paths = [np.array(shape.GetPoints())[:, :2] for shape in next(iter(Result(lines).values()))["shape"]]
    ends = np.vstack([np.c_[path[:-1], path[1:]] for path in paths]).reshape(-1, 2)
    return table(x=points[:, 0], y=points[:, 1]), table(x=ends[:, 0], y=ends[:, 1])


def district_rows(name, events, lines, contest):
    options = dict(network=lines, junctions="ends", bandwidth=250)
    # spatstat keeps the events that lie beyond a free end, so both get only the others.
    placed = run("network", events, result="events", **options)["events"]
    events = layer(
        [shape.ExportToWkt() for shape, status in zip(placed["shape"], placed["status"]) if status == "used"], None
    )
    files = as_csv(events, lines)
    yield contest.row(
        f"{name}: K to 5 km",
        stipple("network", events, 3, max_distance=5000, result="kfunction", **options),
        "spatstat `linearK`",
        ["networkK", *files],
        lambda output, answer: (Result(output)["kfunction"]["k"][12:], answer[13:]),
        1e-2,
    )
    yield contest.row(
        f"{name}: heat kernel of 250 m at the events",
        stipple("network", events, 3, kernel="heat", at=events, result="intensity", **options),
        "spatstat `density.lpp`",
        ["heat", *files],
        lambda output, answer: (Result(output)["intensity"]["intensity"], answer),
        0.2,
    )


def district_test(name, events, lines):
    timing = stipple("network", events, 1, network=lines, kernel="gaussian", bandwidth=250, simulations=9999)
    return [f"{name}: 9,999 simulations, Gaussian of 250 m", shown(timing)]


def state_map(events, lines):
    return stipple("network", events, 1, network=lines, bandwidth=1000, step=100, result="intensity")


def state_rows(name, events, lines):
    timing = state_map(events, lines)
    copy = measure(["ogr2ogr", "copy.gpkg", timing.output, "-overwrite"], 1)
    os.remove("copy.gpkg")
    yield [f"{name}: radius 1 km, pieces of 100 m", shown(timing)]
    yield ["`ogr2ogr` copying that map, with a spatial index", shown(copy)]
    options = dict(network=lines, bandwidth=1000, max_distance=1000)
    yield [f"{name}: K to 1 km", shown(stipple("network", events, 1, result="kfunction", **options))]
    yield [
        f"{name}: 999 simulations",
        shown(stipple("network", events, 1, result="hotspots", simulations=999, **options)),
    ]


def report(contest, districts, states):
    districts = districts or [("Simulated, 7,700 events on 770 km", *simulated(16, 1900, 7700))]
    header = ["Job", "Stipple", "Peer", "Ratio", "Median difference"]
    print_table(header, (row for case in districts for row in district_rows(*case, contest)))
    large = simulated(268, 820, 14_500)
    states = states or [("Simulated, 14,500 events on 97,000 km", *large)]
    rows = [*(district_test(*case) for case in districts), *(row for case in states for row in state_rows(*case))]
    print_table(["Job", "Time and memory"], rows)
    growth = tenfold("The map of 9,700 km, then of 97,000", state_map(*simulated(85, 820, 1450)), state_map(*large))
    print_table(["Tenfold", "Before", "After", "Factor in time"], [growth])
