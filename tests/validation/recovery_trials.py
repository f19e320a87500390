"""Planted hotspots: how much of each is found, and what else is reported."""

import numpy as np
from plane_trials import SQUARE, table_of
from streets import Streets, town
from support import Result, connection, ogr
from trials import in_memory


def disc(stream, count, centre, radius):
    angle = stream.uniform(0, 2 * np.pi, count)
    return centre + radius * np.sqrt(stream.uniform(size=(count, 1))) * np.c_[np.cos(angle), np.sin(angle)]


def point(xy):
    return ogr.CreateGeometryFromWkt("POINT(%r %r)" % tuple(map(float, xy)))


def found(seed, **options):
    return Result(connection("hotspots", result="hotspots", simulations=199, seed=seed, threads=1, **options))[
        "hotspots"
    ]


def in_window(stream, seed, planted, background=500, lake=0):
    """Each of `planted` is a count, a centre and a radius, and the first is the one that is sought."""
    xy = stream.uniform(0, 100, (background, 2))
    groups = [disc(stream, *one) for one in planted]
    rows = found(seed, input=table_of(np.vstack([xy[np.hypot(*(xy - (35, 60)).T) >= lake], *groups])), window=SQUARE)
    return rows, rows["shape"], groups[0], [point(centre).Buffer(radius) for _, centre, radius in planted]


def along_line(stream, seed, planted):
    """The shapes are bands of unit width."""

    def band(start, end):
        return ogr.CreateGeometryFromWkt(f"POLYGON(({start} -1,{end} -1,{end} 1,{start} 1,{start} -1))")

    groups = [stream.uniform(centre - half, centre + half, count) for count, centre, half in planted]
    rows = found(seed, input=in_memory(distance=np.hstack([stream.uniform(0, 1000, 300), *groups])), length=1000)
    truth = [band(centre - half, centre + half) for _, centre, half in planted]
    return rows, list(map(band, rows["dist_from"], rows["dist_to"])), np.c_[groups[0], 0 * groups[0]], truth


def on_streets(stream, seed, planted):
    """Each of `planted` is a count and a street. The shapes are narrow bands about the lines."""
    streets = Streets(*town(7))
    groups = [streets.points(np.full(n, one), stream.uniform(0, streets.lengths[one], n)) for n, one in planted]
    xy = np.vstack([streets.points(*streets.scatter(200, stream)), *groups])
    network = in_memory(wkt=[f'"{shape}"' for shape in streets.shapes()])
    rows = found(seed, input=table_of(xy.round(3)), network=network)
    truth = [ogr.CreateGeometryFromWkt(streets.shapes()[one]).Buffer(0.1) for _, one in planted]
    return rows, [shape.Buffer(0.1) for shape in rows["shape"]], groups[0], truth


def trial(seed, design):
    """Whether the first planted hotspot is found, the share of its events in its best match, the share of that match's
    ground that lies outside it, whether a hotspot is reported apart from all that were planted, and whether there are
    more on them than were planted."""
    make, arguments = design
    _, shapes, events, truth = make(np.random.RandomState(seed), seed, **arguments)

    def overlap(shape):
        return shape.Intersection(truth[0]).Area() / shape.Union(truth[0]).Area()

    on_any = [any(shape.Intersects(one) for one in truth) for shape in shapes]
    others = [not all(on_any), sum(on_any) > len(truth)]
    best = max(shapes, key=overlap, default=None)
    if best is None or overlap(best) < 0.05:
        return 0, np.nan, np.nan, *others
    held = np.mean([best.Intersects(point(xy)) for xy in events])
    return 1, held, 1 - best.Intersection(truth[0]).Area() / best.Area(), *others


DESIGNS = {
    "25 more within 6": (in_window, dict(planted=[(25, (75, 75), 6)])),
    "The same, beside 500 within 4": (in_window, dict(planted=[(25, (75, 75), 6), (500, (25, 25), 4)])),
    "The same, beside a lake of radius 25": (in_window, dict(planted=[(25, (75, 25), 6)], lake=25)),
    "200 more within 4": (in_window, dict(planted=[(200, (40, 40), 4)])),
    "200 more within 20": (in_window, dict(planted=[(200, (70, 70), 20)])),
    "40 within 1, inside 600 within 25": (in_window, dict(planted=[(40, (65, 65), 1), (600, (60, 60), 25)])),
    "On a line, 25 more in 20": (along_line, dict(planted=[(25, 700, 10)])),
    "On a line, the same beside 300 in 20": (along_line, dict(planted=[(25, 700, 10), (300, 200, 10)])),
    "On a line, 150 more in 200": (along_line, dict(planted=[(150, 600, 100)])),
    "On streets, 20 more on one": (on_streets, dict(planted=[(20, 10)])),
    "On streets, the same beside 200 on another": (on_streets, dict(planted=[(20, 10), (200, 50)])),
}
