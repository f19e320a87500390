"""Turns the keywords of a call into the options and tables that the library takes."""

from __future__ import annotations

import warnings
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from ._grids import as_rasters
from ._inputs import GeometryChoice, Held, as_dataset, as_text, comes_from, crs_text

# For each option this has its type, its default, and the shapes that it takes.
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


def job_of(analysis: str, declared: Declarations, given: dict[str, Any], cleanup: ExitStack) -> Job:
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
            job.held[name] = value
        else:
            job.options.append((name, as_text(value)))
    # A frame has become a table with one column of shapes, so only the other names are left to look for in files.
    if left := [column for column in choice.names if column not in choice.found]:
        job.options.append(("geometry_field", as_text(left)))
    for doubt in choice.doubts:
        warnings.warn(doubt, DataWarning, stacklevel=4)
    return job
