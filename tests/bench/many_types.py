"""Many types with their shuffles, beside a plain K and beside Squidpy."""

from pathlib import Path

import numpy as np
from support import UTM, layer, scatter, table
from timing import measure, print_table, shown, square, stipple

REACH = 56.4  # It holds 100 neighbours.


def rows(squidpy):
    xy, kinds = scatter(250_000, 5000, 5000) + UTM, np.random.RandomState(2).randint(10, size=250_000)
    cells, options = layer(xy, kind=[f"type {kind}" for kind in kinds]), dict(window=square(5000), max_distance=REACH)
    ours, plain = stipple("types", cells, 3, type_field="kind", **options), stipple("kfunction", cells, **options)
    job = "250,000 cells of 10 types, 100 neighbours, 999 shuffles"
    yield [
        job,
        shown(ours),
        f"A plain `kfunction`: {shown(plain)}",
        f"{ours.seconds / plain.seconds:.0f} times as long; the aim is 30",
    ]
    if squidpy:
        peer = measure(
            [
                squidpy,
                Path(__file__).with_name("python_peers.py"),
                "squidpy",
                table(x=xy[:, 0], y=xy[:, 1], kind=kinds),
                REACH,
            ],
            1,
        )
        version, seconds = peer.output.split()[-2:]
        beside = (
            f"Squidpy {version} `nhood_enrichment`, at one distance: {shown(peer._replace(seconds=float(seconds)))}"
        )
        yield ["The same", shown(ours), beside, f"**{float(seconds) / ours.seconds:.0f}** times as fast"]


def report(squidpy):
    print_table(["Job", "Stipple", "Beside", "Ratio"], rows(squidpy))
