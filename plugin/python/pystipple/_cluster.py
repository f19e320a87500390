"""An analysis of a Dask DataFrame: the steps of the library's Tiling, as tasks."""

from __future__ import annotations

import functools
import itertools
import warnings
from typing import Any, Callable, Optional

import dask
import dask.callbacks
import numpy as np
import pandas as pd

from . import _native
from ._inputs import Array, as_dataset, comes_from
from ._job import DataWarning, Job
from ._patches import Grid, chunked
from ._tiles import Tile, deal, joined, total

MOST_POINTS = 1_000_000  # In a tile, which takes about 150 bytes for each while it is worked on.
SAMPLED_PER_TILE = 250
CROWDED = 4  # Times the most points.
NO_CELLS = (0.0, 0.0, 1.0, 1.0, 0, 0)


class _Worker:
    """What tasks know of the job. Dask runs as many as there are cores, so each takes one thread unless told more."""

    def __init__(self, job: Job, meta: Any) -> None:
        self.job, self.meta, self.version = job, meta, _native.version

    def tiles(self, frame: Any = None, in_task: bool = True) -> _native.Tiles:
        if self.version != _native.version:
            raise _native.UsageError(f"a worker has pystipple {_native.version}; install {self.version} on it")
        held = as_dataset("input", self.meta if frame is None else frame, ["point"], self.job.geometry)
        assert not isinstance(held, str)
        options = self.job.options + [("threads", "1")] * (in_task and "threads" not in dict(self.job.options))
        return _native.Tiles(self.job.analysis, options, self.job.held | {"input": held})

    def read(self, frame: Any, number: int) -> tuple[Array, list[float], str]:
        try:
            return self.tiles(frame).read()
        except _native.DataError as error:
            raise _native.DataError(f"in partition {number}: {error}") from None


def _census(worker: _Worker, frame: Any, number: int) -> tuple[Array, list[float], str]:
    """With a sample in place of the points."""
    points, counts, name = worker.read(frame, number)
    size = min(len(points), 64 + SAMPLED_PER_TILE * (1 + len(points) // MOST_POINTS))
    return points[np.random.default_rng(number).choice(len(points), size, replace=False), :2], counts, name


def _points(worker: _Worker, frame: Any, number: int) -> Array:
    return worker.read(frame, number)[0]


def _tally(worker: _Worker, shared: bytes, tile: Tile, *pieces: Array) -> Array:
    points = joined(*pieces)
    is_own = tile.holds(points)
    return worker.tiles().work(shared, points.compress(is_own, axis=0), points.compress(~is_own, axis=0), NO_CELLS)


def _compute(stage: str, steps: list[Any], result: Any, progress: Optional[Callable[[str, float], object]]) -> Any:
    """The result, with the progress of the steps that it is made of."""
    if not progress:
        return result.compute()
    client = getattr(dask.base.get_scheduler(), "__self__", None)
    if not comes_from(client, "distributed"):
        keys, done = {step.key for step in steps}, itertools.count(1)
        with dask.callbacks.Callback(posttask=lambda key, *_: key in keys and progress(stage, next(done) / len(keys))):
            return result.compute()
    from distributed import as_completed

    assert client
    futures = client.compute([result, *map(dask.delayed(len), steps)])
    try:
        for count, future in enumerate(as_completed(futures[1:]), 1):
            if future.status == "error":
                future.result()
            progress(stage, count / len(steps))
        return futures[0].result()
    finally:
        client.cancel(futures)


def _warn_of_crowding(whole: Tile, sample: Array, stands_for: Array, margin: float) -> None:
    most = max(part[:, 2].sum() for part in whole.split(np.c_[sample, stands_for], margin))
    if most > CROWDED * MOST_POINTS:
        warnings.warn(
            f"a tile with its margin holds about {most:,.0f} points, which one worker must have room for; "
            "lower max_distance, or give repeated positions as weights",
            DataWarning,
            stacklevel=5,
        )


def _cells(worker: _Worker, shared: bytes, points: Array, grid: Grid) -> Array:
    return worker.tiles().work(shared, points, points[:0], grid).reshape(grid[5], grid[4])


def run(
    job: Job, frame: Any, progress: Optional[Callable[[str, float], object]]
) -> tuple[_native.Result, Optional[Callable[[], _native.Result]], Any]:
    """The answer. For a raster also a way to get that again with its figure, and the cells.

    The partitions are read twice, for the census and for the work, so that none is kept in between.
    """
    if not isinstance(getattr(frame, "_meta", None), pd.DataFrame):
        raise _native.UsageError("a Dask input must be a DataFrame; make one with columns x and y")
    local = _Worker(job, frame._meta)
    planner = local.tiles(in_task=False)
    worker = dask.delayed(local, traverse=False)
    partitions = list(enumerate(frame.to_delayed()))

    census = [dask.delayed(_census)(worker, part, n) for n, part in partitions]
    samples, counts, frames = zip(*_compute("counting", census, dask.delayed(list)(census), progress))
    sample, used = np.concatenate(samples), np.array(counts)[:, 0]
    named = sorted({name for name, count in zip(frames, used) if count})
    packed, margin, reach, figure_grid = planner.plan(np.sum(counts, axis=0), sample, named)
    shared = dask.delayed(packed, traverse=False)

    sizes = np.array([len(own) for own in samples])
    most = min(MOST_POINTS, max(1000, used.sum() / max(2, len(partitions))))
    stands_for = np.repeat(used / np.maximum(sizes, 1), sizes)
    whole = Tile.around(sample, stands_for, most)
    _warn_of_crowding(whole, sample, stands_for, margin)
    tiles = deal([dask.delayed(_points)(worker, part, n) for n, part in partitions if used[n]], whole, margin, most)
    if not reach:
        terms = [
            dask.delayed(_tally)(worker, shared, dask.delayed(tile, traverse=False), *pieces) for tile, pieces in tiles
        ]
        return planner.finish(_compute("tiles", terms, total(terms), progress), True), None, None

    gathered = [(tile, dask.delayed(joined)(*pieces)) for tile, pieces in tiles]
    cells = dask.delayed(functools.partial)(_cells, worker, shared)
    answer = planner.finish(np.zeros(0), False)
    assert answer.raster
    return (
        answer,
        lambda: planner.finish(chunked(figure_grid, gathered, reach, cells).compute(), True),
        chunked(answer.raster.grid, gathered, reach, cells).astype(np.float32),
    )
