"""What an analysis returns."""

from __future__ import annotations

import html
import os
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, Optional, Union

import numpy as np
import pandas as pd

from . import _native

REMARKS = ("warning", "notice")


class Figure:
    """A notebook shows it by itself."""

    def __init__(self, answer: _native.Result) -> None:
        self._answer = answer

    def save(self, path: Union[str, os.PathLike[str]]) -> None:
        """Writes a PNG, SVG or PDF file, as its name says."""
        Path(path).write_bytes(self._answer.draw(os.fspath(path)))

    def _repr_png_(self) -> bytes:
        return self._answer.draw("figure.png")


def _series(kind: str, values: Any) -> Any:
    if kind == "integer":
        return pd.array(values, "Int64") if np.isnan(values).any() else values.astype(np.int64)
    if kind == "time":
        return pd.to_datetime(pd.Series(values, dtype=object))
    return np.array(values, object) if kind == "text" else values


class Result(Mapping[str, pd.DataFrame]):
    """The layers of an analysis by their names, with its raster, words and figure.

    A layer with shapes is a GeoDataFrame. Without GeoPandas it has them in a column `wkt`.
    """

    def __init__(
        self,
        answer: _native.Result,
        said: list[tuple[str, str]],
        redraw: Optional[Callable[[], _native.Result]],
        cells: Any,
        indexes: dict[str, pd.Index],
    ) -> None:
        """`redraw` and `cells` are for a raster on a cluster. `said` has each statement's kind and text.

        `indexes` has the index of each input that is a frame.
        """
        self._answer, self._said, self._redraw, self._cells, self._indexes = answer, said, redraw, cells, indexes
        self._figure: Optional[Figure] = None if redraw else Figure(answer)
        self._names = answer.layers
        self._frames: dict[str, pd.DataFrame] = {}

    def __getitem__(self, name: str) -> pd.DataFrame:
        if name not in self._names:
            raise KeyError(f"there is no layer {name!r}, only {self._names}; ask for others with result=")
        if name not in self._frames:
            self._frames[name] = self._frame(self._names.index(name))
        return self._frames[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __bool__(self) -> bool:
        return True

    def __getstate__(self) -> dict[str, Any]:
        """A pickle or a deep copy has all but the figure."""
        layers = {"_names": self._names, "_frames": dict(self), "raster": self.raster}
        return layers | {"_said": self._said, "metadata": self.metadata, "_figure": None, "_redraw": None}

    def _frame(self, place: int) -> pd.DataFrame:
        frame = self._layer(place)
        source, ids = self._answer.origin(place)
        if source:
            frame.index = self._indexes[source][ids - 1] if source in self._indexes else ids - 1
        return frame

    def _layer(self, place: int) -> pd.DataFrame:
        as_text = self._answer.has_shapes(place) and find_spec("geopandas") is None
        columns, shapes, crs = self._answer.layer(place, as_text)
        frame = pd.DataFrame({name: _series(kind, values) for name, kind, values in columns})
        if shapes is None:
            return frame
        if as_text:
            frame["wkt"], frame.attrs["crs"] = shapes, crs
            return frame
        import geopandas

        return geopandas.GeoDataFrame(
            frame, geometry=geopandas.GeoSeries.from_wkb(np.array(shapes, object), crs=crs or None)
        )

    @cached_property
    def metadata(self) -> dict[str, str]:
        """Each option as it was used, such as the bandwidth that was chosen."""
        return {key.lower(): value for key, value in self._answer.metadata if key != "STIPPLE_CONNECTION"}

    @property
    def verdict(self) -> Optional[str]:
        """clustered, regular or random; None if there is none."""
        return self.metadata.get("verdict")

    @cached_property
    def raster(self) -> Any:
        """An xarray.DataArray that is computed where it is read; None if the analysis gives none."""
        raster = self._answer.raster
        if raster is None:
            return None
        from ._raster import data_array

        return data_array(raster, self._cells, self.metadata)

    def plot(self) -> Figure:
        """The figure. That of a raster from partitions reads them once more."""
        if self._redraw:
            self._figure, self._redraw = Figure(self._redraw()), None
        if not self._figure:
            raise _native.UsageError("a result that was pickled has no figure; save it where the analysis ran")
        return self._figure

    def report(self, path: Union[str, os.PathLike[str]], hide_events: bool = False) -> None:
        """Writes the page that a notebook shows. `hide_events` leaves out the positions and fields of single events."""
        Path(path).write_text(self.plot()._answer.page(hide_events), encoding="utf-8")

    def __str__(self) -> str:
        return "\n".join(f"{kind}: {text}" if kind in REMARKS else text for kind, text in self._said)

    def __repr__(self) -> str:
        return f"{self}\n[{', '.join(self._names) or 'raster'}]"

    def _repr_html_(self) -> str:
        """The report, unless that would take another pass over partitions, or was lost in a pickle."""
        if not self._figure:
            return f"<pre>{html.escape(repr(self))}</pre>"
        page = html.escape(self._figure._answer.page(False))
        frame = f'<iframe title="Report" sandbox="allow-scripts" width="100%" height="700" srcdoc="{page}"></iframe>'
        return f"<div>{frame}<p>[{', '.join(self._names) or 'raster'}]</p></div>"
