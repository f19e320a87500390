"""An analysis of a Dask DataFrame: the steps of the library's Tiling, as tasks."""

from __future__ import annotations

from typing import Any, Callable

import dask
import dask.array
import numpy as np

from . import _native
from ._call import Job
from ._inputs import Array, as_dataset
from ._tiles import Tile, deal, joined, total

Grid = tuple[float, float, float, float, int, int]

MOST_POINTS = 1_000_000  # In a tile, which takes about 150 bytes for each while it is worked on.
SAMPLED_PER_TILE = 250
BLOCK = 2048  # The side of a raster's chunks.
NO_CELLS = (0.0, 0.0, 1.0, 1.0, 0, 0)


class _Worker:
    """What tasks know of the job. Dask runs as many as there are cores, so each takes one thread unless told more."""

    def __init__(self, job: Job, meta: Any) -> None:
        self.job, self.meta, self.version = job, meta, _native.version

    def tiles(self, frame: Any = None, in_task: bool = True) -> _native.Tiles:
        if self.version != _native.version:
            raise _native.UsageError(f"a worker has pystipple {_native.version}; install {self.version} on it")
        held = as_dataset("input", self.meta if frame is None else frame, ["point"])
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


def _cells(worker: _Worker, shared: bytes, grid: Grid, reach: float, points: Array) -> Array:
    near = _reach_of(grid, reach).holds(points)
    return worker.tiles().work(shared, points.compress(near, axis=0), points[:0], grid).reshape(grid[5], grid[4])


def _reach_of(grid: Grid, reach: float) -> Tile:
    west, north, width, height, columns, rows = grid
    return Tile(np.array([west, north - rows * height]) - reach, np.array([west + columns * width, north]) + reach, 0)


def _raster(grid: Grid, tiles: list[tuple[Tile, Any]], reach: float, cells: Callable[[Grid, Any], Any]) -> Any:
    """Each chunk is the sum of what the tiles in reach add to it."""
    west, north, width, height, columns, rows = grid
    lows, highs = (np.array([getattr(tile, side) for tile, _ in tiles]) for side in ("low", "high"))

    def chunk(row: int, column: int) -> Any:
        shape = min(BLOCK, rows - row), min(BLOCK, columns - column)
        part = (west + column * width, north - row * height, width, height, shape[1], shape[0])
        box = _reach_of(part, reach)
        near = np.flatnonzero(((lows <= box.high) & (highs >= box.low)).all(axis=1))
        return dask.array.from_delayed(total([cells(part, tiles[index][1]) for index in near]), shape, float)

    return dask.array.block(
        [[chunk(row, column) for column in range(0, columns, BLOCK)] for row in range(0, rows, BLOCK)]
    )


def run(job: Job, frame: Any) -> tuple[_native.Answer, Callable[[], _native.Answer], Any]:
    """The answer, a way to get it again with its figure, and the cells of its raster if it has one.

    The partitions are read twice, for the census and for the work, so that none is kept in between.
    """
    if not hasattr(frame, "columns"):
        raise _native.UsageError("a Dask input must be a DataFrame; make one with columns x and y")
    local = _Worker(job, frame._meta)
    planner = local.tiles(in_task=False)
    worker = dask.delayed(local, traverse=False)
    partitions = list(enumerate(frame.to_delayed()))

    samples, counts, frames = zip(*dask.compute(*(dask.delayed(_census)(worker, part, n) for n, part in partitions)))
    sample, used = np.concatenate(samples), np.array(counts)[:, 0]
    named = sorted({name for name, count in zip(frames, used) if count})
    packed, margin, reach, figure_grid = planner.plan(np.sum(counts, axis=0), sample, named)
    shared = dask.delayed(packed, traverse=False)

    sizes = np.array([len(own) for own in samples])
    most = min(MOST_POINTS, max(1000, used.sum() / max(2, len(partitions))))
    whole = Tile.around(sample, np.repeat(used / np.maximum(sizes, 1), sizes), most)
    tiles = deal([dask.delayed(_points)(worker, part, n) for n, part in partitions if used[n]], whole, margin, most)
    if not reach:
        terms = [
            dask.delayed(_tally)(worker, shared, dask.delayed(tile, traverse=False), *pieces) for tile, pieces in tiles
        ]
        answer = planner.finish(total(terms).compute(), True)
        return answer, lambda: answer, None

    gathered = [(tile, dask.delayed(joined)(*pieces)) for tile, pieces in tiles]

    def raster(grid: Grid) -> Any:
        return _raster(
            grid, gathered, reach, lambda part, points: dask.delayed(_cells)(worker, shared, part, reach, points)
        )

    answer = planner.finish(np.zeros(0), False)
    assert answer.raster
    return (
        answer,
        lambda: planner.finish(raster(figure_grid).compute(), True),
        raster(answer.raster.grid).astype(np.float32),
    )
