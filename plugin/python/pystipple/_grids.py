"""Turns an xarray.DataArray into rasters that GDAL finds in memory, and shapes that are a covariate into a table."""

from __future__ import annotations

import itertools
import os
import re
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np

from . import _native
from ._inputs import Array, as_text, comes_from, crs_text
from ._native import UsageError

_numbers = itertools.count()


def _stored_values(cells: Any) -> Array:
    """With NaN for no data. The attributes describe packed values; xarray takes them away as it unpacks."""
    stored = np.asarray(cells)
    is_unsigned = str(cells.attrs.get("_Unsigned")).lower() == "true" and stored.dtype.kind == "i"

    def unsigned(numbers: Any) -> Array:
        return np.asarray(numbers, float) % 2.0 ** (8 * stored.itemsize) if is_unsigned else np.asarray(numbers, float)

    values = unsigned(stored)
    for key in ("_FillValue", "missing_value", "nodata", "nodatavals"):
        blanks = unsigned(cells.attrs.get(key, ()))
        values = np.where(
            np.isin(values, blanks.astype(stored.dtype) if stored.dtype.kind == "f" else blanks), np.nan, values
        )
    return values


def _of_band(cells: Any, band: int, keys: tuple[str, ...], otherwise: Any) -> Any:
    """The first of these attributes, which has one value for all bands or one for each."""
    values = np.ravel(next((cells.attrs[key] for key in keys if key in cells.attrs), otherwise))
    if band < 0 and len(set(values)) > 1:
        raise UsageError(f"the array has one band but several {keys[0]} in its attrs; keep only that of this band")
    return values[band if 0 <= band < len(values) else 0]


def _hold(name: str, cells: Any, band: int, cleanup: ExitStack) -> str:
    """`band` is its place in a stack, or -1."""
    x, y = (np.asarray(cells[axis], float) for axis in "xy")
    dx, dy = ((along[-1] - along[0]) / (len(along) - 1) for along in (x, y))
    if not (np.allclose(np.diff(x), dx, rtol=1e-3, atol=0) and np.allclose(np.diff(y), dy, rtol=1e-3, atol=0)):
        raise UsageError(f"the cells of {name} are not evenly spaced; resample it")
    mapping = (cells.encoding | cells.attrs).get("grid_mapping", "crs" if "crs" in cells.coords else "spatial_ref")
    reference = cells.coords[mapping].attrs if mapping in cells.coords else {}
    crs = reference.get("crs_wkt") or reference.get("spatial_ref") or cells.attrs.get("crs")
    # rioxarray gives the first band's scale as that of all, and lists them if they differ.
    scale = float(_of_band(cells, band, ("scales", "scale_factor"), 1))
    offset = float(_of_band(cells, band, ("offsets", "add_offset"), 0))

    stem = "".join(letter if letter.isalnum() else "_" for letter in name)
    path = f"/vsimem/pystipple/{next(_numbers)}/{stem}.tif"
    cleanup.callback(_native.release_raster, path)
    transform = (x[0] - dx / 2, dx, 0, y[0] - dy / 2, 0, dy)
    _native.hold_raster(path, _stored_values(cells.transpose("y", "x")), transform, crs_text(crs), scale, offset)
    return path


def _store_shapes(name: str, shapes: Any, cleanup: ExitStack) -> str:
    """Writes a GeoDataFrame or GeoSeries to a table that lasts until the cleanup. Its stem names the covariate."""
    frame = shapes if hasattr(shapes, "columns") else shapes.to_frame("geometry")
    stem = re.sub(r"[^\w.-]+", "_", str(shapes.attrs.get("name") or name))
    path = Path(cleanup.enter_context(tempfile.TemporaryDirectory()), stem + ".csv")
    table = frame.drop(columns=frame.geometry.name).assign(wkt=[shape.wkt if shape else "" for shape in frame.geometry])
    table.to_csv(path, index=False)
    if frame.crs:
        path.with_suffix(".prj").write_text(frame.crs.to_wkt())
    return str(path)


def as_rasters(name: str, value: Any, takes_stack: bool, cleanup: ExitStack) -> list[str]:
    """Paths. Each band of a DataArray gets one in memory, until the cleanup."""
    if isinstance(value, (str, os.PathLike)):
        return [as_text(value)]
    if takes_stack and comes_from(value, "geopandas"):
        return [_store_shapes(name, value, cleanup)]
    is_grid = comes_from(value, "xarray") and hasattr(value, "ndim") and {"x", "y"} <= set(value.coords)
    cells = value.squeeze() if is_grid else None
    if cells is None or not {"x", "y"} <= set(cells.dims) or cells.ndim > (3 if takes_stack else 2):
        bands = "" if takes_stack else "of one band "
        raise UsageError(f"{name} must be a path, or an xarray.DataArray {bands}with the coordinates x and y")
    stem = str(cells.name or name)
    if cells.ndim == 2:
        return [_hold(stem, cells, -1, cleanup)]

    across = next(dim for dim in cells.dims if dim not in ("x", "y"))
    labels = cells[across].values if cells[across].dtype.kind in "OU" else np.ravel(cells.attrs.get("long_name", ()))
    if len(labels) != cells.sizes[across]:
        labels = [f"{stem}_{band + 1}" for band in range(cells.sizes[across])]
    return [_hold(str(label), cells.isel({across: band}), band, cleanup) for band, label in enumerate(labels)]
