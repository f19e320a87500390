"""Turns Python's objects into the text of an option, or into a table in memory."""

from __future__ import annotations

import datetime
import numbers
import os
import re
from contextlib import suppress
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


@dataclass
class Held:
    """A table as the extension module takes it. Each column is a name, a kind and the values."""

    rows: int
    columns: list[tuple[str, str, Any]] = field(default_factory=list)
    points: Optional[Array] = None
    shapes: list[Union[bytes, str, None]] = field(default_factory=list)
    crs: str = ""


@dataclass
class GeometryChoice:
    """The columns of shapes that a call names, in lower case, and what became of that in its frames."""

    names: list[str] = field(default_factory=list)
    found: set[str] = field(default_factory=set)
    doubts: list[str] = field(default_factory=list)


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
    if getattr(value, "ndim", None) == 0 and not isinstance(value, np.generic):
        return as_text(np.asarray(value)[()])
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
    if isinstance(values.dtype, pd.CategoricalDtype):
        values = pd.Series(np.asarray(values))
    if isinstance(values.dtype, pd.PeriodDtype):
        values = values.dt.to_timestamp()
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
    return str(name), "time" if dated else "text", [text.encode(errors="replace") for text in texts]


def _is_shape(value: Any) -> bool:
    return comes_from(value, "shapely")


def _holds_shapes(values: pd.Series, is_named_so: bool) -> bool:
    """Shapes count under any name, but WKB and WKT only in a column that is named for them."""
    if values.dtype.kind != "O" or str(values.dtype) == "geometry":
        return str(values.dtype) == "geometry"
    first = next((one for one in values if not (pd.isna(one) is True or one == "")), None)
    written = re.match(r"(?i)[a-z =;\d]+(\(| empty)|(\\x)?0[01][\da-f]{16,}$", str(first))
    return _is_shape(first) or (is_named_so and (first is None or isinstance(first, bytes) or bool(written)))


def _shape_column(frame: pd.DataFrame, choice: GeometryChoice) -> Optional[int]:
    """The column that the user names; else the active geometry, or the first that holds shapes."""
    active = getattr(frame, "_geometry_column_name", None) if comes_from(frame, "geopandas") else None
    names = [str(name).lower() for name in frame.columns]
    usual = ["wkt", "geometry", "geom", "the_geom", *choice.names]
    places = [place for place, name in enumerate(names) if _holds_shapes(frame.iloc[:, place], name in usual)]
    places.sort(key=lambda place: (names[place] not in choice.names, frame.columns[place] != active))
    if places and names[places[0]] in choice.names:
        choice.found.add(names[places[0]])
    elif len(places) > 1 and frame.columns[places[0]] != active:
        first, *others = (repr(frame.columns[place]) for place in places)
        choice.doubts.append(
            f"the shapes are taken from {first}, but there is also {', '.join(others)}; choose with geometry_field"
        )
    return places[0] if places else None


def _encoded(name: str, shapes: pd.Series) -> list[Union[bytes, str, None]]:
    encoded = [None if blank else getattr(one, "wkb", one) for one, blank in zip(shapes, shapes.isna())]
    for row, one in enumerate(encoded, 1):
        if not (one is None or isinstance(one, bytes) or (isinstance(one, str) and one.isascii())):
            raise _native.DataError(f"row {row} of {name!r} is {one!r}; make it a shape, WKT or None")
    return encoded


def _from_frame(name: str, frame: pd.DataFrame, choice: Optional[GeometryChoice] = None) -> Held:
    place = _shape_column(frame, choice or GeometryChoice())
    held = Held(len(frame), [_column(*item) for other, item in enumerate(frame.items()) if other != place])
    if place is None:
        return held
    shapes = frame.iloc[:, place]
    held.crs = crs_text(getattr(shapes.array, "crs", None) or frame.attrs.get("crs"))
    if str(shapes.dtype) == "geometry":
        with suppress(ValueError):  # Not all are points.
            if not shapes.array.has_z.any():
                held.points = np.column_stack([shapes.array.x, shapes.array.y])
    elif frame.empty:
        held.points = np.empty((0, 2))
    if held.points is None:
        held.shapes = _encoded(name, shapes)
    return held


def _from_array(name: str, value: Any, holds: list[str]) -> Union[Held, str]:
    try:
        array = np.asarray(value).astype(float, casting="unsafe" if np.asarray(value).dtype == object else "same_kind")
    except (TypeError, ValueError):
        raise UsageError(
            f"{name} cannot be a {type(value).__name__} of this kind; "
            "give a path, WKT, an array of real numbers or of dates, a DataFrame or shapes"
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


def as_dataset(name: str, value: Any, holds: list[str], choice: Optional[GeometryChoice] = None) -> Union[Held, str]:
    """`holds` are the kinds of shape that the option takes."""
    if isinstance(value, (str, os.PathLike)):
        return as_text(value)
    if comes_from(value, "dask"):
        raise UsageError(f"{name} cannot be a Dask collection; only the input can be, as a DataFrame, so compute() it")
    if isinstance(value, pd.DataFrame):
        return _from_frame(name, value, choice)
    if _is_shape(value):
        return Held(1, shapes=[value.wkb])
    if comes_from(value, "xarray") and value.ndim == 2 and {"x", "y"} <= set(value.coords):
        raise UsageError(f"{name} cannot be a raster in memory; write it to a file and give the path")
    if getattr(value, "ndim", None) == 1 or (isinstance(value, (list, tuple)) and value):
        column = _as_series(value)
        if column.dtype.kind == "m":
            raise UsageError(f"{name} holds durations, which have no unit; divide them by one, such as a day")
        shaped = str(column.dtype) == "geometry" or (column.dtype == object and any(map(_is_shape, column)))
        if shaped or column.dtype.kind == "M" or (isinstance(value, pd.Series) and column.dtype.kind not in "biuf"):
            return _from_frame(name, column.to_frame("geometry" if shaped else "distance"))
    return _from_array(name, value, holds)


def _as_series(values: Any) -> pd.Series:
    if not isinstance(values, (list, tuple)):
        return pd.Series(getattr(values, "values", values))
    # NumPy would take some shapes for sequences of coordinates.
    return pd.Series(np.fromiter(values, object, len(values))).infer_objects()
