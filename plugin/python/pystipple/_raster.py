"""A result's raster as an xarray.DataArray."""

from __future__ import annotations

from typing import Any, Union

import numpy as np
import xarray
from xarray.core import indexing

from . import _native
from ._inputs import Array


class _Cells(xarray.backends.BackendArray):
    """Computes the cells that are asked for, and no others."""

    def __init__(self, raster: _native.Raster) -> None:
        self.raster = raster
        self.shape = raster.grid[5], raster.grid[4]
        self.dtype = np.dtype(np.float32)

    def __deepcopy__(self, memo: Any) -> _Cells:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return np.asarray, (self.raster.cells(self.raster.grid),)

    def __getitem__(self, key: Any) -> Array:
        # xarray 2023.1 turns a falling slice into the wrong rising one, and fails on an empty list.
        sizes = [np.arange(size)[part].shape for part, size in zip(key.tuple, self.shape)]
        if (0,) in sizes:
            return np.empty(sum(sizes, ()), self.dtype)
        if any(isinstance(part, slice) and (part.step or 1) < 0 for part in key.tuple):
            parts = (
                np.arange(size)[part] if isinstance(part, slice) else part for part, size in zip(key.tuple, self.shape)
            )
            key = indexing.OuterIndexer(tuple(parts))
        return indexing.explicit_indexing_adapter(key, self.shape, indexing.IndexingSupport.BASIC, self._read)

    def _read(self, key: tuple[Union[int, slice], ...]) -> Array:
        rows, columns = (
            range(size)[part if isinstance(part, slice) else slice(part, part + 1 or None)]
            for part, size in zip(key, self.shape)
        )
        west, north, width, height, _, _ = self.raster.grid
        # Every n-th cell is the middle of one that is n times as large.
        west += (columns.start + (1 - columns.step) / 2) * width
        north -= (rows.start + (1 - rows.step) / 2) * height
        cells = self.raster.cells((west, north, width * columns.step, height * rows.step, len(columns), len(rows)))
        return cells.squeeze(tuple(axis for axis, part in enumerate(key) if not isinstance(part, slice)))


class _Part(indexing.LazilyIndexedArray):
    """A pickle holds the cells of the part, and no others."""

    def __deepcopy__(self, memo: Any) -> _Part:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return indexing.NumpyIndexingAdapter, (np.asarray(self),)


def data_array(raster: _native.Raster, cells: Any, metadata: dict[str, str]) -> xarray.DataArray:
    """`cells` is a Dask array, or None if this process has the points. The CRS is where rioxarray looks for it."""
    if frames := raster.frames:
        starts = xarray.DataArray(np.array([start for start, _ in frames], "datetime64[ns]"), dims="time", name="time")
        stack = xarray.concat([data_array(frame, None, metadata) for _, frame in frames], starts)
        stack.encoding["grid_mapping"] = "spatial_ref"
        return stack
    west, north, width, height, columns, rows = raster.grid
    reference = {"GeoTransform": f"{west!r} {width!r} 0 {north!r} 0 {-height!r}"}
    attributes = metadata | {"units": raster.unit}
    if raster.crs:
        reference |= {"crs_wkt": raster.crs, "spatial_ref": raster.crs}
    attributes["crs"] = raster.crs
    coordinates = {
        "x": west + width * (np.arange(columns) + 0.5),
        "y": north - height * (np.arange(rows) + 0.5),
        "spatial_ref": xarray.Variable((), 0, reference),
    }
    data = indexing.MemoryCachedArray(indexing.CopyOnWriteArray(_Part(_Cells(raster)))) if cells is None else cells
    variable = xarray.Variable(("y", "x"), data, {key: value for key, value in attributes.items() if value})
    array = xarray.Dataset({raster.name: variable}, coordinates)[raster.name]
    array.encoding["grid_mapping"] = "spatial_ref"
    return array
