"""Turns Python's objects into the text of an option, or into a table in memory."""

from __future__ import annotations

import datetime
import itertools
import numbers
import os
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import Any, Optional, Union

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _native
from ._native import UsageError

# The optional packages' types cannot be named here.
Data = Any
Raster = Any
Crs = Any
Length = Union[float, str]
Moment = Union[datetime.date, datetime.time]
Array = NDArray[Any]

_raster_numbers = itertools.count()


@dataclass
class Held:
    """A table as the extension module takes it. Each column is a name, a kind and the values."""

    rows: int
    columns: list[tuple[str, str, Any]] = field(default_factory=list)
    points: Optional[Array] = None
    shapes: list[Union[bytes, str, None]] = field(default_factory=list)
    crs: str = ""


def comes_from(value: Any, package: str) -> bool:
    """Whether it is an object of that package, which is not imported for the asking."""
    return any(kind.__module__.partition(".")[0] == package for kind in type(value).__mro__)


def as_text(value: Any) -> str:
    if isinstance(value, (str, os.PathLike)):
        return str(os.fspath(value))
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    if isinstance(value, numbers.Real):
        return str(value) if isinstance(value, numbers.Integral) else repr(float(value))
    if isinstance(value, np.datetime64):
        return as_text(pd.Timestamp(value))
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    return ",".join(map(as_text, value)) if np.iterable(value) else str(value)


def crs_text(value: Any) -> str:
    if isinstance(value, numbers.Integral):
        return f"EPSG:{value}"
    for method in ("to_wkt", "ExportToWkt"):
        if hasattr(value, method):
            return getattr(value, method)()
    return "" if value is None else str(value)


def _column(name: Any, values: pd.Series) -> tuple[str, str, Any]:
    if values.dtype.kind in "biuf":
        whole = values.dtype.kind != "f"
        numeric = (
            values.to_numpy(float, na_value=np.nan)
            if whole or not isinstance(values.dtype, np.dtype)
            else values.to_numpy(float)
        )
        # A double would merge ids that are this long.
        if not whole or not (np.abs(numeric) > 2.0**53).any():
            return str(name), "integer" if whole else "real", numeric
    dated = values.dtype.kind == "M"
    texts = ["" if blank else as_text(value) for value, blank in zip(values, values.isna())]
    return str(name), "time" if dated else "text", texts


def _from_frame(frame: pd.DataFrame) -> Held:
    held = Held(len(frame))
    shapes = None
    if comes_from(frame, "geopandas"):
        shapes = frame.geometry
        held.crs = crs_text(frame.crs)
        try:
            held.points = np.column_stack([shapes.x, shapes.y])
        except ValueError:  # Not all are points.
            held.shapes = list(shapes.to_wkb())
    else:
        names = [name for name in frame.columns if str(name).lower() in ("wkt", "geometry")]
        if names:
            shapes = frame[names[0]]
            held.shapes = [None if blank else getattr(one, "wkb", one) for one, blank in zip(shapes, shapes.isna())]
            held.crs = frame.attrs.get("crs", "")
    held.columns = [_column(name, values) for name, values in frame.items() if shapes is None or name != shapes.name]
    return held


def _from_array(name: str, value: Any, holds: list[str]) -> Union[Held, str]:
    try:
        array = np.asarray(value, float)
    except (TypeError, ValueError):
        raise UsageError(
            f"{name} cannot be a {type(value).__name__} of this kind; "
            "give a path, WKT, an array of numbers, a DataFrame or a shape"
        ) from None
    if isinstance(value, np.ma.MaskedArray):
        array = np.where(value.mask, np.nan, array)
    if array.ndim == 1 and holds == ["polygon"]:
        return as_text(array)
    if array.ndim == 1 and "line" in holds and "point" in holds:
        return Held(len(array), [("distance", "real", array)])
    if array.ndim != 2 or array.shape[1] != 2:
        raise UsageError(f"{name} has the shape {array.shape}; give a row of x and y for each point")
    if "point" in holds:
        return Held(len(array), points=array)
    closed = holds == ["polygon"]
    path = ",".join(f"{x!r} {y!r}" for x, y in (np.r_[array, array[:1]] if closed else array).tolist())
    return f"POLYGON(({path}))" if closed else f"LINESTRING({path})"


def as_dataset(name: str, value: Any, holds: list[str]) -> Union[Held, str]:
    """`holds` are the kinds of shape that the option takes."""
    if isinstance(value, (str, os.PathLike)):
        return as_text(value)
    if comes_from(value, "dask"):
        raise UsageError(f"{name} cannot be a Dask collection; only the input can be, as a DataFrame, so compute() it")
    if isinstance(value, pd.Series) and (comes_from(value, "geopandas") or value.dtype.kind not in "biuf"):
        value = value.to_frame("geometry" if comes_from(value, "geopandas") else "distance")
    if isinstance(value, pd.DataFrame):
        return _from_frame(value)
    if comes_from(value, "shapely"):
        return Held(1, shapes=[value.wkb])
    if isinstance(value, (list, tuple)) and value and comes_from(value[0], "shapely"):
        return Held(len(value), shapes=[one and one.wkb or None for one in value])
    return _from_array(name, value, holds)


def as_raster(name: str, value: Any, cleanup: ExitStack) -> str:
    """A path. A DataArray gets one in memory, until the cleanup."""
    if isinstance(value, (str, os.PathLike)):
        return as_text(value)
    if (
        not comes_from(value, "xarray")
        or not {"x", "y"} <= set(getattr(value, "coords", ()))
        or value.squeeze().ndim != 2
    ):
        raise UsageError(f"{name} must be a path, or an xarray.DataArray of one band with the coordinates x and y")
    cells = value.squeeze().transpose("y", "x")
    x, y = (np.asarray(cells[axis], float) for axis in "xy")
    dx, dy = ((along[-1] - along[0]) / (len(along) - 1) for along in (x, y))
    if not (np.allclose(np.diff(x), dx, rtol=1e-3, atol=0) and np.allclose(np.diff(y), dy, rtol=1e-3, atol=0)):
        raise UsageError(f"the cells of {name} are not evenly spaced; resample it")
    values = np.asarray(cells, float)
    values = np.where(values == cells.attrs.get("_FillValue", np.nan), np.nan, values)
    crs = cells.coords["spatial_ref"].attrs.get("crs_wkt") if "spatial_ref" in cells.coords else cells.attrs.get("crs")
    stem = "".join(letter if letter.isalnum() else "_" for letter in str(cells.name or name))
    path = f"/vsimem/pystipple/{next(_raster_numbers)}/{stem}.tif"
    cleanup.callback(_native.release_raster, path)
    _native.hold_raster(path, values, (x[0] - dx / 2, dx, 0, y[0] - dy / 2, 0, dy), crs_text(crs))
    return path
