"""Deals partitions of points out to tiles, as a graph of Dask tasks.

A set of points is an array with a row of x, y and perhaps a weight for each.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Callable

import dask
import numpy as np

from ._inputs import Array

# A task feeds this many at most, so that the graph grows with the partitions and not with their square.
FAN = 16


@dataclass
class Tile:
    """A box that has its western and southern sides, and about how many points it holds. It may be cut in two."""

    low: Array
    high: Array
    count: float
    halves: tuple[Tile, ...] = ()

    @staticmethod
    def around(
        sample: Array, stands_for: Array, most: float, low: Any = (-np.inf,) * 2, high: Any = (np.inf,) * 2
    ) -> Tile:
        """Cuts at the sample's median until each tile holds `most` points, or points that all coincide."""
        tile = Tile(np.array(low), np.array(high), stands_for.sum())
        if tile.count <= most or not np.ptp(sample, axis=0).any():
            return tile
        axis = int(np.ptp(sample, axis=0).argmax())
        order = np.argsort(sample[:, axis], kind="stable")
        values = sample[order, axis]
        # The halves hold whole numbers of full tiles, as nearly as they can.
        tiles = np.ceil(tile.count / most)
        middle = values[np.searchsorted(np.cumsum(stands_for[order]), tile.count * (tiles // 2) / tiles)]
        cut = max(middle, values[values > values[0]][0])
        below, on_axis = sample[:, axis] < cut, np.arange(2) == axis
        tile.halves = (
            Tile.around(sample[below], stands_for[below], most, low, np.where(on_axis, cut, high)),
            Tile.around(sample[~below], stands_for[~below], most, np.where(on_axis, cut, low), high),
        )
        return tile

    def top(self, depth: int) -> Tile:
        """Without the cuts below that depth."""
        return Tile(self.low, self.high, self.count, tuple(half.top(depth - 1) for half in self.halves if depth))

    def at_depth(self, depth: int) -> list[Tile]:
        return [tile for half in self.halves for tile in half.at_depth(depth - 1)] if depth and self.halves else [self]

    def split(self, points: Array, margin: float) -> list[Array]:
        """For each uncut tile, the points within the margin of it."""
        if not self.halves:
            return [points]
        first, second = self.halves
        axis = int(first.high[0] == self.high[0])
        along, cut = points[:, axis], first.high[axis]
        below, above = (points.compress(near, axis=0) for near in (along < cut + margin, along >= cut - margin))
        return first.split(below, margin) + second.split(above, margin)

    def holds(self, points: Array) -> Array:
        x, y = points[:, 0], points[:, 1]
        return (x >= self.low[0]) & (x < self.high[0]) & (y >= self.low[1]) & (y < self.high[1])


def joined(*sets: Array) -> Array:
    """A set without points may lack the column of weights."""
    return np.concatenate([points for points in sets if len(points)] or sets[:1])


def _split(tile: Tile, margin: float, *sets: Array) -> list[Array]:
    return tile.split(joined(*sets), margin)


def deal(parts: list[Any], tile: Tile, margin: float, most: float) -> list[tuple[Tile, list[Any]]]:
    """Each uncut tile, with the pieces that hold its points and those in its margin."""
    if not tile.halves:
        return [(tile.top(0), parts)]
    depth = FAN.bit_length() - 1
    children = tile.at_depth(depth)
    together = max(1, int(most * len(parts) / tile.count))
    split = dask.delayed(_split, nout=len(children))
    top = dask.delayed(tile.top(depth), traverse=False)
    pieces = zip(*(split(top, margin, *parts[first : first + together]) for first in range(0, len(parts), together)))
    return [leaf for child, own in zip(children, pieces) for leaf in deal(list(own), child, margin, most)]


def total(terms: list[Any], add: Callable[[list[Any]], Any] = sum, fan: int = FAN) -> Any:
    """Their sum, in a fixed order."""
    while len(terms) > 1:
        terms = [dask.delayed(add)(terms[first : first + fan]) for first in range(0, len(terms), fan)]
    return terms[0]
