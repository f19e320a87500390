"""One call of an analysis: from its keywords to a Result."""

from __future__ import annotations

import re
import sys
import time
import warnings
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any, Callable, Iterable, Optional, Union

import numpy as np
import pandas as pd

from . import _native
from ._grids import as_rasters
from ._inputs import ROW, GeometryChoice, Held, as_dataset, as_text, comes_from, crs_text
from ._result import Result

Progress = Union[bool, Callable[[str, float], object]]
# For each option its type, its default, and the shapes that it takes.
Declarations = dict[str, tuple[str, Any, list[str]]]


class DataWarning(UserWarning):
    """Something was dropped, repaired or assumed, or the result is in doubt."""


@dataclass
class Job:
    """An analysis with its options, in a form that can be sent to another process."""

    analysis: str
    options: list[tuple[str, str]]
    held: dict[str, Held]
    geometry: GeometryChoice


class _Bar:
    """A line on the terminal or in the notebook, once the work has taken a second."""

    def __init__(self) -> None:
        self.next_showing, self.width = time.monotonic() + 1, 0

    def __call__(self, stage: str, fraction: float) -> None:
        if time.monotonic() >= self.next_showing:
            self.next_showing = time.monotonic() + 0.2
            self.show(f"{fraction:4.0%} {stage}")

    def show(self, text: str) -> None:
        if text or self.width:
            print("\r" + text.ljust(self.width), end="" if text else "\r", file=sys.stderr, flush=True)
            self.width = len(text)


def _with_keywords(text: str, names: Iterable[str]) -> str:
    """Messages name options as the command's flags, and data in memory as a file."""
    text = re.sub(r"/vsimem/pystipple/\d+/(\w+)\.tif", r"\1", text).replace("the file, the layer and the", "it and the")
    return re.sub(
        r"(?<![\w/-])--([a-z][a-z2-]*)",
        lambda flag: flag[1].replace("-", "_") if flag[1].replace("-", "_") in names else flag[0],
        text,
    )


def _job(analysis: str, declared: Declarations, given: dict[str, Any], cleanup: ExitStack) -> Job:
    columns = as_text(given.pop("geometry_field", None) or "").lower().split(",")
    choice = GeometryChoice([column.strip() for column in columns if column.strip()])
    job = Job(analysis, [], {}, choice)
    for name, value in given.items():
        kind, default, holds = declared[name]
        if value is None or value is default:
            continue
        if name == "input" and comes_from(value, "dask"):
            # Its partitions are read by the workers, which choose among their columns.
            choice.found.update(str(column).lower() for column in getattr(value, "columns", ()))
            continue
        if kind == "vector":
            value = as_dataset(name, value, holds, choice)
        elif kind in ("raster", "rasters"):
            several = isinstance(value, (list, tuple)) and kind == "rasters"
            stacks = value if several else [value]
            value = [path for one in stacks for path in as_rasters(name, one, kind == "rasters", cleanup)]
        elif kind == "crs":
            value = crs_text(value)
        if isinstance(value, Held):
            if name == "at":
                value.columns.append((ROW, "integer", np.arange(value.rows)))
            job.held[name] = value
        else:
            job.options.append((name, as_text(value)))
    # A frame has become a table with one column of shapes, so only the other names are left to look for in files.
    if left := [column for column in choice.names if column not in choice.found]:
        job.options.append(("geometry_field", as_text(left)))
    for doubt in choice.doubts:
        warnings.warn(doubt, DataWarning, stacklevel=4)
    return job


def _shown(progress: Progress, cleanup: ExitStack) -> Optional[Callable[[str, float], object]]:
    if progress is True and ("ipykernel" in sys.modules or (sys.stderr and sys.stderr.isatty())):
        progress = bar = _Bar()
        cleanup.callback(bar.show, "")
    return progress if callable(progress) else None


def call(analysis: str, declared: Declarations, given: dict[str, Any]) -> Result:
    given = dict(given)
    redraw = cells = None
    try:
        with ExitStack() as cleanup:
            progress = _shown(given.pop("progress"), cleanup)
            job = _job(analysis, declared, given, cleanup)
            if comes_from(given.get("input"), "dask"):
                from . import _cluster

                answer, redraw, cells = _cluster.run(job, given["input"], progress)
            else:
                answer = _native.run(analysis, job.options, job.held, progress)
    except (_native.UsageError, _native.DataError) as error:
        raise type(error)(_with_keywords(str(error), declared)) from None
    said = [(tone, _with_keywords(text, declared)) for tone, text in answer.said]
    for tone, text in said:
        if tone == "warning":
            warnings.warn(text, DataWarning, stacklevel=3)
    places = given.get("at")
    return Result(answer, said, redraw, cells, places.index if isinstance(places, (pd.DataFrame, pd.Series)) else None)
