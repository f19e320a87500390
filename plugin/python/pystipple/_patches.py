"""A raster as a Dask array. Each tile of points adds a patch to the chunks in its reach."""

from __future__ import annotations

from typing import Any, Callable

import dask
import dask.array
import numpy as np

from ._inputs import Array
from ._tiles import Tile, total

# The north-western corner, the sides of a cell, and the columns and rows.
Grid = tuple[float, float, float, float, int, int]
# Its first row and column in the chunk, and its cells.
Patch = tuple[Array, Array]

BLOCK = 2048  # The side of a chunk.


def _part(grid: Grid, row: int, column: int, rows: int, columns: int) -> Grid:
    west, north, width, height, _, _ = grid
    return west + column * width, north - row * height, width, height, columns, rows


def _reach_of(grid: Grid, reach: float) -> Tile:
    west, north, width, height, columns, rows = grid
    return Tile(np.array([west, north - rows * height]) - reach, np.array([west + columns * width, north]) + reach, 0)


def _patch(cells: Callable[[Array, Grid], Array], chunk: Grid, reach: float, points: Array) -> Patch:
    points = points.compress(_reach_of(chunk, reach).holds(points), axis=0)
    if not len(points):
        return np.zeros(2, int), np.zeros((0, 0))
    west, north, width, height, columns, rows = chunk
    offsets, sides = np.c_[north - points[:, 1], points[:, 0] - west], (height, width)
    first = np.clip(np.floor((offsets.min(axis=0) - reach) / sides), 0, (rows - 1, columns - 1)).astype(int)
    end = np.clip(np.ceil((offsets.max(axis=0) + reach) / sides), first + 1, (rows, columns)).astype(int)
    return first, cells(points, _part(chunk, *first.tolist(), *(end - first).tolist()))


def _pasted(patches: list[Patch]) -> Patch:
    patches = [patch for patch in patches if patch[1].size] or patches
    corner = np.min([first for first, _ in patches], axis=0)
    out = np.zeros(np.max([first + values.shape for first, values in patches], axis=0) - corner)
    for first, values in patches:
        row, column = first - corner
        out[row : row + values.shape[0], column : column + values.shape[1]] += values
    return corner, out


def _filled(cells: Callable[[Array, Grid], Array], chunk: Grid, patch: Patch) -> Array:
    """Without points, cells are zero in the window and null outside it."""
    return _pasted([(np.zeros(2, int), cells(np.empty((0, 2)), chunk)), patch])[1]


def chunked(grid: Grid, tiles: list[tuple[Tile, Any]], reach: float, cells: Any) -> Any:
    """Each tile comes with its points. `cells` is a delayed function that gives what points add to a grid."""
    columns, rows = grid[4:]
    lows, highs = (np.array([getattr(tile, side) for tile, _ in tiles]) for side in ("low", "high"))

    def chunk(row: int, column: int) -> Any:
        shape = min(BLOCK, rows - row), min(BLOCK, columns - column)
        part = _part(grid, row, column, *shape)
        box = _reach_of(part, reach)
        near = np.flatnonzero(((lows <= box.high) & (highs >= box.low)).all(axis=1))
        # A patch may be as large as the chunk, so few are added at a time.
        patch = total([dask.delayed(_patch)(cells, part, reach, tiles[index][1]) for index in near], _pasted, 3)
        return dask.array.from_delayed(dask.delayed(_filled)(cells, part, patch), shape, float)

    return dask.array.block(
        [[chunk(row, column) for column in range(0, columns, BLOCK)] for row in range(0, rows, BLOCK)]
    )
