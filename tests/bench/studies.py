"""Fitted models, adaptive maps, nearest neighbours and marks, beside spatstat."""

import numpy as np
from peers import as_csv, cells, curves
from support import UTM, Result, layer, scatter, table
from timing import print_table, simulated, square, stipple


def rows(contest):
    plot = square(1000)
    model = dict(parent_intensity=2e-4, cluster_size=10, sigma=8)
    points = simulated("clusters", "thomas", window=plot, **model)
    yield contest.row(
        "Thomas model of 2,000 points, refitted to 199 simulations, r to 40",
        stipple("fit", points, window=plot, correction="ripley", max_distance=40),
        "spatstat `kppm`",
        ["kppm", *as_csv(points, plot)],
        lambda output, answer: (Result(output)["parameters"]["estimate"], answer),
        1e-2,
    )
    points = simulated("towns", "thomas", window=plot, parent_intensity=1e-4, cluster_size=100, sigma=25)
    files = as_csv(points, plot)
    yield contest.row(
        "Adaptive map 512², 10,000 points, Gaussian of s.d. 15",
        stipple("intensity", points, window=plot, adaptive=True, kernel="gaussian", bandwidth=15, size="512,512"),
        "spatstat `densityAdaptiveKernel`",
        ["adaptive", *files],
        cells,
        3e-2,
    )
    yield contest.row(
        "G, F and J of those points, 199 simulations",
        stipple("nearest", points, window=plot, simulations=199),
        "spatstat `envelope` of `Jest`",
        ["Jest", *files],
        curves("nearest", "g_nearest"),
        1e-2,
    )
    xy, sizes = scatter(2000, 1000, 1000) + UTM, np.random.RandomState(1).gamma(3, 10, 2000)
    yield contest.row(
        "Marks of 2,000 points, 199 simulations",
        stipple("marks", layer(xy, size=sizes), window=plot, mark_field="size", simulations=199),
        "spatstat `envelope` of `markcorr`",
        ["markcorr", table(x=xy[:, 0], y=xy[:, 1], size=sizes), files[1]],
        curves("marks", "k_mm"),
        1e-2,
    )


def report(contest):
    print_table(["Job", "Stipple", "Peer", "Ratio", "Median difference"], rows(contest))
