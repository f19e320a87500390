"""Runs analyses through the driver, in this process, for many seeds."""

import itertools
import multiprocessing

import numpy as np
from support import Result, connection, gdal

gdal.PushErrorHandler("CPLQuietErrorHandler")
_numbers = itertools.count()


def simulated(model, seed, **options):
    """A source of one pattern. No two streams may overlap, so callers keep their seeds apart."""
    return connection("simulate", model=model, seed=seed, threads=1, **options)


def in_memory(**columns):
    name = f"/vsimem/table{next(_numbers) % 8}.csv"
    gdal.FileFromMemBuffer(
        name, "\n".join([",".join(columns), *(",".join(map(str, row)) for row in zip(*columns.values()))])
    )
    return name


def analyse(analysis, source, layer, **options):
    return Result(connection(analysis, input=source, result=layer, threads=1, **options))[layer]


def over_seeds(function, runs, *arguments, first=1):
    """The function's results for the seeds from `first` to `runs`."""
    with multiprocessing.get_context("fork").Pool() as pool:
        return np.array(pool.starmap(function, [(seed, *arguments) for seed in range(first, runs + 1)], chunksize=10))


def table(header, rows):
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [header, ["---"] * len(header), *rows])


def rate(hits):
    share = np.mean(hits)
    return f"{100 * share:.1f}% ± {100 * np.sqrt(share * (1 - share) / len(hits)):.1f}"


def spread(values):
    """The standard deviation of each column, and its standard error."""
    squares = (values - values.mean(0)) ** 2
    sd = values.std(0, ddof=1)
    return sd, squares.std(0) / np.sqrt(len(values)) / (2 * sd)
